package org.crossdiff.internal.sparse;

/** What a Krylov method does with vectors of type V. Only the inner product joins one cell's values to another's. */
public interface VectorSpace<V> {
    /** Returns a new vector of zeros. */
    V create();

    void zero(V x);

    /** Sets x to factor · y; they may be the same vector. */
    void set(V x, double factor, V y);

    /** Adds factor · y to x. */
    void add(V x, double factor, V y);

    double dot(V x, V y);

    /** Returns how far a residual may grow on the way, before rounding makes its later fall meaningless. */
    double tolerableGrowth();
}
