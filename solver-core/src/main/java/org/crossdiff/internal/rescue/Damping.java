package org.crossdiff.internal.rescue;

import java.util.Arrays;
import org.crossdiff.internal.sparse.BlockMatrix;
import org.crossdiff.internal.sparse.ScaledSystem;

/**
 * Makes Newton's system safe far from the solution. Where a species drifts into a cell that holds little of it, more
 * of it there draws in more, so the exact Jacobian points the wrong way. The diagonal is raised in proportion to the
 * residual, which mends that and leaves the solution, and the quadratic convergence to it, as they are.
 */
final class Damping {
    /** A row this far below its species' greatest value, in logarithms, cannot change any digit of the answer. */
    private static final double NEGLIGIBLE = 46;
    /** Keeps the matrix regular when storage is below the round-off of the other terms; see {@link Balance}. */
    private static final double ROUND_OFF = 2e-15;
    /** Keeps the matrix regular where every term of a diagonal entry has underflowed. */
    private static final double LEAST_DIAGONAL = 1e-60;

    /** Residual over gap, times this, outweighs the wrong-signed derivative of an inflow. */
    private static final double RISE_DAMPING = 2;

    private static final double FALL_DAMPING = 0.5;
    /** Storage for all species of a cell, per amount of imbalance; it keeps the changes at a steep front in bounds. */
    private static final double CELL_DAMPING = 0.5;

    private final TiledNetwork mesh;
    private final Iterate iterate;
    private final LogEquations equations;
    private final ScaledSystem system;
    private final BlockMatrix matrix;
    private final int n;
    private final int m;
    private final Stage stage;
    private final LogCellTerms terms;
    private final double[] transported;

    /** For one tile, whose rows the system holds. */
    Damping(TiledNetwork mesh, Iterate iterate, LogEquations equations, Stage stage, ScaledSystem system) {
        this.mesh = mesh;
        this.iterate = iterate;
        this.equations = equations;
        this.stage = stage;
        this.system = system;
        matrix = system.matrix();
        n = iterate.unknowns.species();
        m = matrix.blockSize();
        terms = new LogCellTerms(stage, mesh, iterate);
        transported = new double[n];
    }

    /** Damps and weighs the assembled rows, and turns {@link LogEquations#direct} into a share of the diagonal. */
    void apply(int first, int end) {
        for (int cell = first; cell < end; cell++) {
            apply(cell);
        }
    }

    private void apply(int cell) {
        int block = matrix.diagonalOffset(cell);
        if (!stage.step.reactions().isEmpty()) {
            terms.restrainGrowth(cell, system);
        }
        int capacity = Math.getExponent(mesh.capacity(cell, stage));
        double storage = CELL_DAMPING * Logs.lesser(findTransported(cell, capacity), equations.traffic[cell]);
        for (int i = 0; i < n; i++) {
            int row = cell * m + i;
            double level = (equations.exponent[row] - capacity) * Logs.LN2 - iterate.logLargest(cell, i);
            system.weight()[row] = Logs.roughly(Logs.greater(-NEGLIGIBLE, Logs.lesser(0, level)), 0);
            if (iterate.isAbsent(row) || (level < -NEGLIGIBLE && !(equations.gain[row] > 0))) {
                freeze(cell, i);
                continue;
            }
            if (mesh.network.volume()[cell] == 0) {
                restrainPileUp(row, block + i * m + i);
            }
            raiseDiagonal(row, block + i * m + i, transported[i], storage);
        }
        if (m > n) {
            system.weight()[cell * m + n] = 1;
        }
    }

    /**
     * Finds the part of each scaled residual that transport has to remove, and returns their unscaled total. A fast
     * reaction's residual is large, but the slightest change removes it.
     */
    private double findTransported(int cell, int capacity) {
        double total = 0;
        for (int i = 0; i < n; i++) {
            int row = cell * m + i;
            int stiffness = Math.max(0, system.exponent()[row] - capacity - Logs.exponent(equations.peak[row]));
            transported[i] = Logs.scale(system.rightSide()[row], -stiffness);
            total += Math.abs(Logs.scale(transported[i], system.exponent()[row]));
        }
        return total;
    }

    private void raiseDiagonal(int row, int entry, double gain, double storage) {
        double gap = equations.gap(row);
        double restraint = (gain > 0 ? RISE_DAMPING : -FALL_DAMPING) * gain * gap / (gap * gap + 4);
        int twos = Math.getExponent(storage);
        double stored = storage == 0
                ? 0
                : Logs.scale(storage, -twos) * Logs.roughly(iterate.logs[row], equations.exponent[row] - twos);
        double[] values = matrix.values();
        values[entry] += Logs.lesser(2 * equations.drift[row], restraint)
                + stored
                + ROUND_OFF * Math.abs(values[entry])
                + LEAST_DIAGONAL;
        equations.direct[row] = Logs.lesser(1, (equations.direct[row] + stored) / Math.abs(values[entry]));
    }

    /** A point stores nothing, and what drifts against it grows with what it holds; so its row is taken per amount held. */
    private void restrainPileUp(int row, int entry) {
        matrix.values()[entry] += Math.min(Math.max(0, system.rightSide()[row]), equations.drift[row]);
    }

    private void freeze(int cell, int i) {
        double[] values = matrix.values();
        for (int at = matrix.rowOffset(cell) + i * m; at < matrix.rowOffset(cell + 1); at += m * m) {
            Arrays.fill(values, at, at + m, 0);
        }
        values[matrix.diagonalOffset(cell) + i * m + i] = 1;
        system.rightSide()[cell * m + i] = 0;
        equations.direct[cell * m + i] = 1;
    }
}
