package org.crossdiff.internal.mesh;

import java.util.Arrays;

/** Sorts points along a Z-order curve, so that the order depends on where they are and not on how they were listed. */
final class ZOrder {
    private static final int AXIS_BITS = 18;
    private static final int INDEX_BITS = 63 - 2 * AXIS_BITS;

    /** Keeps round coordinates away from the edges of the buckets, where the last digit would decide. */
    private static final double OFFSET = 0.3819660112501051;

    private ZOrder() {}

    static void sort(double[] x, double[] y, int[] points) {
        sort(x, y, points, new long[points.length], 0, points.length);
    }

    private static void sort(double[] x, double[] y, int[] points, long[] keys, int from, int to) {
        Range across = Range.of(x, points, from, to);
        Range up = Range.of(y, points, from, to);
        double scale = ((1 << AXIS_BITS) - 1 - OFFSET / 3) / Math.max(across.extent(), up.extent());
        if (!Double.isFinite(scale)) {
            return;
        }
        for (int i = from; i < to; i++) {
            long column = spread((long) ((x[points[i]] - across.low()) * scale + OFFSET));
            long row = spread((long) ((y[points[i]] - up.low()) * scale + OFFSET));
            keys[i] = (column | row << 1) << INDEX_BITS | points[i];
        }
        Arrays.sort(keys, from, to);
        for (int i = from; i < to; i++) {
            points[i] = (int) (keys[i] & ((1 << INDEX_BITS) - 1));
        }
        int start = from;
        for (int i = from + 1; i <= to; i++) {
            if (i == to || keys[i] >> INDEX_BITS != keys[start] >> INDEX_BITS) {
                if (i - start > 1) {
                    sort(x, y, points, keys, start, i);
                }
                start = i;
            }
        }
    }

    /** Puts a zero bit before each bit. */
    private static long spread(long value) {
        long bits = (value | value << 16) & 0x0000FFFF0000FFFFL;
        bits = (bits | bits << 8) & 0x00FF00FF00FF00FFL;
        bits = (bits | bits << 4) & 0x0F0F0F0F0F0F0F0FL;
        bits = (bits | bits << 2) & 0x3333333333333333L;
        return (bits | bits << 1) & 0x5555555555555555L;
    }
}
