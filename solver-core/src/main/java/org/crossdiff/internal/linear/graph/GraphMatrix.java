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
    public final RunLayout layout;
    public final int blockSize;

    /** As {@code [entry of the block][entry of the layout]}. */
    public final float[][] coupling;

    /** What reactions add to the diagonal; no entries without them. */
    public final float[][] local;

    /** The finest level's assembly leaves the faces' share here, and {@link #factor} adds the rest. */
    public final float[][] diagonal;

    final CellGraph graph;
    final float[][] inverse;

    /** The vector that {@link #relax} and {@link #residual} work on, as neighbours read it. */
    final PairedField paired;

    private final float[] volume;

    /** The volume of each cell that has no link at all, and so is a whole part without fixed nodes. */
    private final float[] floating;

    private float massFactor;

    /** One thread's kernels and working runs. */
    static final class Scratch {
        final float[][] balance;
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
            balance = Aligned.floats(blockSize, RunLayout.LONGEST);
            work = Aligned.floats(blockSize, RunLayout.LONGEST);
            first = Aligned.floats(blockSize, RunLayout.LONGEST);
            second = Aligned.floats(blockSize, RunLayout.LONGEST);
            zeros = Aligned.floats(blockSize, RunLayout.LONGEST);
        }
    }

    public GraphMatrix(CellGraph graph, RunLayout layout, int blockSize, boolean hasLocal, Workers workers) {
        this.graph = graph;
        this.layout = layout;
        this.blockSize = blockSize;
        int entries = blockSize * blockSize;
        coupling = Fields.floats(entries, layout.column.length, workers);
        local = Fields.floats(hasLocal ? entries : 0, layout.length, workers);
        diagonal = Fields.floats(entries, layout.length, workers);
        inverse = Fields.floats(entries, layout.length, workers);
        paired = new PairedField(blockSize, layout.length);
        volume = Aligned.floats(layout.length);
        floating = Aligned.floats(layout.length);
        for (int cell = 0; cell < graph.cells; cell++) {
            float size = (float) graph.volume[cell];
            Aligned.set(volume, layout.position[cell], size);
            Aligned.set(floating, layout.position[cell], graph.start[cell] == graph.start[cell + 1] ? size : 0);
        }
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
                .with(volume, run.at)
                .with(anchor)
                .with(floating, run.at);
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
        addNeighbours(run, rhs, run.at, scratch);
        scratch.relax
                .with(weight)
                .with(scratch.balance, 0)
                .with(inverse, run.at)
                .with(x, run.at)
                .run(run.count);
        paired.store(x, run.at, run.count, scratch);
    }

    /** Leaves base - A x in {@code scratch.balance}. */
    void residual(Run run, float[][] base, int baseAt, float[][] x, Scratch scratch) {
        addNeighbours(run, base, baseAt, scratch);
        scratch.subtractOwn
                .with(scratch.balance, 0)
                .with(diagonal, run.at)
                .with(x, run.at)
                .run(run.count);
    }

    void forEachEntry(BlockSystem.Entries entries) {
        for (int cell = 0; cell < graph.cells; cell++) {
            int at = layout.position[cell];
            for (int entry = 0; entry < diagonal.length; entry++) {
                entries.add(at, at, entry, entry % (blockSize + 1) == 0 ? massFactor * graph.volume[cell] : 0);
                entries.add(at, at, entry, local.length > 0 ? Aligned.get(local[entry], at) : 0);
                for (int link = graph.start[cell]; link < graph.start[cell + 1]; link++) {
                    int own = layout.entry[link];
                    entries.add(at, at, entry, Aligned.get(coupling[entry], layout.opposite[own]));
                    if (layout.column[own] < layout.firstFixed) {
                        entries.add(at, layout.column[own], entry, -Aligned.get(coupling[entry], own));
                    }
                }
            }
        }
    }

    private void addNeighbours(Run run, float[][] base, int baseAt, Scratch scratch) {
        float[][] sum = scratch.balance;
        for (int i = 0; i < blockSize; i++) {
            Aligned.copy(sum[i], 0, base[i], baseAt, run.count);
        }
        int[] slots = run.slots;
        int slot = 0;
        while (slot + 1 < slots.length) {
            int count = slots[slot + 1] - slots[slot];
            paired.gather(scratch.first, layout.column, slots[slot], count, scratch);
            if (slot + 2 < slots.length && slots[slot + 2] - slots[slot + 1] == count) {
                paired.gather(scratch.second, layout.column, slots[slot + 1], count, scratch);
                scratch.addTwo.with(sum, 0).with(coupling, slots[slot]).with(scratch.first, 0);
                scratch.addTwo
                        .with(coupling, slots[slot + 1])
                        .with(scratch.second, 0)
                        .run(count);
                slot += 2;
            } else {
                scratch.addOne
                        .with(sum, 0)
                        .with(coupling, slots[slot])
                        .with(scratch.first, 0)
                        .run(count);
                slot++;
            }
        }
    }
}
