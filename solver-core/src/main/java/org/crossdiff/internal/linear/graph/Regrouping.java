package org.crossdiff.internal.linear.graph;

import org.crossdiff.internal.parallel.Ranks;

/** Decides, level by level, how many ranks go on holding a graph's pieces. */
final class Regrouping {
    /** With fewer pieces on a rank, or on all ranks, messages cost more than they save. */
    private static final int LEAST_FOR_EACH = 2048;

    private static final int LEAST_IN_ALL = 8192;

    /** With so many ghosts for each piece, shares are too thin to merge across. */
    private static final double THIN = 0.75;

    private static final double LEAST_SHRINKAGE = 1.5;

    private final Ranks ranks;
    private int groupSize = 1;

    Regrouping(Ranks ranks) {
        this.ranks = ranks;
    }

    /** Returns the pieces as they were made, or else on fewer ranks. All ranks must call. */
    CoarseGraph of(PieceGraph made, long fineCells) {
        long[] all = ranks.sums(made.cells(), made.ghosts().count());
        long cells = all[0];
        int size = groupSize;
        if (holders(size) > 1 && (all[1] > THIN * cells || LEAST_SHRINKAGE * cells > fineCells)) {
            size *= 2;
        }
        while (holders(size) > 1 && cells < Math.max(LEAST_IN_ALL, (long) LEAST_FOR_EACH * holders(size))) {
            size *= 2;
        }
        if (size == groupSize) {
            return made;
        }
        groupSize = size;
        return new GatheredGraph(made, size, ranks);
    }

    private int holders(int size) {
        return (ranks.count() + size - 1) / size;
    }
}
