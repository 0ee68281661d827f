package org.crossdiff.internal.linear.graph;

import java.util.Arrays;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.linear.graph.GraphMatrix.Scratch;
import org.crossdiff.internal.linear.graph.RunLayout.Run;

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

    /** The same and the local blocks as this rank has {@linkplain Merging#summed summed} them; other arrays only before a handover. */
    private final float[][] ownRhs;

    private final float[][] ownX;
    private final float[][] ownSums;
    private final float[][] ownLocal;
    private final PairedField ownPaired;
    private final RunWork work;

    /** All levels may share their {@code sums}, by coarse entry. */
    GraphTransfer(GraphMatrix fine, Merging merging, float[][] sums, RunWork work) {
        this.fine = fine;
        this.merging = merging;
        this.sums = sums;
        this.work = work;
        coarse = new GraphMatrix(merging.coarse, fine.form, work.workers);
        ratio = fine.form.convects() ? merging.ratioWithWholeFixedLinks() : merging.ratio;
        rhs = Aligned.floats(fine.blockSize, coarse.layout.length);
        x = Aligned.floats(fine.blockSize, coarse.layout.length);
        boolean stays = merging.handover == null;
        int length = merging.summed.length;
        ownRhs = stays ? rhs : Aligned.floats(rhs.length, length);
        ownX = stays ? x : Aligned.floats(x.length, length);
        ownSums = stays ? sums : Aligned.floats(sums.length, merging.summed.column.length);
        ownLocal = stays ? coarse.local : Aligned.floats(coarse.local.length, length);
        ownPaired = stays ? coarse.paired : new PairedField(x.length, length);
    }

    /** The first of two passes that build the coarse matrix. */
    void sumBlocks() {
        work.workers.forEach(merging.summed.tiles.length, (tile, worker) -> {
            merging.sumLinks(tile, fine.coupling, ownSums);
            merging.sumCells(tile, fine.local, ownLocal);
        });
        Handover handover = merging.handover;
        if (handover != null) {
            // No route leads to the padding.
            Arrays.stream(sums).forEach(row -> Aligned.fill(row, 0, coarse.layout.column.length, 0));
            handover.links().copy(ownSums, sums, Aligned.FLOAT_HEAD);
            handover.cells().copy(ownLocal, coarse.local, Aligned.FLOAT_HEAD);
        }
        merging.back.fetch(sums);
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
                Aligned.gather(back, sums[entry], merging.back.entries, at, count);
                Call call =
                        scratch.rescale.with(ratio, at).with(sums[entry], at).with(back, 0);
                call.with(coarse.coupling[entry], at).with(coarse.diagonal[entry], run.at);
                call.with(coarse.excess[entry], run.at).run(count);
            }
        }
    }

    void restrict(float[][] residual) {
        work.workers.forEach(merging.summed.tiles.length, (tile, worker) -> merging.sumCells(tile, residual, ownRhs));
        if (merging.handover != null) {
            merging.handover.cells().copy(ownRhs, rhs, Aligned.FLOAT_HEAD);
        }
    }

    /** Precedes {@link #gatherSolution}. */
    void fetchSolution() {
        if (merging.handover != null) {
            merging.handover.cells().reversed().copy(x, ownX, Aligned.FLOAT_HEAD);
            ownPaired.store(ownX, 0, merging.summed.length, work.scratch[0]);
        }
    }

    /** Reads the coarse solution at listed {@linkplain Merging#summed positions}. */
    void gatherSolution(float[][] out, int[] positions, int first, int count, Scratch scratch) {
        ownPaired.gather(out, ownX, positions, first, count, scratch);
    }
}
