package org.crossdiff.internal.linear.graph;

import java.util.Arrays;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.sparse.Groups;

/**
 * Adds fine items into coarse ones, a coarse tile at a time. It reads the fine items in their own order, which the
 * processor prefetches, and scatters within the tile, which is in cache.
 */
final class Summation {
    /** The first coarse item of each tile, then their count. */
    private final int[] tileStart;

    private final Groups sources;
    private final int[] targets;

    /** {@code targetOf} is negative for a fine item that goes nowhere. */
    Summation(int[] targetOf, int[] tileStart) {
        this.tileStart = tileStart;
        int tiles = tileStart.length - 1;
        int[] tileOfTarget = new int[tileStart[tiles]];
        for (int tile = 0; tile < tiles; tile++) {
            Arrays.fill(tileOfTarget, tileStart[tile], tileStart[tile + 1], tile);
        }
        sources = new Groups(targetOf.length, item -> targetOf[item] < 0 ? -1 : tileOfTarget[targetOf[item]], tiles);
        targets = new int[sources.members.length];
        Arrays.setAll(targets, member -> targetOf[sources.members[member]]);
    }

    /** Overwrites a tile of every coarse row with its sums. */
    void apply(int tile, float[][] fine, float[][] coarse) {
        int from = sources.start[tile];
        int to = sources.start[tile + 1];
        for (int row = 0; row < fine.length; row++) {
            Aligned.fill(coarse[row], tileStart[tile], tileStart[tile + 1] - tileStart[tile], 0);
        }
        for (int row = 0; row + 1 < fine.length; row += 2) {
            addTwo(fine, coarse, row, from, to);
        }
        if (fine.length % 2 == 1) {
            add(fine[fine.length - 1], coarse[fine.length - 1], from, to);
        }
    }

    private void add(float[] fine, float[] coarse, int from, int to) {
        int[] members = sources.members;
        for (int member = from; member < to; member++) {
            Aligned.add(coarse, targets[member], Aligned.get(fine, members[member]));
        }
    }

    /** Two rows share the reading of the indices, and wait for memory together. */
    private void addTwo(float[][] fine, float[][] coarse, int row, int from, int to) {
        float[] first = fine[row];
        float[] second = fine[row + 1];
        float[] firstSums = coarse[row];
        float[] secondSums = coarse[row + 1];
        int[] members = sources.members;
        for (int member = from; member < to; member++) {
            Aligned.add(firstSums, targets[member], Aligned.get(first, members[member]));
            Aligned.add(secondSums, targets[member], Aligned.get(second, members[member]));
        }
    }
}
