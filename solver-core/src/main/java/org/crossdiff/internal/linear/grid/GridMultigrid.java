package org.crossdiff.internal.linear.grid;

import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.RowSum;
import org.crossdiff.internal.linear.BlockForm;
import org.crossdiff.internal.linear.BlockSystem;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.Tiling;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.sparse.Cycle;

/** Builds and prepares a grid's levels: cell-centred, after Trottenberg, Oosterlee and Schüller's "Multigrid". */
public final class GridMultigrid implements BlockSystem {
    /** On cells this many times wider than the step's reach, the mass term rules and sweeps alone converge. */
    private static final double COARSE_ENOUGH = 2.5;

    /** One rank holds all of a level this small, as its messages would cost more than its cells. */
    private static final int UNDIVIDED_CELLS = 1 << 12;

    private final GridMatrix matrix;
    private final boolean closed;
    private final List<Coarsening> plan;
    private final SlabWork work;
    private final GridTransfer[] transfers;
    private final FusedLevel[] levels;
    /** By row of the first coarse level, whether it was built during the assembly. */
    private final boolean[] built;

    private Cycle cycle = Cycle.NEARLY_V;

    /** A matrix is {@code closed} if no face leads to a fixed value. */
    public GridMultigrid(GridMatrix matrix, boolean closed, Kernels kernels, Workers workers) {
        this.closed = closed;
        this.matrix = matrix;
        plan = Coarsening.plan(Arrays.copyOf(matrix.axes, matrix.shape.dimension()));
        work = new SlabWork(matrix, kernels, workers);
        transfers = new GridTransfer[plan.size()];
        levels = new FusedLevel[plan.size() + 1];
        buildLevels();
        GridShape coarse = transfers[0].coarse.shape;
        built = new boolean[coarse.count(1) * coarse.count(2)];
    }

    /** Lists the routines of a cycle. */
    public static List<Routine> usualRoutines(BlockForm form, int dimension) {
        Stencils stencils = Stencils.of(form, dimension);
        TransferRoutines transfers = new TransferRoutines(form.size(), dimension);
        return List.of(
                stencils.factor(),
                stencils.relax(),
                stencils.residual(),
                transfers.mixFaces(form.convects()),
                transfers.blendRows(),
                transfers.blendCells(),
                RowSum.ofTerms(2, 0),
                RowSum.ofTerms(2 * transfers.parts(), 0));
    }

