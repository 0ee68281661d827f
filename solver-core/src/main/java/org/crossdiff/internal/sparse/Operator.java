package org.crossdiff.internal.sparse;

/** A matrix and an approximate inverse of it, acting on vectors of type V. */
public interface Operator<V> {
    void multiply(V x, V product);

    /** Overwrites x with an approximate solution that is linear in the right side. */
    void precondition(V rhs, V x);

    /** Also multiplies that solution, which some matrices can do while they are in the cache. */
    default void preconditionAndMultiply(V rhs, V x, V product) {
        precondition(rhs, x);
        multiply(x, product);
    }
}
