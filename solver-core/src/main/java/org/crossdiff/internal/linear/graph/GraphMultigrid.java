package org.crossdiff.internal.linear.graph;

import java.util.ArrayList;
import java.util.List;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.RowSum;
import org.crossdiff.internal.linear.BlockForm;
import org.crossdiff.internal.linear.BlockSystem;
import org.crossdiff.internal.parallel.Tiling;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.sparse.Cycle;

/** Prepares the levels of a graph of cells. */
public final class GraphMultigrid implements BlockSystem {
    /** Where no cell's coupling exceeds its mass by more than this, sweeps alone converge. */
    private static final double WEAK_COUPLING = 1;

    private static final float[][] NO_RIGHT_SIDE = new float[0][];

    private final GraphMatrix matrix;
    private final RunWork work;
    private final List<GraphTransfer> transfers = new ArrayList<>();
    private final List<GraphLevel> levels = new ArrayList<>();
    private Cycle cycle = Cycle.NEARLY_V;

    public GraphMultigrid(GraphMatrix matrix, Kernels kernels, Workers workers) {
        this.matrix = matrix;
        work = new RunWork(matrix, kernels, workers);
        levels.add(new GraphLevel(matrix, work));
        int entries = 0;
        for (Merging merging = matrix.shape.below(); merging != null; merging = merging.coarse.below()) {
            entries = Math.max(entries, merging.back.length);
        }
        float[][] sums = Aligned.floats(matrix.coupling.length, entries);
        GraphMatrix last = matrix;
        for (Merging merging = matrix.shape.below(); merging != null; merging = merging.coarse.below()) {
            GraphTransfer transfer = new GraphTransfer(last, merging, sums, work);
            last = transfer.coarse;
            GraphLevel level = new GraphLevel(last, work);
            level.workOn(transfer.rhs, transfer.x);
            transfers.add(transfer);
            levels.add(level);
        }
    }

    /** Lists the routines of a cycle. */
    public static List<Routine> usualRoutines(BlockForm form) {
        LinkKernels kernels = LinkKernels.of(form);
        return List.of(
                kernels.factor(),
                kernels.addNeighbours(1, false),
                kernels.addNeighbours(2, false),
                kernels.addNeighbours(1, true),
                kernels.addNeighbours(2, true),
                LinkKernels.rescale(),
                LinkKernels.addFaces(form.size() * form.size()),
                kernels.relax(),
                kernels.subtractOwn(),
                RowSum.ofTerms(1, 1),
                RowSum.ofTerms(2, 0));
    }

    @Override
    public int blockSize() {
        return matrix.blockSize;
    }

    @Override
    public int length() {
        return matrix.layout.length;
    }

    @Override
    public Tiling tiles() {
        return Tiling.of(matrix.layout.firstGhost, Aligned.STEP);
    }

    @Override
    public void prepare(double reach) {
        int depth = 1;
        while (depth < transfers.size()
                && transfers.get(depth - 1).merging.coarse.coupling * reach * reach > WEAK_COUPLING) {
            depth++;
        }
        cycle = transfers.get(0).merging.regimen().cycle().over(depth, transfers.size());
        work.forEachRun(matrix, (run, own) -> matrix.factor(run, own));
        for (int level = 0; level < depth; level++) {
            GraphTransfer transfer = transfers.get(level);
            transfer.coarse.setStorage(matrix.storage());
            transfer.sumBlocks();
            work.forEachRun(transfer.coarse, (run, own) -> {
                transfer.rescaleBlocks(run, own);
                transfer.coarse.factor(run, own);
            });
            levels.get(level).link(transfer, levels.get(level + 1));
        }
        levels.get(depth).link(null, null);
    }

    @Override
    public void multiply(float[][] x, float[][] product) {
        residual(NO_RIGHT_SIDE, x, product);
    }

    @Override
    public void residual(float[][] rhs, float[][] x, float[][] out) {
        if (x.length > 1) {
            work.forEachRun(matrix, (run, own) -> matrix.paired.store(x, run.at, run.count, own));
        }
        levels.get(0).workOn(rhs, x);
        levels.get(0).exchange();
        levels.get(0).takeResidual(out);
    }

    @Override
    public void precondition(float[][] rhs, float[][] x) {
        levels.get(0).workOn(rhs, x);
        cycle.solve(levels.get(0));
    }

    @Override
    public double begin(float[][] rhs) {
        double rough = roughError(rhs);
        levels.get(0).workOn(rhs, new float[0][]);
        levels.get(0).restrict();
        return rough + solveCoarseLevels();
    }

    @Override
    public double cycle(float[][] rhs, float[][] x, boolean first, Then then) {
        levels.get(0).workOn(rhs, x);
        levels.get(0).improve(first, then != Then.STOP);
        if (then == Then.STOP) {
            return 0;
        }
        double rough = then == Then.CHECK ? roughError(work.residual(matrix)) : 0;
        return rough + solveCoarseLevels();
    }

    private double roughError(float[][] residual) {
        return work.largest(
                matrix, (run, own) -> own.norms.largestStep(matrix.diagonal, run.at, residual, run.at, run.count));
    }

    /** Returns the size of the coarse correction. */
    private double solveCoarseLevels() {
        cycle.solveBelow(levels.get(0));
        GraphTransfer top = transfers.get(0);
        return work.largest(top.coarse, (run, own) -> own.norms.largest(top.x, run.at, run.count));
    }
}
