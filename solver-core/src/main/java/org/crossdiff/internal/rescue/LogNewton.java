package org.crossdiff.internal.rescue;

import org.crossdiff.internal.layout.Network;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.sparse.ReducedSystem;
import org.crossdiff.internal.sparse.ScaledSolver;

/** One damped Newton iteration in log u at a time: {@link #propose} a change, then {@link #accept} it or not. */
final class LogNewton {
    /** Beyond this dt D/h², the linear solve no longer sees the storage term well enough to keep the masses. */
    private static final double DROWNED_STORAGE = 1e9;

    private static final double EXACT_JACOBIAN_BELOW = 1e-3;

    final LogEquations equations;
    /** The relative change of each fraction that was last proposed. */
    final double[] change;

    final Balance balance;
    final ScaledSolver linear;

    private final TiledNetwork mesh;
    private final Iterate iterate;
    private final double[] logs;
    private final int n;
    private final Damping damping;
    private final ReducedSystem reduced;
    private int iterations;

    LogNewton(TiledNetwork mesh, Iterate iterate, int species, LogFaceFlux[] faces, Workers workers) {
        Network network = mesh.network;
        this.mesh = mesh;
        this.iterate = iterate;
        this.logs = iterate.logs;
        this.n = species;
        this.equations = new LogEquations(mesh, logs, n, faces);
        this.damping = new Damping(mesh, iterate, equations);
        this.balance = new Balance(mesh, logs, n, faces[0]);
        this.change = new double[mesh.cells * n];
        double[] strength =
                equations.system.matrix().sumByBlock(network.from(), network.to(), network.transmissibility());
        this.reduced = new ReducedSystem(equations.system);
        this.linear = new ScaledSolver(reduced.system, reduced.closure, reduced.solution, strength, workers);
    }

    /** Forgets all earlier solves. */
    void reset() {
        iterations = 0;
        linear.reset();
        equations.forecast.forget();
    }

    int iterations() {
        return iterations;
    }

    int linearIterations() {
        return linear.iterations();
    }

    /**
     * Solves for the next change and returns its size: the most that it moves a fraction or a face mean, relative to
     * that species' greatest value. Infinite if there is no usable change.
     *
     * @param reduction the factor by which the linear solve lowers its residual
     */
    double propose(Stage stage, double reduction) {
        iterations++;
        iterate.findLargest();
        equations.assemble(stage);
        damping.apply(stage);
        mesh.tiles.forEach(this::findAmounts);
        mesh.tiles.forEach(reduced::reduce);
        double stiffness = stage.step.dt() * stage.diffusivity * mesh.fastestExchange;
        // Each level has a quarter of the stiffness of the one before, and a smoother alone does well below 40.
        int levels = Math.max(0, Math.getExponent(stiffness / 10) / 2);
        if (!linear.solve(reduction, levels)) {
            return Double.POSITIVE_INFINITY;
        }
        mesh.tiles.forEach((first, end) -> reduced.expand(change, first, end));
        if (stiffness > DROWNED_STORAGE) {
            balance.close(stage, change, Double.MAX_VALUE);
        }
        double size = mesh.tiles.max(this::measure);
        return Double.isNaN(size) ? Double.POSITIVE_INFINITY : size;
    }

    private void findAmounts(int first, int end) {
        for (int cell = first; cell < end; cell++) {
            for (int row = cell * n; row < (cell + 1) * n; row++) {
                reduced.closure.amounts[row] = Logs.visible(logs[row], 0);
            }
            reduced.closure.update(cell);
        }
    }

    private double measure(int first, int end) {
        double largest = 0;
        for (int cell = first; cell < end; cell++) {
            for (int i = 0; i < n; i++) {
                int row = cell * n + i;
                double top = iterate.logLargest(cell, i);
                double size = Math.abs(change[row]);
                double reach = equations.gap(row) + 2;
                double ofMean =
                        Math.min(1, size / (reach * reach)) * Logs.visible(Math.min(0, equations.peak[row] - top), 0);
                largest = Math.max(largest, Math.max(ofMean, size * Logs.visible(logs[row] - top, 0)));
            }
        }
        return largest;
    }

    /** Keeps a share of the change that was last proposed. */
    void shorten(double share) {
        for (int row = 0; row < change.length; row++) {
            change[row] *= share;
        }
    }

    /** Applies the change that was last proposed, which had the given size. */
    void accept(Stage stage, double size) {
        if (size > EXACT_JACOBIAN_BELOW && stage.hasDrag) {
            equations.forecast.update(stage, change);
        } else {
            equations.forecast.forget();
        }
        mesh.tiles.forEach((first, end) -> {
            for (int cell = first; cell < end; cell++) {
                for (int row = cell * n; row < (cell + 1) * n; row++) {
                    if (!iterate.isAbsent(row)) {
                        double step = LogStep.of(change[row], equations.direct[row], equations.gap(row) + 2);
                        logs[row] = Math.max(Logs.DEEPEST, Math.min(1, logs[row] + step));
                    }
                }
                iterate.normalise(cell);
            }
        });
    }
}
