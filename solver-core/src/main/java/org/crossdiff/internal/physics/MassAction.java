package org.crossdiff.internal.physics;

/**
 * A one-way reaction by species index. In a cell it makes {@code change[i] * rate[cell] * prod_j u_j^order[j]} of
 * species i per volume and time. The changes sum to zero.
 */
public record MassAction(int[] order, int[] change, double[] rate) {}
