package org.crossdiff.internal.sparse;

/** Chooses the BLAS and LAPACK behind MTJ. */
public final class Netlib {
    private static final String PREFIX = "com.github.fommil.netlib.";

    private Netlib() {}

    /**
     * Selects the Java translations unless the user has chosen; left alone, netlib-java looks for native libraries and
     * warns. Call before MTJ's BandLU or GMRES first runs.
     */
    public static void preferJava() {
        System.getProperties().putIfAbsent(PREFIX + "BLAS", PREFIX + "F2jBLAS");
        System.getProperties().putIfAbsent(PREFIX + "LAPACK", PREFIX + "F2jLAPACK");
    }
}
