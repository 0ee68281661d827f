package org.crossdiff.internal.rescue;

import java.util.Arrays;
import org.crossdiff.internal.layout.Network;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.sparse.BlockMatrix;
import org.crossdiff.internal.sparse.ReducedSystem;
import org.crossdiff.internal.sparse.ScaledSolver;

/** One damped Newton iteration in log u at a time: {@link #propose} a change, then {@link #accept} it or not. */
final class LogNewton {
    /** Beyond this dt D/h², the linear solve no longer sees the storage term well enough to keep the masses. */
    private static final double DROWNED_STORAGE = 1e9;

    private static final double EXACT_JACOBIAN_BELOW = 1e-3;
    /** A flow reaches everywhere. */
    private static final int ALL_LEVELS = 30;
    /** Beyond this change of the pressure, in its unit, the species' changes are worthless; it then goes alone. */
    private static final double LEADING_PRESSURE = 2;

    private static final double DEEPEST_REDUCTION = 1e-9;
    private static final double LEAST_SHARE_OF_PRESSURE = 0.1;

    final LogEquations equations;
    /** The relative change of each fraction, and the change of any pressure, that was last proposed. */
    final double[] change;

    final Balance balance;
    final ScaledSolver linear;

    private final TiledNetwork mesh;
    private final Iterate iterate;
    private final double[] logs;
    private final int n;
    private final int m;
    private final double conductivity;

    private final ReducedSystem reduced;
    private int iterations;

    /** The last changes in a row that were too large in the pressure. */
    private int leads;

    LogNewton(TiledNetwork mesh, Iterate iterate, Passage passage, LogFaceFlux[] faces, Workers workers) {
        Network network = mesh.network;
        this.mesh = mesh;
        this.iterate = iterate;
        this.logs = iterate.logs;
        n = iterate.unknowns.species();
        m = iterate.unknowns.stateRows();
        conductivity = passage.flow().mostConductivity(passage.friction());
        BlockMatrix matrix = new BlockMatrix(mesh.cells, network.from(), network.to(), m - 1);
        this.reduced = new ReducedSystem(matrix, iterate.amounts);
        this.equations = new LogEquations(mesh, iterate, passage, faces, matrix);
        this.balance = new Balance(mesh, iterate, equations.openings.opened, faces[0], workers);
        this.change = new double[mesh.cells * m];
        double[] strength = matrix.sumByBlock(network.from(), network.to(), network.transmissibility());
        this.linear = new ScaledSolver(reduced.system, reduced.closure, reduced.solution, strength, workers);
    }

    /** Forgets all earlier solves. */
    void reset() {
        iterations = 0;
        leads = 0;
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
        mesh.tiles.forEach(this::updateClosure);
        equations.assemble(stage, (rows, first, end) -> {
            new Damping(mesh, iterate, equations, stage, rows).apply(first, end);
            reduced.reduce(rows, first, end);
        });
        double stiffness = stage.step.dt() * stage.diffusivity * mesh.fastestExchange;
        // Each level has a quarter of the stiffness of the one before, and a smoother alone does well below 20.
        int levels = iterate.unknowns.carrier().flows() ? ALL_LEVELS : Math.max(0, Math.getExponent(stiffness / 5) / 2);
        // What an error of the pressure drives would otherwise hide the species' own residuals.
        double wanted = m > n
                ? Math.max(DEEPEST_REDUCTION, reduction / Math.max(1, conductivity * iterate.pressureUnit()))
                : reduction;
        if (!linear.solve(wanted, levels)) {
            return Double.POSITIVE_INFINITY;
        }
        mesh.tiles.forEach((first, end) -> reduced.expand(change, first, end));
        if (stiffness > DROWNED_STORAGE) {
            balance.close(stage, change, Double.MAX_VALUE);
        }
        double lead = m > n ? mesh.tiles.max(this::measurePressure) : 0;
        leads = lead > LEADING_PRESSURE ? leads + 1 : 0;
        if (leads > 0) {
            // Fractions that never follow can ask the pressure for a flow that it cannot give.
            if (leads % 2 == 0) {
                shorten(LEADING_PRESSURE / lead);
            } else {
                mesh.tiles.forEach(this::keepFractions);
            }
            return LEADING_PRESSURE;
        }
        double size = mesh.tiles.max((first, end) -> measure(stage, first, end));
        return Double.isNaN(size) ? Double.POSITIVE_INFINITY : size;
    }

    private void updateClosure(int first, int end) {
        for (int cell = first; cell < end; cell++) {
            reduced.closure.update(cell);
        }
    }

    private double measure(Stage stage, int first, int end) {
        // Without drag no flux has a mean, and the values far upstream of a front are known only roughly.
        boolean meansMatter = stage.hasDrag || !iterate.unknowns.carrier().flows();
        double largest = m > n ? measurePressure(first, end) : 0;
        for (int i = 0; i < n; i++) {
            for (int cell = first; cell < end; cell++) {
                int row = cell * m + i;
                double top = iterate.logLargest(cell, i);
                double size = Math.abs(change[row]);
                double ofPeak = Logs.roughly(Logs.lesser(0, equations.peak[row] - top), 0);
                // Neither measure can exceed this, which few rows reach.
                if (!(size * ofPeak <= largest)) {
                    double reach = equations.gap(row) + 2;
                    double ofMean = meansMatter ? Math.min(1, size / (reach * reach)) * ofPeak : 0;
                    largest = Math.max(largest, Math.max(ofMean, size * Logs.roughly(logs[row] - top, 0)));
                }
            }
        }
        return largest;
    }

    private double measurePressure(int first, int end) {
        double largest = 0;
        for (int cell = first; cell < end; cell++) {
            largest = Math.max(largest, Math.abs(change[cell * m + n]));
        }
        return largest / iterate.pressureUnit();
    }

    private void keepFractions(int first, int end) {
        for (int cell = first; cell < end; cell++) {
            Arrays.fill(change, cell * m, cell * m + n, 0);
        }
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
                double ceiling = m > n ? movePressure(cell) : 1;
                for (int row = cell * m; row < cell * m + n; row++) {
                    if (!iterate.isAbsent(row)) {
                        double step = LogStep.of(change[row], equations.direct[row], equations.gap(row) + 2);
                        logs[row] = Logs.greater(Logs.DEEPEST, Logs.lesser(ceiling, logs[row] + step));
                    }
                }
                iterate.normalise(cell);
            }
        });
    }

    /** Returns the most that a logarithm of the cell may now be. */
    private double movePressure(int cell) {
        double least = iterate.unknowns.isCompressible()
                ? LEAST_SHARE_OF_PRESSURE * iterate.total(cell) - 1
                : Double.NEGATIVE_INFINITY;
        logs[cell * m + n] = Math.max(least, logs[cell * m + n] + change[cell * m + n]);
        return 1 + Math.max(0, Logs.log(iterate.total(cell)));
    }
}
