package org.crossdiff.internal.sparse;

import java.util.List;

/** What a Krylov method does with vectors of type V. Only the inner product joins one cell's values to another's. */
public interface VectorSpace<V> {
    /** Returns a new vector of zeros. */
    V create();

    void zero(V x);

    /** Sets x to the sum of so many vectors as there are weights. It may be one of them. */
    void mix(V x, double[] weights, List<V> vectors);

    double dot(V x, V y);

    /** Returns how far a residual may grow on the way, before rounding makes its later fall meaningless. */
    double tolerableGrowth();
}
