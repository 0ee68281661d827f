package org.crossdiff.internal.linear.graph;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.RowSum;
import org.crossdiff.internal.linear.graph.GraphMatrix.Scratch;
import org.crossdiff.internal.linear.graph.RunLayout.Run;
import org.crossdiff.internal.parallel.Workers;

/** The link between a level's matrix and that of the next coarser one, which it builds. */
final class GraphTransfer {
    final GraphMatrix fine;
    final GraphMatrix coarse;
    final Merging merging;

    /** The coarse level's right side and solution. */
    final float[][] rhs;

    final float[][] x;

    private final float[][] sums;

    /** All levels may share their {@code sums}, by coarse entry. */
    GraphTransfer(GraphMatrix fine, Merging merging, float[][] sums, Workers workers) {
        this.fine = fine;
        this.merging = merging;
        this.sums = sums;
        coarse = new GraphMatrix(merging.coarse, fine.blockSize, fine.local.length > 0, workers);
        rhs = Aligned.floats(fine.blockSize, coarse.layout.length);
        x = Aligned.floats(fine.blockSize, coarse.layout.length);
    }

    /** The first of two passes that build the coarse matrix. */
    void sumBlocks(int tile) {
        merging.parts.apply(tile, fine.coupling, sums);
        merging.children.apply(tile, fine.local, coarse.local);
    }

    /** Rescales a run's summed blocks to the coarse distances, and adds up its faces' share of the diagonal. */
    void rescaleBlocks(Run run, Scratch scratch) {
        float[] same = merging.same;
        float[] opposite = merging.opposite;
        float[] back = scratch.work[0];
        for (int entry = 0; entry < sums.length; entry++) {
            float[] diagonal = coarse.diagonal[entry];
            Aligned.fill(diagonal, run.at, run.count, 0);
            for (int slot = 0; slot + 1 < run.slots.length; slot++) {
                int at = run.slots[slot];
                int count = run.slots[slot + 1] - at;
                Aligned.gather(back, sums[entry], merging.back, at, count);
                RowSum sum = scratch.rowSum;
                sum.plus(same, at, sums[entry], at).plus(opposite, at, back, 0).into(coarse.coupling[entry], at, count);
                sum.plus(diagonal, run.at)
                        .plus(same, at, back, 0)
                        .plus(opposite, at, sums[entry], at)
                        .into(diagonal, run.at, count);
            }
        }
    }

    void restrict(int tile, float[][] residual) {
        merging.children.apply(tile, residual, rhs);
    }
}
