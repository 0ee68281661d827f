package org.crossdiff.internal.mesh;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Items by key: those of key k are {@code items[start[k]]} up to {@code start[k + 1]}, in the order they were given. */
record Buckets(int[] start, int[] items) {
    /** Sorts the numbers from 0 by their keys. A negative key leaves its item out. */
    static Buckets of(int keys, int count, IntUnaryOperator keyOf) {
        int[] start = new int[keys + 1];
        for (int item = 0; item < count; item++) {
            int key = keyOf.applyAsInt(item);
            start[key + 1] += key < 0 ? 0 : 1;
        }
        for (int key = 0; key < keys; key++) {
            start[key + 1] += start[key];
        }
        int[] next = Arrays.copyOf(start, keys);
        int[] items = new int[start[keys]];
        for (int item = 0; item < count; item++) {
            int key = keyOf.applyAsInt(item);
            if (key >= 0) {
                items[next[key]++] = item;
            }
        }
        return new Buckets(start, items);
    }

    IntStream of(int key) {
        return Arrays.stream(items, start[key], start[key + 1]);
    }

    int size(int key) {
        return start[key + 1] - start[key];
    }
}
