package org.crossdiff.internal.linear.grid;

import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.BlockOps;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.linear.BlockSystem;
import org.crossdiff.internal.parallel.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Cell-centred block multigrid with red-black Gauss-Seidel, after Trottenberg, Oosterlee and Schüller's "Multigrid".
 * Cycles smooth only on the way up. The way down then needs no matrix, and on the finest level the interpolation, the
 * sweeps and the next residual make one pass: a cycle reads each matrix once.
 */
public final class GridMultigrid implements BlockSystem {
    private static final float[][] NONE = new float[0][];
    private static final int SWEEPS = 2;
    private static final float OVERRELAXATION = 1.15f;

    /** On cells this many times wider than the step's reach, the mass term rules and sweeps alone converge. */
    private static final double COARSE_ENOUGH = 2.5;

    private static final int REPEAT_RATIO = 12;
    private static final int TILE_CELLS = 1 << 13;

    private final GridMatrix matrix;
    private final boolean closed;
    private final List<Coarsening> plan;
    private final Workers workers;
    private final Wavefront wavefront;
    private final BlockOps blocks;
    private final RowScratch[] scratch;
    private final float[] largest;
    private final GridTransfer[] transfers;
    private int depth;

    /** A matrix is {@code closed} if no face leads to a fixed value. */
    public GridMultigrid(GridMatrix matrix, boolean closed, Kernels kernels, Workers workers) {
        this.closed = closed;
        this.matrix = matrix;
        this.workers = workers;
        plan = Coarsening.plan(Arrays.copyOf(matrix.axes, matrix.shape.dimension()));
        wavefront = new Wavefront(workers);
        blocks = new BlockOps(kernels, matrix.blockSize, matrix.shape.rowLength());
        scratch = new RowScratch[workers.count()];
        for (int worker = 0; worker < scratch.length; worker++) {
            scratch[worker] = new RowScratch(matrix.blockSize, matrix.shape.rowLength());
        }
        largest = new float[workers.count()];
        transfers = new GridTransfer[plan.size()];
        buildLevels();
    }

    /** Returns the heap that the matrix and all its levels take. */
    public static long bytesNeeded(Axis[] axes, int blockSize, boolean hasLocal) {
        long entries = (long) blockSize * blockSize;
        long perPosition = entries * (2L * axes.length + (hasLocal ? 2 : 1));
        long floats = GridMatrix.shapeOf(axes).positions() * perPosition;
        for (Coarsening step : Coarsening.plan(axes)) {
            floats += GridMatrix.shapeOf(step.axes()).positions() * (perPosition + 2L * blockSize);
        }
        return Float.BYTES * floats;
    }

    @Override
    public int blockSize() {
        return matrix.blockSize;
    }

    @Override
    public int length() {
        return matrix.shape.length();
    }

    @Override
    public void forEachEntry(Entries entries) {
        matrix.forEachEntry(entries);
    }

    @Override
    public void prepare(double reach) {
        depth = 1;
        while (depth < plan.size() && plan.get(depth - 1).width() < COARSE_ENOUGH * reach) {
            depth++;
        }
        for (int level = 0; level < depth; level++) {
            GridTransfer transfer = transfers[level];
            transfer.coarse.matrix.setMassFactor(matrix.massFactor());
            forEachSlab(transfer.coarse.shape, (slab, worker) -> transfer.coarsenSlab(slab, scratch[worker]));
        }
        GridLevel coarsest = transfers[depth - 1].coarse;
        GridShape shape = coarsest.shape;
        float anchor = closed && plan.get(depth - 1).isSingleCell() ? (float) (ANCHOR * Math.sqrt(length())) : 0;
        forEachSlab(shape, (slab, worker) -> {
            for (int row = 0; row < shape.rowsInSlab(); row++) {
                coarsest.factorRow(shape.j(slab, row), shape.k(slab), anchor, scratch[worker]);
            }
        });
    }

    @Override
    public void multiply(float[][] x, float[][] product) {
        GridShape shape = matrix.shape;
        forEachSlab(shape, (slab, worker) -> {
            for (int row = 0; row < shape.rowsInSlab(); row++) {
                multiplyRow(shape.j(slab, row), shape.k(slab), x, product, scratch[worker]);
            }
        });
    }

    @Override
    public double begin(float[][] rhs) {
        restrict(transfers[0], rhs, true);
        return solveCoarseLevels();
    }

    @Override
    public double cycle(float[][] rhs, float[][] x, boolean first, boolean goOn) {
        GridTransfer transfer = transfers[0];
        wavefront.run(
                matrix.shape,
                transfer.slabs,
                new Smoothing(transfer.fine, transfer, rhs, x, first, goOn ? Finish.RESTRICT : Finish.NOTHING));
        return goOn ? solveCoarseLevels() : 0;
    }

    /** Returns the size of the coarse correction, the smooth error; plus the rough error, where it was measured. */
    private double solveCoarseLevels() {
        solveLevel(1, matrix.shape.cells());
        float rough = 0;
        float smooth = 0;
        for (int worker = 0; worker < scratch.length; worker++) {
            rough = Math.max(rough, scratch[worker].roughness);
            smooth = Math.max(smooth, largest[worker]);
            scratch[worker].roughness = 0;
            largest[worker] = 0;
        }
        return (double) rough + smooth;
    }

