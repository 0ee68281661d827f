package org.crossdiff.internal.formula;

/** A partial derivative: its {@code value}, and the expression {@code by} which it is taken. */
public record Slope(Expr by, Expr value) {}
