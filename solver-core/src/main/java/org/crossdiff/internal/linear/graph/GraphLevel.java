package org.crossdiff.internal.linear.graph;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.linear.graph.GraphMatrix.Scratch;
import org.crossdiff.internal.linear.graph.RunLayout.Run;
import org.crossdiff.internal.sparse.Groups;
import org.crossdiff.internal.sparse.Level;
import org.jspecify.annotations.Nullable;

/** A graph of cells as a level of the cycle, smoothed by multicolour block Gauss-Seidel. */
final class GraphLevel implements Level {
    private static final float[][] PLAIN_WEIGHTS = {{1, 1}, {1, 1}};

    private final GraphMatrix matrix;
    private final RunWork work;
    private float[][] rhs = new float[0][];
    private float[][] x = new float[0][];
    private @Nullable GraphTransfer below;
    private @Nullable Level coarser;

    GraphLevel(GraphMatrix matrix, RunWork work) {
        this.matrix = matrix;
        this.work = work;
    }

    void workOn(float[][] rhs, float[][] x) {
        this.rhs = rhs;
        this.x = x;
    }

    /** Both are null on the coarsest level in use. */
    void link(@Nullable GraphTransfer below, @Nullable Level coarser) {
        this.below = below;
        this.coarser = coarser;
    }

    @Override
    public long cells() {
        return matrix.shape.cells;
    }

    @Override
    public @Nullable Level coarser() {
        return coarser;
    }

    @Override
    public void restrict() {
        restrict(rhs);
    }

    @Override
    public void improve(boolean fromZero, boolean thenRestrict) {
        GraphTransfer transfer = requireNonNull(below);
        transfer.fetchSolution();
        work.forEachRun(matrix, (run, own) -> {
            transfer.merging.interpolate(transfer, x, !fromZero, run, own);
            matrix.paired.store(x, run.at, run.count, own);
        });
        exchange();
        smooth(
                matrix.form.convects()
                        ? PLAIN_WEIGHTS
                        : transfer.merging.regimen().weights());
        if (thenRestrict) {
            exchange();
            takeResidual(work.residual(matrix));
            restrict(work.residual(matrix));
        }
    }

    @Override
    public void solveAlone() {
        for (float[] component : x) {
            Aligned.fill(component, 0, matrix.layout.length, 0);
        }
        matrix.paired.store(x, 0, matrix.layout.length, work.scratch[0]);
        smooth(PLAIN_WEIGHTS);
    }

    private void restrict(float[][] residual) {
        requireNonNull(below).restrict(residual);
    }

    /** Brings the ghosts of x up to date. */
    void exchange() {
        RunLayout layout = matrix.layout;
        if (!layout.halo.isEmpty()) {
            layout.halo.copy(x, x, Aligned.FLOAT_HEAD);
            matrix.paired.store(x, layout.firstGhost, layout.firstFixed - layout.firstGhost, work.scratch[0]);
        }
    }

    void takeResidual(float[][] out) {
        work.workers.forEach(matrix.layout.tiles.length, (tile, worker) -> {
            Scratch own = work.scratch[worker];
            matrix.prefetch(tile, x, own);
            for (Run run : matrix.layout.tiles[tile]) {
                matrix.residual(run, rhs, x, out, own);
            }
        });
    }

    private void smooth(float[][] passes) {
        List<Groups> phases = matrix.layout.sweep.phases;
        for (int turn = 0; turn < passes.length * phases.size(); turn++) {
            if (turn > 0) {
                exchange();
            }
            relax(phases.get(turn % phases.size()), passes[turn / phases.size()]);
        }
    }

    private void relax(Groups colours, float[] weights) {
        for (int colour = 0; colour < colours.count(); colour++) {
            int first = colours.start[colour];
            work.workers.forEach(colours.start[colour + 1] - first, (member, worker) -> {
                int tile = colours.members[first + member];
                Scratch own = work.scratch[worker];
                matrix.prefetch(tile, x, own);
                for (float weight : weights) {
                    for (Run run : matrix.layout.tiles[tile]) {
                        matrix.relax(run, weight, rhs, x, own);
                    }
                }
            });
        }
    }
}
