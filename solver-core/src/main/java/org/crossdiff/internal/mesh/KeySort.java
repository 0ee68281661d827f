package org.crossdiff.internal.mesh;

import java.util.Arrays;

/** Sorts of whole numbers that a cold JVM runs quickly: the library's takes longer to compile than a large mesh does to sort. */
public final class KeySort {
    private static final int MOST_INSERTED = 48;
    private static final int DIGIT_BITS = 12;

    private KeySort() {}

    /** For a range that is nearly always short. */
    static void few(long[] keys, int from, int to) {
        if (to - from > MOST_INSERTED) {
            Arrays.sort(keys, from, to);
            return;
        }
        for (int next = from + 1; next < to; next++) {
            long key = keys[next];
            int at = next;
            for (; at > from && keys[at - 1] > key; at--) {
                keys[at] = keys[at - 1];
            }
            keys[at] = key;
        }
    }

    /** Sorts keys that are not negative, and whose bits below {@code lowBit} already rise. */
    public static void byHighBits(long[] keys, int from, int to, int lowBit) {
        if (to - from < 1 << DIGIT_BITS) {
            few(keys, from, to);
            return;
        }
        long[] spare = new long[to - from];
        for (int bit = lowBit; bit < Long.SIZE - 1; bit += DIGIT_BITS) {
            int[] next = new int[(1 << DIGIT_BITS) + 1];
            for (int at = from; at < to; at++) {
                next[digit(keys[at], bit) + 1]++;
            }
            for (int digit = 1; digit < next.length; digit++) {
                next[digit] += next[digit - 1];
            }
            for (int at = from; at < to; at++) {
                spare[next[digit(keys[at], bit)]++] = keys[at];
            }
            System.arraycopy(spare, 0, keys, from, spare.length);
        }
    }

    private static int digit(long key, int bit) {
        return (int) (key >>> bit) & ((1 << DIGIT_BITS) - 1);
    }
}
