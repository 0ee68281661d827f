package org.crossdiff.cli.input;

import java.util.Locale;

/** What the heap can hold. */
public final class Memory {
    /** The program's own objects, buffers of fixed size, and room for the collector to work in. */
    public static final long OVERHEAD = 24L << 20;

    /** The messages of a rank, and the pictures that it sums. */
    public static final long OVERHEAD_OF_RANK = 40L << 20;

    private static final long MIB = 1 << 20;
    private static final long GIB = 1 << 30;

    private Memory() {}

    public static long heap() {
        return Runtime.getRuntime().maxMemory();
    }

    /** Says that {@code needed} bytes do not fit, and what to do. */
    public static String shortage(long needed) {
        return describe(needed) + " of memory, but the heap holds " + describe(heap())
                + "; use fewer cells or, if the machine has that much, set CROSSDIFF_JAVA_OPTS=-Xmx"
                + (needed + needed / 8 + MIB) / MIB + "m";
    }

    public static String describe(long bytes) {
        return bytes < GIB
                ? (bytes + MIB - 1) / MIB + " MiB"
                : String.format(Locale.ROOT, "%.1f GiB", (double) bytes / GIB);
    }
}
