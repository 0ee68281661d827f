package org.crossdiff.internal.rescue;

import java.util.Arrays;
import org.crossdiff.internal.physics.CellBalance;
import org.crossdiff.internal.physics.MassAction;
import org.crossdiff.internal.sparse.ScaledSystem;

/**
 * The terms of a cell's equations that involve no face, for one thread: {@link CellBalance}'s gain less what reactions
 * make, over dt and over the row's power of two. They are not traced from it, since u, a speed and the row's unit may
 * each be out of range where their quotient is not: every term takes its own exponent before it is added, and speeds
 * come from {@link MassAction#logSpeed}. By log u, a term's derivative is the term times its order, plus what a law adds.
 *
 * <p>The row of a pressure is minus the balance of all species, so that a cell's rows sum to zero as they do without one.
 */
final class LogCellTerms {
    /** What the terms take from the cell. */
    final double[] loss;
    /** The derivatives of {@link #loss} by the cell's log u, row-major. */
    final double[] slope;

    /** The part of the slope's diagonal that storage and consumption make. */
    final double[] direct;

    private final Stage stage;
    private final double[] volume;
    private final double[] logs;
    private final int n;
    private final int m;
    private final boolean storesPressure;
    private final MassAction[] reactions;
    private final Kinetics kinetics;

    LogCellTerms(Stage stage, TiledNetwork mesh, Iterate iterate) {
        this.stage = stage;
        this.volume = mesh.network.volume();
        this.logs = iterate.logs;
        m = stage.rows;
        storesPressure = iterate.unknowns.isCompressible();
        this.n = stage.species;
        this.kinetics = new Kinetics(stage, mesh, iterate);
        this.reactions = kinetics.reactions;
        this.loss = new double[m];
        this.direct = new double[m];
        this.slope = new double[m * m];
    }

    /** Raises each of the exponents from {@code at} on to that of the species' largest term in the cell. */
    void cover(int cell, int[] exponent, int at) {
        double storage = volume[cell] / stage.step.dt();
        int storageExponent = Math.getExponent(storage);
        kinetics.evaluate(cell);
        for (int i = 0; i < n; i++) {
            int largest = storageExponent + Math.max(Logs.exponent(logs[cell * m + i]), exponentOf(previous(i, cell)));
            largest = Math.max(largest, exponentOf(supply(i, cell)));
            for (int r = 0; r < reactions.length; r++) {
                if (reactions[r].change()[i] != 0) {
                    largest = Math.max(largest, kinetics.exponent(r));
                }
            }
            exponent[at + i] = Math.max(exponent[at + i], largest);
        }
    }

    private static int exponentOf(double value) {
        return value == 0 ? Logs.exponent(Logs.ZERO) : Math.getExponent(value);
    }

    /** Evaluates the terms, each species' divided by 2 to its exponent from {@code at} on. */
    void evaluate(int cell, int[] exponent, int at) {
        double storage = volume[cell] / stage.step.dt();
        int storageExponent = Math.getExponent(storage);
        double mantissa = Logs.scale(storage, -storageExponent);
        Arrays.fill(slope, 0);
        kinetics.evaluate(cell);
        for (int i = 0; i < n; i++) {
            int unit = exponent[at + i];
            double held = mantissa * Logs.visible(logs[cell * m + i], unit - storageExponent);
            double before = mantissa * Logs.scale(previous(i, cell), storageExponent - unit);
            slope[i * m + i] = held;
            direct[i] = held;
            double gain = (held - before) - Logs.scale(supply(i, cell), -unit);
            loss[i] = gain - made(i, unit);
        }
        if (m > n) {
            evaluateTotal(cell, storage, exponent[at + n]);
        }
    }

    private void evaluateTotal(int cell, double storage, int unit) {
        double stored = storesPressure ? Logs.scale(storage, -unit) : 0;
        double gain = stored * (logs[cell * m + n] - previous(n, cell));
        for (int i = 0; i < n; i++) {
            gain -= Logs.scale(supply(i, cell), -unit);
        }
        slope[n * m + n] = -stored;
        loss[n] = -gain - made(n, unit);
    }

    private int change(int r, int row) {
        return row < n ? reactions[r].change()[row] : -reactions[r].netChange();
    }

    /**
     * Sums the reactions' yields of one species, and puts their derivatives in the slope. Fast opposed reactions nearly
     * cancel, so the sum carries its rounding errors along: they would otherwise create and destroy matter.
     */
    private double made(int i, int unit) {
        double sum = 0;
        double error = 0;
        for (int r = 0; r < reactions.length; r++) {
            int change = change(r, i);
            if (change != 0) {
                double scaled = kinetics.speedOver(r, unit);
                double term = change * scaled;
                double next = sum + term;
                double taken = next - sum;
                error += (sum - (next - taken)) + (term - taken) + Math.fma(change, scaled, -term);
                sum = next;
                for (int j = 0; j < n; j++) {
                    slope[i * m + j] -= change * kinetics.slopeOver(r, j, unit);
                }
                direct[i] += i < n ? Math.max(0, -change * kinetics.slopeOver(r, i, unit)) : 0;
            }
        }
        return sum + error;
    }

    /**
     * Takes out of a cell's diagonal block a share of each reaction's derivative by a reactant that it does not use up,
     * as far as that reactant still has to grow. Newton's method would else head for the negative root of a growth law.
     */
    void restrainGrowth(int cell, ScaledSystem system) {
        kinetics.evaluate(cell);
        for (int r = 0; r < reactions.length; r++) {
            for (int j = 0; j < n; j++) {
                double gain = system.rightSide()[cell * m + j];
                if (reactions[r].order()[j] > 0 && reactions[r].change()[j] >= 0 && gain > 0) {
                    double speed = kinetics.speedOver(r, system.exponent()[cell * m + j]);
                    removeDerivative(cell, r, j, Math.min(1, 2 * gain / speed), system);
                }
            }
        }
    }

    private void removeDerivative(int cell, int r, int j, double share, ScaledSystem system) {
        for (int i = 0; i < m; i++) {
            int change = change(r, i);
            if (change != 0) {
                double made = change * kinetics.speedOver(r, system.exponent()[cell * m + i]);
                system.matrix().add(cell, cell, i, j, share * reactions[r].order()[j] * made);
            }
        }
    }

    private double previous(int i, int cell) {
        return stage.step.previous()[i][cell];
    }

    private double supply(int i, int cell) {
        return stage.step.supply().length == 0
                ? 0
                : stage.supplyShare * stage.step.supply()[i][cell];
    }
}