    /** Returns the heap that this rank's share of the matrix and all its levels take. */
    public static long bytesNeeded(Axis[] axes, Ranks ranks, int blockSize, boolean hasLocal) {
        long entries = (long) blockSize * blockSize;
        long perPosition = entries * (2L * axes.length + (hasLocal ? 2 : 1));
        GridShape shape = GridShape.of(axes, ranks);
        long floats = shape.ownPositions() * perPosition;
        List<Coarsening> plan = Coarsening.plan(axes);
        for (int step = 0; step < plan.size(); step++) {
            shape = shapeBelow(shape, plan, step);
            floats += shape.ownPositions() * (perPosition + 2L * blockSize);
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
    public Tiling tiles() {
        return matrix.shape.tiles(false);
    }

    /**
     * Does what it can of {@link #prepare} while a row that has just been assembled is in the cache. The worker must have
     * stored all faces of the rows from {@code firstJ} and {@code firstK} up to this one.
     */
    public void takeRow(int j, int k, int firstJ, int firstK, int worker) {
        GridTransfer top = transfers[0];
        if (top.maps[1].completes(j, firstJ) && top.maps[2].completes(k, firstK)) {
            int coarseJ = top.maps[1].parent[j];
            int coarseK = top.maps[2].parent[k];
            top.coarsenRow(coarseJ, coarseK, work.scratch[worker]);
            built[coarseK * top.coarse.shape.count(1) + coarseJ] = true;
        }
    }

    @Override
    public void prepare(double reach) {
        int depth = 1;
        while (depth < plan.size() && plan.get(depth - 1).width() < COARSE_ENOUGH * reach) {
            depth++;
        }
        // Coarse levels blur a flow, and misjudge what an opening absorbs.
        cycle = matrix.form.convects() ? Cycle.NEARLY_W : Cycle.NEARLY_V;
        // Without repeats, a grid needs the finest level's over-correction.
        cycle = transfers[0].halvesAllAxes() ? cycle.over(depth, plan.size()) : cycle;
        for (int level = 0; level < depth; level++) {
            GridTransfer transfer = transfers[level];
            transfer.coarse.matrix.setStorage(matrix.storage());
            work.forEachRow(transfer.coarse.shape, transfer.shares, (j, k, scratch) -> {
                if (transfer != transfers[0] || !built[k * transfer.coarse.shape.count(1) + j]) {
                    transfer.coarsenRow(j, k, scratch);
                }
            });
            transfer.sendBlocks();
            levels[level].link(transfer, levels[level + 1]);
        }
        Arrays.fill(built, false);
        levels[depth].link(null, null);
        GridLevel coarsest = transfers[depth - 1].coarse;
        GridShape shape = coarsest.shape;
        double anchors =
                closed && plan.get(depth - 1).isSingleCell() ? Math.sqrt((double) matrix.shape.positions()) : 0;
        work.forEachRow(shape, shape.division, (j, k, scratch) -> coarsest.factorRow(j, k, anchors, scratch));
    }

    @Override
    public void multiply(float[][] x, float[][] product) {
        residual(GridLevel.NO_RIGHT_SIDE, x, product);
    }

    @Override
    public void residual(float[][] rhs, float[][] x, float[][] out) {
        GridShape shape = matrix.shape;
        GridLevel finest = transfers[0].fine;
        finest.halo.exchange(x);
        for (RowScratch scratch : work.scratch) {
            finest.bindResidual(x, scratch);
        }
        work.forEachRow(shape, shape.division, (j, k, scratch) -> finest.residualRow(j, k, rhs, out, scratch));
    }

    @Override
    public void preconditionAndMultiply(float[][] rhs, float[][] x, float[][] product) {
        levels[0].workOn(rhs, x);
        levels[0].restrict();
        cycle.solveBelow(levels[0]);
        work.forgetError();
        cycleAndMultiply(rhs, x, product);
    }

    @Override
    public void cycleAndMultiply(float[][] rhs, float[][] x, float[][] product) {
        levels[0].workOn(rhs, x);
        levels[0].improveAndMultiply(product);
    }

    @Override
    public void precondition(float[][] rhs, float[][] x) {
        levels[0].workOn(rhs, x);
        cycle.solve(levels[0]);
        work.forgetError();
    }

    @Override
    public double begin(float[][] rhs) {
        levels[0].workOn(rhs, new float[0][]);
        levels[0].restrict(true);
        return solveCoarseLevels();
    }

    @Override
    public double cycle(float[][] rhs, float[][] x, boolean first, Then then) {
        levels[0].workOn(rhs, x);
        levels[0].improve(first, then);
        return then == Then.STOP ? 0 : solveCoarseLevels();
    }

    private double solveCoarseLevels() {
        cycle.solveBelow(levels[0]);
        return work.takeError();
    }

    private void buildLevels() {
        GridLevel fine = new GridLevel(matrix);
        for (int level = 0; level < transfers.length; level++) {
            Coarsening step = plan.get(level);
            GridLevel coarse = new GridLevel(matrix.coarser(step.axes(), shapeBelow(fine.shape, plan, level)));
            transfers[level] = new GridTransfer(fine, coarse, step.maps());
            levels[level] = new FusedLevel(level, fine, step.maps(), work);
            fine = coarse;
        }
        int last = transfers.length;
        AxisMap[] unmerged = new AxisMap[3];
        Arrays.setAll(unmerged, axis -> transfers[last - 1].maps[axis].coarse.coarsen(0));
        levels[last] = new FusedLevel(last, fine, unmerged, work);
        for (int level = 0; level < last; level++) {
            levels[level + 1].workOn(transfers[level].rhs, transfers[level].x);
        }
    }

    /** Each cell of the level after the next must lie on one rank too. So as slabs grow few, ranks pass theirs on and fall idle. */
    private static GridShape shapeBelow(GridShape fine, List<Coarsening> plan, int step) {
        Axis[] axes = plan.get(step).axes();
        Division shares = fine.division.coarsened(plan.get(step).maps()[fine.slabAxis()]);
        Division owners = GridShape.whole(axes).cells() <= UNDIVIDED_CELLS
                ? shares.onLead()
                : shares.between(plan.get(step + 1).maps()[fine.slabAxis()]);
        return new GridShape(axes, owners, shares);
    }
}