    /**
     * Solves roughly on a coarse level. What limits a cycle is the error that builds up over many levels, so a level that
     * is small beside the last one to do so takes a second cycle.
     */
    private void solveLevel(int level, int lastRepeated) {
        GridTransfer above = transfers[level - 1];
        GridShape shape = above.coarse.shape;
        GridTransfer below = level < depth ? transfers[level] : null;
        boolean repeats = below != null && shape.cells() <= lastRepeated / REPEAT_RATIO;
        AxisMap groups = level < transfers.length ? transfers[level].slabs : above.slabs.coarse.coarsen(0);
        if (below != null) {
            restrict(below, above.rhs, false);
        }
        for (int cycle = 0; cycle < (repeats ? 2 : 1); cycle++) {
            if (below != null) {
                solveLevel(level + 1, repeats ? shape.cells() : lastRepeated);
            }
            Finish finish = repeats && cycle == 0 ? Finish.RESTRICT : level == 1 ? Finish.MEASURE : Finish.NOTHING;
            wavefront.run(shape, groups, new Smoothing(above.coarse, below, above.rhs, above.x, cycle == 0, finish));
        }
    }

    private void restrict(GridTransfer transfer, float[][] rhs, boolean measure) {
        forEachSlab(
                transfer.coarse.shape,
                (slab, worker) -> transfer.restrictSlab(slab, rhs, NONE, measure, scratch[worker]));
    }

    private void multiplyRow(int j, int k, float[][] x, float[][] product, RowScratch rows) {
        GridShape shape = matrix.shape;
        for (int parity = 0; parity < 2; parity++) {
            transfers[0].fine.residual(j, k, parity, rows.zeros, 0, x, rows);
            for (int i = 0; i < product.length; i++) {
                blocks.floats()
                        .combine(
                                product[i],
                                shape.row(j, k) + shape.inRow(parity),
                                -1,
                                rows.balance[i],
                                0,
                                0,
                                rows.zero,
                                0,
                                shape.run(parity));
            }
        }
        for (float[] component : product) {
            shape.clearPadding(component, shape.row(j, k));
        }
    }

    private void buildLevels() {
        GridLevel fine = new GridLevel(matrix, blocks);
        for (int level = 0; level < transfers.length; level++) {
            Coarsening step = plan.get(level);
            GridLevel coarse = new GridLevel(
                    new GridMatrix(step.axes(), matrix.blockSize, matrix.local.length > 0, workers), blocks);
            transfers[level] = new GridTransfer(blocks.floats(), fine, coarse, step.maps());
            fine = coarse;
        }
    }

    private void forEachSlab(GridShape shape, Workers.Task task) {
        int perTile = Math.max(1, TILE_CELLS / (shape.rowLength() * shape.rowsInSlab()));
        workers.forEach((shape.slabs() + perTile - 1) / perTile, (tile, worker) -> {
            for (int slab = tile * perTile; slab < Math.min(shape.slabs(), (tile + 1) * perTile); slab++) {
                task.run(slab, worker);
            }
        });
    }

    private enum Finish {
        NOTHING,
        MEASURE,
        RESTRICT
    }

    /** Stage 0 adds the correction from {@code below}; each later stage relaxes one colour. */
    private final class Smoothing implements Wavefront.Stages {
        private final GridLevel level;
        private final @Nullable GridTransfer below;
        private final float[][] rhs;
        private final float[][] x;
        private final boolean fromZero;
        private final Finish finish;

        Smoothing(
                GridLevel level,
                @Nullable GridTransfer below,
                float[][] rhs,
                float[][] x,
                boolean fromZero,
                Finish finish) {
            this.level = level;
            this.below = below;
            this.rhs = rhs;
            this.x = x;
            this.fromZero = fromZero;
            this.finish = finish;
        }

        @Override
        public int last() {
            return 2 * SWEEPS;
        }

        @Override
        public void run(int stage, int slab, int worker) {
            GridShape shape = level.shape;
            int k = shape.k(slab);
            for (int row = 0; row < shape.rowsInSlab(); row++) {
                int j = shape.j(slab, row);
                if (stage == 0) {
                    correct(j, k, scratch[worker]);
                } else {
                    level.relax(j, k, stage & 1, below == null ? 1 : OVERRELAXATION, rhs, x, scratch[worker]);
                }
                if (stage == last() && finish == Finish.MEASURE) {
                    largest[worker] = Math.max(largest[worker], blocks.largest(x, shape.row(j, k), shape.rowLength()));
                }
            }
        }

        @Override
        public void finish(int group, int worker) {
            if (finish == Finish.RESTRICT && below != null) {
                below.restrictSlab(group, rhs, x, false, scratch[worker]);
            }
        }

        private void correct(int j, int k, RowScratch rows) {
            for (int i = 0; fromZero && i < x.length; i++) {
                Aligned.fill(x[i], level.shape.row(j, k), level.shape.rowLength(), 0);
            }
            if (below != null) {
                below.prolongRow(j, k, x, rows);
                level.wrapRow(j, k, x);
            }
        }
    }
}
