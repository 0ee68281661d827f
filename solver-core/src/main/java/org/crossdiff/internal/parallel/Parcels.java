package org.crossdiff.internal.parallel;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The ranks that some messages go to or come from, and how many items each holds. */
public record Parcels(int[] ranks, int[] items) {
    public static final Parcels NONE = new Parcels(new int[0], new int[0]);

    /** Makes one parcel of each run of items that have the same rank. */
    public static Parcels of(int[] rankOfItem) {
        int[] starts = IntStream.rangeClosed(0, rankOfItem.length)
                .filter(item -> item == 0 || item == rankOfItem.length || rankOfItem[item] != rankOfItem[item - 1])
                .toArray();
        return new Parcels(
                Arrays.stream(starts, 0, starts.length - 1)
                        .map(start -> rankOfItem[start])
                        .toArray(),
                IntStream.range(1, starts.length)
                        .map(parcel -> starts[parcel] - starts[parcel - 1])
                        .toArray());
    }

    public int count() {
        return ranks.length;
    }

    int bytes(int itemBytes) {
        long total = 0;
        for (int count : items) {
            total += count;
        }
        return Math.toIntExact(total * itemBytes);
    }
}
