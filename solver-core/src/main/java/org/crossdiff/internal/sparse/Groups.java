package org.crossdiff.internal.sparse;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** Items sorted into numbered groups: group g holds {@code members[start[g]]} up to {@code start[g + 1]}, rising. */
public final class Groups {
    public final int[] start;
    public final int[] members;

    /** Items whose group is negative belong to none. */
    public Groups(int[] groupOf, int groups) {
        this(groupOf.length, item -> groupOf[item], groups);
    }

    public Groups(int items, IntUnaryOperator groupOf, int groups) {
        start = new int[groups + 1];
        for (int item = 0; item < items; item++) {
            int group = groupOf.applyAsInt(item);
            if (group >= 0) {
                start[group + 1]++;
            }
        }
        for (int group = 0; group < groups; group++) {
            start[group + 1] += start[group];
        }
        members = new int[start[groups]];

        int[] next = Arrays.copyOf(start, groups);
        for (int item = 0; item < items; item++) {
            int group = groupOf.applyAsInt(item);
            if (group >= 0) {
                members[next[group]++] = item;
            }
        }
    }

    public int count() {
        return start.length - 1;
    }
}
