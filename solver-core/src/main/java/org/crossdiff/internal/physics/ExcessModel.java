package org.crossdiff.internal.physics;

import org.crossdiff.internal.formula.Expr;

/**
 * How far a mixture is from ideal. A model gives its excess free energy, and all else follows by differentiation. Routines are cached by
 * equality, so two models that are equal must trace alike.
 */
@FunctionalInterface
public interface ExcessModel {
    /** Returns the excess free energy over RT at some fractions, in the mixture's order. */
    Expr excess(Expr[] u);
}
