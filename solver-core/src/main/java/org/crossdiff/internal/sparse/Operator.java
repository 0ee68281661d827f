package org.crossdiff.internal.sparse;

/** A matrix and an approximate inverse of it, acting on vectors of type V. */
public interface Operator<V> {
    void multiply(V x, V product);

    /** Overwrites x with an approximate solution that is linear in the right side. */
    void precondition(V rhs, V x);
}
