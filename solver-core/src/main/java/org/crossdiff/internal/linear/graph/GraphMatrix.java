package org.crossdiff.internal.linear.graph;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Fields;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Prefetcher;
import org.crossdiff.internal.lanes.RowSum;
import org.crossdiff.internal.lanes.Shuffles;
import org.crossdiff.internal.linear.BlockSystem;
import org.crossdiff.internal.linear.Blocks;
import org.crossdiff.internal.linear.graph.RunLayout.Run;
import org.crossdiff.internal.parallel.Workers;

/**
 * One level's block matrix: row K is diagonal x_K - Σ coupling x_L. The diagonal is the mass, the local block, and the
 * couplings that lead back to K. An entry to a fixed node, where x is 0, holds its share of the diagonal instead.
 */
public final class GraphMatrix {
    /** The lanes of a run that are taken at a time, so that what is gathered, and the tile's x, stay in the L1 cache. */
    private static final int STRIP = 256;

    public final RunLayout layout;
    public final int blockSize;

    /** As {@code [entry of the block][entry of the layout]}. */
    public final float[][] coupling;

    /** What reactions add to the diagonal; no entries without them. */
    public final float[][] local;

    /** The finest level's assembly leaves the faces' share here, and {@link #factor} adds the rest. */
    public final float[][] diagonal;

    final GraphShape shape;
    final float[][] inverse;

    /** The vector that {@link #relax} and {@link #residual} work on, as neighbours read it. */
    final PairedField paired;

    private float massFactor;

    /** One thread's kernels and working runs. */
    static final class Scratch {
        private final float[][] balance;
        final float[][] work;
        final float[][] zeros;
        private final float[][] first;
        private final float[][] second;
        final double[] words = Aligned.doubles(RunLayout.LONGEST);
        final Prefetcher prefetcher = new Prefetcher();
        final RowSum rowSum;
        final Shuffles shuffles;
        final Blocks norms;
        private final Call factor;
        private final Call addOne;
        private final Call addTwo;
        private final Call relax;
        private final Call subtractOwn;

        Scratch(GraphMatrix finest, Kernels kernels) {
            int blockSize = finest.blockSize;
            LinkKernels routines = new LinkKernels(blockSize, finest.local.length > 0);
            rowSum = new RowSum(kernels);
            shuffles = kernels.shuffles();
            norms = new Blocks(kernels, blockSize);
            factor = kernels.call(routines.factor());
            addOne = kernels.call(routines.addNeighbours(1));
            addTwo = kernels.call(routines.addNeighbours(2));
            relax = kernels.call(routines.relax());
            subtractOwn = kernels.call(routines.subtractOwn());
            balance = Aligned.floats(blockSize, STRIP);
            work = Aligned.floats(blockSize, RunLayout.LONGEST);
            first = Aligned.floats(blockSize, STRIP);
            second = Aligned.floats(blockSize, STRIP);
            zeros = Aligned.floats(blockSize, RunLayout.LONGEST);
        }
    }

    public GraphMatrix(GraphShape shape, int blockSize, boolean hasLocal, Workers workers) {
        this.shape = shape;
        layout = shape.layout;
        this.blockSize = blockSize;
        int entries = blockSize * blockSize;
        coupling = Fields.floats(entries, layout.column.length, workers);
        local = Fields.floats(hasLocal ? entries : 0, layout.length, workers);
        diagonal = Fields.floats(entries, layout.length, workers);
        inverse = Fields.floats(entries, layout.length, workers);
        paired = new PairedField(blockSize, layout.length);
    }

    public void setMassFactor(double massFactor) {
        this.massFactor = (float) massFactor;
    }

    double massFactor() {
        return massFactor;
    }

    /** Completes and inverts a run's diagonal. The inverse is zero in the padding, which keeps x zero there. */
    void factor(Run run, float anchor, Scratch scratch) {
        Call call = scratch.factor
                .with(massFactor)
                .with(shape.volume, run.at)
                .with(anchor)
                .with(shape.floating, run.at);
        call.with(diagonal, run.at).with(inverse, run.at);
        if (local.length > 0) {
            call.with(local, run.at);
        }
        call.run(run.count);
        for (float[] entry : inverse) {
            Aligned.fill(entry, run.at + run.cells, run.count - run.cells, 0);
        }
    }

