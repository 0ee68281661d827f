package org.crossdiff.internal.mesh;

import java.util.Arrays;

/** A growing list of unboxed integers, also used as a stack. */
final class IntList {
    private int[] values;
    private int size;

    IntList() {
        this(8);
    }

    IntList(int capacity) {
        values = new int[capacity];
    }

    void add(int value) {
        if (size == values.length) {
            values = Arrays.copyOf(values, size + size / 2 + 8);
        }
        values[size++] = value;
    }

    void add(int first, int second, int third) {
        add(first);
        add(second);
        add(third);
    }

    int get(int index) {
        return values[index];
    }

    void clear() {
        size = 0;
    }

    int pop() {
        return values[--size];
    }

    int size() {
        return size;
    }

    /** Returns the values in rising order, without repeats. */
    int[] sortedOnce() {
        Arrays.sort(values, 0, size);
        IntList distinct = new IntList(size);
        for (int i = 0; i < size; i++) {
            if (i == 0 || values[i] != values[i - 1]) {
                distinct.add(values[i]);
            }
        }
        return distinct.toArray();
    }

    /** Returns the values; the list must not be changed afterwards, as they may not be a copy. */
    int[] toArray() {
        return size == values.length ? values : Arrays.copyOf(values, size);
    }
}
