package org.crossdiff.internal.lanes;

/**
 * Pulls data into the cache ahead of a gather. Java has no prefetch instruction, but a loop that reads one value of
 * each cache line keeps many misses in flight, where a gather would wait for them nearly one by one. One for each thread.
 */
public final class Prefetcher {
    public static final int WORDS_IN_LINE = 8;
    private static final int INTS_IN_LINE = 16;

    /** Keeps the compiler from dropping the reads. */
    @SuppressWarnings("UnusedVariable")
    private int sink;

    public void range(int[] array, int from, int to) {
        int bits = 0;
        for (int at = from; at < to; at += INTS_IN_LINE) {
            bits |= array[at];
        }
        sink = bits;
    }

    /** Takes a range of an {@link Aligned} array. */
    public void range(float[][] rows, int from, int to) {
        int bits = 0;
        for (float[] row : rows) {
            for (int at = from; at < to; at += INTS_IN_LINE) {
                bits |= Float.floatToRawIntBits(Aligned.get(row, at));
            }
        }
        sink = bits;
    }

    /** Takes a range of {@link Aligned} arrays, and some places outside it. */
    public void range(double[][] rows, int from, int to, int[] others) {
        long bits = 0;
        for (double[] row : rows) {
            for (int at = from; at < to; at += WORDS_IN_LINE) {
                bits |= Double.doubleToRawLongBits(Aligned.get(row, at));
            }
            for (int at : others) {
                bits |= Double.doubleToRawLongBits(Aligned.get(row, at));
            }
        }
        sink = (int) bits;
    }

    public void range(float[] row, int from, int to, int[] others) {
        int bits = 0;
        for (int at = from; at < to; at += INTS_IN_LINE) {
            bits |= Float.floatToRawIntBits(Aligned.get(row, at));
        }
        for (int at : others) {
            bits |= Float.floatToRawIntBits(Aligned.get(row, at));
        }
        sink = bits;
    }
}