    void prefetch(int tile, Scratch scratch) {
        layout.prefetch(tile, paired.pairs, scratch.prefetcher);
        scratch.prefetcher.range(coupling, layout.tileEntries[tile], layout.tileEntries[tile + 1]);
    }

    void relax(Run run, float weight, float[][] rhs, float[][] x, Scratch scratch) {
        for (int lane = 0; lane < run.count; lane += STRIP) {
            int at = run.at + lane;
            int count = Math.min(STRIP, run.count - lane);
            addNeighbours(run, lane, rhs, at, scratch);
            scratch.relax
                    .with(weight)
                    .with(scratch.balance, 0)
                    .with(inverse, at)
                    .with(x, at)
                    .run(count);
            paired.store(x, at, count, scratch);
        }
    }

    /** Writes rhs - A x, or with no right side A x. */
    void residual(Run run, float[][] rhs, float[][] x, float[][] out, Scratch scratch) {
        for (int lane = 0; lane < run.count; lane += STRIP) {
            int at = run.at + lane;
            addNeighbours(run, lane, rhs.length > 0 ? rhs : scratch.zeros, rhs.length > 0 ? at : 0, scratch);
            Call call = scratch.subtractOwn.with(rhs.length > 0 ? 1 : -1).with(scratch.balance, 0);
            call.with(diagonal, at).with(x, at).with(out, at).run(Math.min(STRIP, run.count - lane));
        }
    }

    void forEachEntry(BlockSystem.Entries entries) {
        for (Run[] tile : layout.tiles) {
            for (Run run : tile) {
                for (int lane = 0; lane < run.cells; lane++) {
                    cellEntries(run, lane, entries);
                }
            }
        }
    }

    private void cellEntries(Run run, int lane, BlockSystem.Entries entries) {
        int at = run.at + lane;
        for (int entry = 0; entry < diagonal.length; entry++) {
            entries.add(at, at, entry, entry % (blockSize + 1) == 0 ? massFactor * Aligned.get(shape.volume, at) : 0);
            entries.add(at, at, entry, local.length > 0 ? Aligned.get(local[entry], at) : 0);
            for (int slot = 0; slot + 1 < run.slots.length && run.slots[slot] + lane < run.slots[slot + 1]; slot++) {
                int other = layout.column[run.slots[slot] + lane];
                float value = Aligned.get(coupling[entry], run.slots[slot] + lane);
                if (other >= layout.firstFixed) {
                    entries.add(at, at, entry, value);
                } else if (other != at) {
                    entries.add(at, other, entry, -value);
                    entries.add(other, other, entry, value);
                }
            }
        }
    }

    /** Leaves in {@code scratch.balance} a base plus the neighbours' terms, for a strip of a run. */
    private void addNeighbours(Run run, int lane, float[][] base, int baseAt, Scratch scratch) {
        float[][] sum = scratch.balance;
        for (int i = 0; i < blockSize; i++) {
            Aligned.copy(sum[i], 0, base[i], baseAt, Math.min(STRIP, run.count - lane));
        }
        int slot = 0;
        for (int count = lanesIn(run, 0, lane); count > 0; count = lanesIn(run, slot, lane)) {
            int first = run.slots[slot++] + lane;
            paired.gather(scratch.first, layout.column, first, count, scratch);
            if (lanesIn(run, slot, lane) == count) {
                int second = run.slots[slot++] + lane;
                paired.gather(scratch.second, layout.column, second, count, scratch);
                scratch.addTwo.with(sum, 0).with(coupling, first).with(scratch.first, 0);
                scratch.addTwo.with(coupling, second).with(scratch.second, 0).run(count);
            } else {
                scratch.addOne
                        .with(sum, 0)
                        .with(coupling, first)
                        .with(scratch.first, 0)
                        .run(count);
            }
        }
    }

    private static int lanesIn(Run run, int slot, int lane) {
        return slot + 1 < run.slots.length ? Math.min(STRIP, run.slots[slot + 1] - run.slots[slot] - lane) : 0;
    }
}
