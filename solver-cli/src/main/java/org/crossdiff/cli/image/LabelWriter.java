package org.crossdiff.cli.image;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Stores and counts the labels that one thread decodes. */
final class LabelWriter {
    /** The most samples that are asked of a {@link SampleRun} at once. */
    static final int BATCH = 2048;

    private final int[] claimed;
    private final LabelIndices indices;
    private final UnclaimedLabels unclaimed;
    private final long[] counts;
    private final Map<Integer, Long> strays = new HashMap<>();
    private final int[] values = new int[BATCH];

    LabelWriter(int[] sortedClaimed, LabelIndices indices, UnclaimedLabels unclaimed) {
        this.claimed = sortedClaimed;
        this.indices = indices;
        this.unclaimed = unclaimed;
        this.counts = new long[sortedClaimed.length];
    }

    void write(SampleRun samples, int from, int count, int firstVoxel, int stride) {
        for (int done = 0; done < count; done += BATCH) {
            int batch = Math.min(BATCH, count - done);
            samples.read(from + done, batch, values);
            store(batch, firstVoxel + done * stride, stride);
        }
    }

    void addCountsTo(Map<Integer, Long> totals) {
        for (int i = 0; i < claimed.length; i++) {
            if (counts[i] > 0) {
                totals.merge(claimed[i], counts[i], Long::sum);
            }
        }
        strays.forEach((label, count) -> totals.merge(label, count, Long::sum));
    }

    /** A segmented image is mostly runs of one label, so each run is looked up once. */
    private void store(int count, int firstVoxel, int stride) {
        int start = 0;
        while (start < count) {
            int label = values[start];
            int end = start + 1;
            while (end < count && values[end] == label) {
                end++;
            }
            int index = Arrays.binarySearch(claimed, label);
            if (index >= 0) {
                counts[index] += end - start;
                indices.fill(firstVoxel + start * stride, stride, end - start, index);
            } else {
                if (!strays.containsKey(label)) {
                    unclaimed.add(label);
                }
                strays.merge(label, (long) (end - start), Long::sum);
            }
            start = end;
        }
    }
}
