package org.crossdiff.internal.linear.graph;

import java.util.Arrays;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Fields;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Prefetcher;
import org.crossdiff.internal.lanes.RowSum;
import org.crossdiff.internal.lanes.Shuffles;
import org.crossdiff.internal.linear.BlockEntries;
import org.crossdiff.internal.linear.BlockForm;
import org.crossdiff.internal.linear.Blocks;
import org.crossdiff.internal.linear.Storage;
import org.crossdiff.internal.linear.graph.RunLayout.Run;
import org.crossdiff.internal.parallel.Workers;

/**
 * One level's block matrix: row K is excess x_K + Σ coupling (x_K - x_L). The diagonal is the mass, the local block, and
 * the couplings that lead back to K; its excess over K's own couplings is kept apart, as single precision would otherwise
 * lose the weak links of a strongly joined cluster. An entry to a fixed node, where x is 0, holds its share of the diagonal.
 */
public final class GraphMatrix implements BlockEntries {
    /** The lanes of a run that are taken at a time, so that what is gathered, and the tile's x, stay in the L1 cache. */
    private static final int STRIP = 256;

    public final RunLayout layout;
    public final BlockForm form;
    public final int blockSize;

    /** As {@code [entry of the block][entry of the layout]}. */
    public final float[][] coupling;

    /** What reactions add to the diagonal; no entries without them. */
    public final float[][] local;

    /** The assembly leaves the faces' share in both. {@link #factor} adds the rest, and inverts the diagonal in place. */
    public final float[][] diagonal;

    public final float[][] excess;

    final GraphShape shape;

    /** The vector that {@link #relax} and {@link #residual} work on, as neighbours read it. */
    final PairedField paired;

    private Storage storage = Storage.of(0);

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
        final Call rescale;

        /** For one slot and for two. */
        private final Call[] addValues;

        private final Call[] addLeads;

        private final Call relax;
        private final Call subtractOwn;

