package org.crossdiff.simulation;

/** Which implementation of the inner loops runs. */
public enum Kernel {
    /** The vector kernel where the JVM offers it, and otherwise the scalar one. */
    AUTO,
    /** SIMD through {@code jdk.incubator.vector}; refused if the module is missing. */
    VECTOR,
    /** Plain loops. */
    SCALAR
}
