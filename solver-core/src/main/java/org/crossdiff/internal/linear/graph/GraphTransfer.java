package org.crossdiff.internal.linear.graph;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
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
    private final float[] ratio;

    /** All levels may share their {@code sums}, by coarse entry. */
    GraphTransfer(GraphMatrix fine, Merging merging, float[][] sums, Workers workers) {
        this.fine = fine;
        this.merging = merging;
        this.sums = sums;
        coarse = new GraphMatrix(merging.coarse, fine.form, workers);
        ratio = fine.form.convects() ? merging.ratioWithWholeFixedLinks() : merging.ratio;
        rhs = Aligned.floats(fine.blockSize, coarse.layout.length);
        x = Aligned.floats(fine.blockSize, coarse.layout.length);
    }

    /** The first of two passes that build the coarse matrix. */
    void sumBlocks(int tile) {
        merging.sumLinks(tile, fine.coupling, sums);
        merging.sumCells(tile, fine.local, coarse.local);
    }

    /** Rescales a run's summed blocks to the coarse distances, and adds up its faces' share of the diagonal. */
    void rescaleBlocks(Run run, Scratch scratch) {
        float[] back = scratch.work[0];
        for (int entry = 0; entry < sums.length; entry++) {
            Aligned.fill(coarse.diagonal[entry], run.at, run.count, 0);
            Aligned.fill(coarse.excess[entry], run.at, run.count, 0);
            for (int slot = 0; slot + 1 < run.slots.length; slot++) {
                int at = run.slots[slot];
                int count = run.slots[slot + 1] - at;
                Aligned.gather(back, sums[entry], merging.back, at, count);
                Call call =
                        scratch.rescale.with(ratio, at).with(sums[entry], at).with(back, 0);
                call.with(coarse.coupling[entry], at).with(coarse.diagonal[entry], run.at);
                call.with(coarse.excess[entry], run.at).run(count);
            }
        }
    }

    void restrict(int tile, float[][] residual) {
        merging.sumCells(tile, residual, rhs);
    }
}