        Scratch(GraphMatrix finest, Kernels kernels) {
            int blockSize = finest.blockSize;
            LinkKernels routines = LinkKernels.of(finest.form);
            rowSum = new RowSum(kernels);
            shuffles = kernels.shuffles();
            norms = new Blocks(kernels, blockSize);
            factor = kernels.call(routines.factor());
            rescale = kernels.call(LinkKernels.rescale());
            addValues = new Call[2];
            addLeads = new Call[2];
            Arrays.setAll(addValues, more -> kernels.call(routines.addNeighbours(1 + more, false)));
            Arrays.setAll(addLeads, more -> kernels.call(routines.addNeighbours(1 + more, true)));
            relax = kernels.call(routines.relax());
            subtractOwn = kernels.call(routines.subtractOwn());
            balance = Aligned.floats(blockSize, STRIP);
            work = Aligned.floats(blockSize, RunLayout.LONGEST);
            first = Aligned.floats(blockSize, STRIP);
            second = Aligned.floats(blockSize, STRIP);
            zeros = Aligned.floats(blockSize, RunLayout.LONGEST);
        }
    }

    public GraphMatrix(GraphShape shape, BlockForm form, Workers workers) {
        this.shape = shape;
        layout = shape.layout;
        this.form = form;
        blockSize = form.size();
        int entries = blockSize * blockSize;
        float[][][] blocks =
                Fields.floats(entries, new int[] {layout.column.length, layout.length, layout.length}, workers);
        coupling = blocks[0];
        diagonal = blocks[1];
        excess = blocks[2];
        local = Fields.floats(form.hasLocal() ? entries : 0, layout.length, workers);
        paired = new PairedField(blockSize, layout.length);
    }

    public void setStorage(Storage storage) {
        this.storage = storage;
    }

    Storage storage() {
        return storage;
    }

    /** Completes and inverts a run's diagonal. The inverse is zero in the padding, which keeps x zero there. */
    void factor(Run run, Scratch scratch) {
        Call call = scratch.factor.with((float) storage.species()).with(shape.volume, run.at);
        boolean anchored = shape.anchors().length > 0;
        call.with(anchored ? shape.anchors() : scratch.zeros[0], anchored ? run.at : 0)
                .with(shape.anchorLift);
        if (form.hasPressure()) {
            call.with((float) storage.pressure());
        }
        call.with(diagonal, run.at).with(excess, run.at);
        if (local.length > 0) {
            call.with(local, run.at);
        }
        call.run(run.count);
        for (float[] entry : diagonal) {
            Aligned.fill(entry, run.at + run.cells, run.count - run.cells, 0);
        }
    }

    void prefetch(int tile, float[][] x, Scratch scratch) {
        if (blockSize % 2 == 1) {
            layout.prefetch(tile, x[blockSize - 1], scratch.prefetcher);
        }
        layout.prefetch(tile, paired.pairs, scratch.prefetcher);
        scratch.prefetcher.range(coupling, layout.tileEntries[tile], layout.tileEntries[tile + 1]);
    }

    void relax(Run run, float weight, float[][] rhs, float[][] x, Scratch scratch) {
        for (int lane = 0; lane < run.count; lane += STRIP) {
            int at = run.at + lane;
            int count = Math.min(STRIP, run.count - lane);
            begin(rhs, at, count, scratch);
            addNeighbours(run, lane, x, scratch.addValues, scratch);
            scratch.relax
                    .with(weight)
                    .with(scratch.balance, 0)
                    .with(diagonal, at)
                    .with(x, at)
                    .run(count);
            paired.store(x, at, count, scratch);
        }
    }

    /** Writes rhs - A x, or with no right side A x. */
    void residual(Run run, float[][] rhs, float[][] x, float[][] out, Scratch scratch) {
        for (int lane = 0; lane < run.count; lane += STRIP) {
            int at = run.at + lane;
            int count = Math.min(STRIP, run.count - lane);
            begin(rhs.length > 0 ? rhs : scratch.zeros, rhs.length > 0 ? at : 0, count, scratch);
            addNeighbours(run, lane, x, scratch.addLeads, scratch);
            Call call = scratch.subtractOwn.with(rhs.length > 0 ? 1 : -1).with(scratch.balance, 0);
            call.with(excess, at).with(x, at).with(out, at).run(count);
        }
    }

    @Override
    public int blockSize() {
        return blockSize;
    }

    @Override
    public int length() {
        return layout.length;
    }

    @Override
    public double anchor(int row) {
        return storage.anchor(form, row);
    }

    @Override
    public void forEachEntry(Entries entries) {
        for (Run[] tile : layout.tiles) {
            for (Run run : tile) {
                for (int lane = 0; lane < run.cells; lane++) {
                    cellEntries(run, lane, entries);
                }
            }
        }
    }

    private void cellEntries(Run run, int lane, Entries entries) {
        int at = run.at + lane;
        for (int entry = 0; entry < diagonal.length; entry++) {
            entries.add(
                    at,
                    at,
                    entry,
                    entry % (blockSize + 1) == 0
                            ? (float) storage.of(form, entry / blockSize) * Aligned.get(shape.volume, at)
                            : 0);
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

    private void begin(float[][] base, int at, int count, Scratch scratch) {
        for (int i = 0; i < blockSize; i++) {
            Aligned.copy(scratch.balance[i], 0, base[i], at, count);
        }
    }

    /** Adds the neighbours' terms to {@code scratch.balance}, for a strip of a run. */
    private void addNeighbours(Run run, int lane, float[][] x, Call[] adders, Scratch scratch) {
        int slot = 0;
        for (int count = lanesIn(run, 0, lane); count > 0; count = lanesIn(run, slot, lane)) {
            int first = run.slots[slot++] + lane;
            boolean two = lanesIn(run, slot, lane) == count;
            paired.gather(scratch.first, x, layout.column, first, count, scratch);
            Call call = adders[two ? 1 : 0]
                    .with(scratch.balance, 0)
                    .with(coupling, first)
                    .with(scratch.first, 0);
            if (two) {
                int second = run.slots[slot++] + lane;
                paired.gather(scratch.second, x, layout.column, second, count, scratch);
                call.with(coupling, second).with(scratch.second, 0);
            }
            call.with(x, run.at + lane).run(count);
        }
    }

    private static int lanesIn(Run run, int slot, int lane) {
        return slot + 1 < run.slots.length ? Math.min(STRIP, run.slots[slot + 1] - run.slots[slot] - lane) : 0;
    }
}
