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
        int[] tileOfTarget = new int[tileStart[tileStart.length - 1]];
        for (int tile = 0; tile + 1 < tileStart.length; tile++) {
            Arrays.fill(tileOfTarget, tileStart[tile], tileStart[tile + 1], tile);
        }
        int[] tileOf = new int[targetOf.length];
        Arrays.setAll(tileOf, item -> targetOf[item] < 0 ? -1 : tileOfTarget[targetOf[item]]);
        sources = new Groups(tileOf, tileStart.length - 1);
        targets = new int[sources.members.length];
        Arrays.setAll(targets, member -> targetOf[sources.members[member]]);
    }

    /** Overwrites a tile of every coarse row with its sums. */
    void apply(int tile, float[][] fine, float[][] coarse) {
        for (int row = 0; row < fine.length; row++) {
            Aligned.fill(coarse[row], tileStart[tile], tileStart[tile + 1] - tileStart[tile], 0);
            add(fine[row], coarse[row], sources.start[tile], sources.start[tile + 1]);
        }
    }

    private void add(float[] fine, float[] coarse, int from, int to) {
        int[] members = sources.members;
        for (int member = from; member < to; member++) {
            Aligned.add(coarse, targets[member], Aligned.get(fine, members[member]));
        }
    }
}
