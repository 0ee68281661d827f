package org.crossdiff.cli.image;

import java.util.Collections;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.IntPredicate;

/** One label for each voxel, numbered with x fastest. It never changes, so threads may share it. */
public final class LabelImage {
    private final int[] size;
    private final int[] labels;
    private final LabelIndices indices;
    private final SortedMap<Integer, Long> counts;

    LabelImage(int[] size, int[] labels, LabelIndices indices, SortedMap<Integer, Long> counts) {
        this.size = size;
        this.labels = labels;
        this.indices = indices;
        this.counts = Collections.unmodifiableSortedMap(counts);
    }

    public int[] size() {
        return size.clone();
    }

    public int label(int voxel) {
        return labels[indices.get(voxel)];
    }

    /** Returns a test of whether a voxel has one of these labels. */
    public IntPredicate having(Set<Integer> wanted) {
        boolean[] table = new boolean[labels.length];
        for (int i = 0; i < labels.length; i++) {
            table[i] = wanted.contains(labels[i]);
        }
        return voxel -> table[indices.get(voxel)];
    }

    /** Returns the number of voxels of each label that is present. */
    public SortedMap<Integer, Long> counts() {
        return counts;
    }
}
