package org.crossdiff.internal.linear.graph;

import java.util.Arrays;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Fields;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.linear.graph.GraphMatrix.Scratch;
import org.crossdiff.internal.linear.graph.RunLayout.Run;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.parallel.Workers;

/** What all the levels of a graph work with: the threads and their scratch runs. */
final class RunWork {
    final Workers workers;
    final Scratch[] scratch;

    /** Every level's residual goes here, as it is restricted at once. */
    private float[][] residual = new float[0][];

    @FunctionalInterface
    interface RunTask {
        void apply(Run run, Scratch scratch);
    }

    @FunctionalInterface
    interface RunMeasure {
        float of(Run run, Scratch scratch);
    }

    RunWork(GraphMatrix finest, Kernels kernels, Workers workers) {
        this.workers = workers;
        scratch = new Scratch[workers.count()];
        Arrays.setAll(scratch, worker -> new Scratch(finest, kernels));
    }

    /** Returns room for a level's residual. A solver that works out the finest level's itself never asks for so much. */
    float[][] residual(GraphMatrix matrix) {
        if (residual.length == 0 || residual[0].length < Aligned.FLOAT_HEAD + matrix.layout.length) {
            residual = Fields.floats(matrix.blockSize, matrix.layout.length, workers);
        }
        return residual;
    }

    void forEachRun(GraphMatrix matrix, RunTask task) {
        workers.forEach(matrix.layout.tiles.length, (tile, worker) -> {
            for (Run run : matrix.layout.tiles[tile]) {
                task.apply(run, scratch[worker]);
            }
        });
    }

    /** Returns the largest of a measure that is not negative. */
    double largest(GraphMatrix matrix, RunMeasure measure) {
        Reduction byTile = new Reduction(1, matrix.layout.tiles.length, workers.ranks());
        workers.forEach(matrix.layout.tiles.length, (tile, worker) -> {
            float most = 0;
            for (Run run : matrix.layout.tiles[tile]) {
                most = Math.max(most, measure.of(run, scratch[worker]));
            }
            byTile.put(0, tile, most);
        });
        return Math.max(0, byTile.max(0));
    }
}
