package org.crossdiff.internal.linear.graph;

import java.util.ArrayList;
import java.util.List;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.BlockOps;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.linear.BlockSystem;
import org.crossdiff.internal.linear.graph.GraphMatrix.Scratch;
import org.crossdiff.internal.linear.graph.RunLayout.Run;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.sparse.Groups;

/**
 * Aggregation multigrid with multicolour block Gauss-Seidel. As on grids, cycles smooth only on the way up.
 */
public final class GraphMultigrid implements BlockSystem {
    /** A tile's second sweep is cheap, as the tile is in cache; but only a second pass smooths across tiles' edges. */
    private static final int PASSES = 2;

    private static final int SWEEPS_IN_PASS = 2;
    private static final int REPEAT_RATIO = 12;
    private static final float OVERRELAXATION = 1.35f;

    /** Where no cell's coupling exceeds its mass by more than this, sweeps alone converge. */
    private static final double WEAK_COUPLING = 1;

    private final GraphMatrix matrix;
    private final Workers workers;
    private final BlockOps blocks;
    private final Scratch[] scratch;
    private final float[][] residual;
    private final List<GraphTransfer> transfers = new ArrayList<>();
    private int depth;

    public GraphMultigrid(GraphMatrix matrix, Kernels kernels, Workers workers) {
        this.matrix = matrix;
        this.workers = workers;
        blocks = new BlockOps(kernels, matrix.blockSize, RunLayout.LONGEST);
        residual = Aligned.floats(matrix.blockSize, matrix.layout.length);
        scratch = new Scratch[workers.count()];
        for (int worker = 0; worker < scratch.length; worker++) {
            scratch[worker] = new Scratch(matrix.blockSize);
        }
        GraphMatrix level = matrix;
        do {
            GraphTransfer transfer = new GraphTransfer(level, workers);
            transfers.add(transfer);
            level = transfer.coarse;
        } while (level.graph.linksCells());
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
    public void forEachEntry(Entries entries) {
        matrix.forEachEntry(entries);
    }

    @Override
    public void prepare(double reach) {
        depth = 1;
        while (depth < transfers.size() && transfers.get(depth - 1).coupling * reach * reach > WEAK_COUPLING) {
            depth++;
        }
        forEachRun(matrix, (run, own) -> matrix.factor(run, 0, blocks));
        for (int level = 0; level < depth; level++) {
            GraphTransfer transfer = transfers.get(level);
            float anchor = level == transfers.size() - 1 ? (float) (ANCHOR / Math.sqrt(length())) : 0;
            transfer.coarse.setMassFactor(matrix.massFactor());
            workers.forEach(transfer.coarse.layout.tiles.length, (tile, worker) -> transfer.sumBlocks(tile));
            forEachRun(transfer.coarse, (run, own) -> {
                transfer.rescaleBlocks(run, blocks.floats(), own);
                transfer.coarse.factor(run, anchor, blocks);
            });
        }
    }

    @Override
    public void multiply(float[][] x, float[][] product) {
        forEachRun(matrix, (run, own) -> matrix.paired.store(x, run.at, run.count, blocks.floats()));
        forEachRun(matrix, (run, own) -> {
            matrix.residual(run, own.zeros, 0, x, blocks, own);
            for (int i = 0; i < product.length; i++) {
                blocks.floats().combine(product[i], run.at, -1, own.balance[i], 0, 0, own.zeros[i], 0, run.count);
            }
        });
    }

    @Override
    public double begin(float[][] rhs) {
        forEachRun(
                matrix,
                (run, own) -> own.largest = Math.max(
                        own.largest,
                        blocks.largestOfProduct(matrix.inverse, run.at, rhs, run.at, own.work, run.count)));
        return takeLargest() + solveCoarseLevels(rhs);
    }

    @Override
    public double cycle(float[][] rhs, float[][] x, boolean first, boolean goOn) {
        correct(transfers.get(0), x, !first);
        smooth(matrix, rhs, x, OVERRELAXATION);
        if (!goOn) {
            return 0;
        }
        takeResidual(matrix, rhs, x);
        return solveCoarseLevels(residual);
    }

    /** Returns the size of the coarse correction. */
    private double solveCoarseLevels(float[][] fineResidual) {
        solveLevel(1, fineResidual, matrix.graph.cells);
        GraphTransfer top = transfers.get(0);
        forEachRun(
                top.coarse,
                (run, own) -> own.largest = Math.max(own.largest, blocks.largest(top.x, run.at, run.count)));
        return takeLargest();
    }

    /** Restricts to a level and solves roughly there, by two cycles if it is small beside the last level to take two. */
    private void solveLevel(int level, float[][] finerResidual, int lastRepeated) {
        GraphTransfer above = transfers.get(level - 1);
        GraphMatrix here = above.coarse;
        workers.forEach(here.layout.tiles.length, (tile, worker) -> above.restrict(tile, finerResidual));
        if (level == depth) {
            for (float[] component : above.x) {
                Aligned.fill(component, 0, here.layout.length, 0);
            }
            here.paired.store(above.x, 0, here.layout.length, blocks.floats());
            smooth(here, above.rhs, above.x, 1);
            return;
        }
        boolean repeats = here.graph.cells <= lastRepeated / REPEAT_RATIO;
        for (int cycle = 0; cycle < (repeats ? 2 : 1); cycle++) {
            if (cycle > 0) {
                takeResidual(here, above.rhs, above.x);
            }
            solveLevel(level + 1, cycle == 0 ? above.rhs : residual, repeats ? here.graph.cells : lastRepeated);
            correct(transfers.get(level), above.x, cycle > 0);
            smooth(here, above.rhs, above.x, OVERRELAXATION);
        }
    }

    /** Every level's residual goes to the same array, as it is restricted at once. */
    private void takeResidual(GraphMatrix level, float[][] rhs, float[][] x) {
        workers.forEach(level.layout.tiles.length, (tile, worker) -> {
            Scratch own = scratch[worker];
            level.prefetch(tile, own);
            for (Run run : level.layout.tiles[tile]) {
                level.residual(run, rhs, run.at, x, blocks, own);
                for (int i = 0; i < residual.length; i++) {
                    Aligned.copy(residual[i], run.at, own.balance[i], 0, run.count);
                }
            }
        });
    }

    private void correct(GraphTransfer transfer, float[][] x, boolean keep) {
        forEachRun(transfer.fine, (run, own) -> {
            transfer.interpolation.apply(transfer.coarse.paired, x, keep, run, blocks.floats(), own);
            transfer.fine.paired.store(x, run.at, run.count, blocks.floats());
        });
    }

    private void smooth(GraphMatrix level, float[][] rhs, float[][] x, float weight) {
        Groups colours = level.layout.tileColours;
        for (int turn = 0; turn < PASSES * colours.count(); turn++) {
            int colour = turn % colours.count();
            int first = colours.start[colour];
            workers.forEach(colours.start[colour + 1] - first, (member, worker) -> {
                int tile = colours.members[first + member];
                level.prefetch(tile, scratch[worker]);
                for (int sweep = 0; sweep < SWEEPS_IN_PASS; sweep++) {
                    for (Run run : level.layout.tiles[tile]) {
                        level.relax(run, weight, rhs, x, blocks, scratch[worker]);
                    }
                }
            });
        }
    }

    private double takeLargest() {
        float most = 0;
        for (Scratch own : scratch) {
            most = Math.max(most, own.largest);
            own.largest = 0;
        }
        return most;
    }

    private void forEachRun(GraphMatrix level, RunTask task) {
        workers.forEach(level.layout.tiles.length, (tile, worker) -> {
            for (Run run : level.layout.tiles[tile]) {
                task.apply(run, scratch[worker]);
            }
        });
    }

    @FunctionalInterface
    private interface RunTask {
        void apply(Run run, Scratch scratch);
    }
}
