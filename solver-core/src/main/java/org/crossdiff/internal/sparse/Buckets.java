package org.crossdiff.internal.sparse;

/** The numbers from 0 up, sorted by a key and ascending for each key. */
public final class Buckets {
    private final int[] start;
    private final int[] items;

    private Buckets(int[] start, int[] items) {
        this.start = start;
        this.items = items;
    }

    /** Items whose key is negative are left out. */
    public static Buckets of(int keys, int[] key) {
        int[] start = new int[keys + 2];
        for (int held : key) {
            if (held >= 0) {
                start[held + 2]++;
            }
        }
        for (int at = 2; at < start.length; at++) {
            start[at] += start[at - 1];
        }
        int[] items = new int[start[keys + 1]];
        for (int item = 0; item < key.length; item++) {
            if (key[item] >= 0) {
                items[start[key[item] + 1]++] = item;
            }
        }
        return new Buckets(start, items);
    }

    /** The position of a key's first item; its items end where the next key's start. */
    public int start(int key) {
        return start[key];
    }

    public int item(int position) {
        return items[position];
    }
}
