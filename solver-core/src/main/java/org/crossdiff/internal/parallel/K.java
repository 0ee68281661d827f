package org.crossdiff.internal.parallel;

public final class K {
    public static final boolean DBG = System.getenv("DBG") != null;

    public static double d(String n, double v) {
        String s = System.getenv(n);
        return s == null ? v : Double.parseDouble(s);
    }

    public static int i(String n, int v) {
        return (int) d(n, v);
    }
}
