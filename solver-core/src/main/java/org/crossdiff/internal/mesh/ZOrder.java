package org.crossdiff.internal.mesh;

import java.util.Arrays;

/** Sorts points along a Z-order curve, so that the order depends on where they are and not on how they were listed. */
final class ZOrder {
    private static final int PLACE_BITS = 36;
    private static final int INDEX_BITS = 63 - PLACE_BITS;

    /** Keeps round coordinates away from the edges of the buckets, where the last digit would decide. */
    private static final double OFFSET = 0.3819660112501051;

    private ZOrder() {}

    /** Takes two axes or three, and the points in rising order. */
    static void sort(double[][] axes, int[] points) {
        sort(axes, points, new long[points.length], 0, points.length);
    }

    private static void sort(double[][] axes, int[] points, long[] keys, int from, int to) {
        Range[] ranges = Arrays.stream(axes)
                .map(axis -> Range.of(axis, points, from, to))
                .toArray(Range[]::new);
        double scale = ((1 << (PLACE_BITS / axes.length)) - 1 - OFFSET / 3)
                / Arrays.stream(ranges).mapToDouble(Range::extent).max().orElseThrow();
        if (!Double.isFinite(scale)) {
            return;
        }
        for (int i = from; i < to; i++) {
            long place = 0;
            for (int axis = 0; axis < axes.length; axis++) {
                long step = (long) ((axes[axis][points[i]] - ranges[axis].low()) * scale + OFFSET);
                place |= (axes.length == 2 ? spread(step) : spreadWide(step)) << axis;
            }
            keys[i] = place << INDEX_BITS | points[i];
        }
        KeySort.byHighBits(keys, from, to, INDEX_BITS);
        for (int i = from; i < to; i++) {
            points[i] = (int) (keys[i] & ((1 << INDEX_BITS) - 1));
        }
        int start = from;
        for (int i = from + 1; i <= to; i++) {
            if (i == to || keys[i] >> INDEX_BITS != keys[start] >> INDEX_BITS) {
                if (i - start > 1) {
                    sort(axes, points, keys, start, i);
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

    /** Puts two zero bits before each bit. */
    private static long spreadWide(long value) {
        long bits = (value | value << 16) & 0xFF0000FFL;
        bits = (bits | bits << 8) & 0xF00F00F00FL;
        bits = (bits | bits << 4) & 0xC30C30C30C3L;
        return (bits | bits << 2) & 0x249249249249L;
    }
}
