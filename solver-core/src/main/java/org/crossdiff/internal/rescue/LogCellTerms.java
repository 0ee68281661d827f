package org.crossdiff.internal.rescue;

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
    private static final int NO_EXPONENT = Logs.exponent(Logs.ZERO);

    private final Iterate iterate;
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
        this.iterate = iterate;
    }

    /** Raises each of the exponents from {@code at} on to that of the species' largest term in the cell. */
    void cover(int cell, int[] exponent, int at) {
        int storage = Math.getExponent(volume[cell] / stage.step.dt());
        for (int i = 0; i < n; i++) {
            int largest = storage + Math.max(Logs.exponent(logs[cell * m + i]), exponentOf(previous(i, cell)));
            exponent[at + i] = Math.max(exponent[at + i], Math.max(largest, exponentOf(supply(i, cell))));
        }
        kinetics.evaluate(cell);
        for (int r = 0; r < reactions.length; r++) {
            for (int i = 0; i < n; i++) {
                exponent[at + i] = reactions[r].change()[i] == 0
                        ? exponent[at + i]
                        : Math.max(exponent[at + i], kinetics.exponent(r));
            }
        }
    }

    private static int exponentOf(double value) {
        return value == 0 ? NO_EXPONENT : Math.getExponent(value);
    }

    /**
     * Evaluates the terms, each row's divided by 2 to its exponent. The first three arrays hold the rows from {@code at} on.
     *
     * @param gain gets what the terms bring to the cell
     * @param direct gets the part of the slopes' diagonal that storage and consumption make
     * @param slopes has the derivatives of the loss by the cell's log u added, row-major from {@code block} on
     */
    void evaluate(int cell, int[] exponent, double[] gain, double[] direct, int at, double[] slopes, int block) {
        double storage = volume[cell] / stage.step.dt();
        int storageExponent = Math.getExponent(storage);
        double mantissa = Logs.scale(storage, -storageExponent);
        for (int i = 0; i < n; i++) {
            int unit = exponent[at + i];
            double held = mantissa * iterate.scaled(cell * m + i, storageExponent - unit);
            double before = mantissa * Logs.scale(previous(i, cell), storageExponent - unit);
            double supplied = supply(i, cell);
            slopes[block + i * m + i] += held;
            direct[at + i] = held;
            gain[at + i] = (supplied == 0 ? 0 : Logs.scale(supplied, -unit)) - (held - before);
        }
        if (m > n) {
            double stored = storesPressure ? Logs.scale(storage, -exponent[at + n]) : 0;
            gain[at + n] = stored * (logs[cell * m + n] - previous(n, cell));
            for (int i = 0; i < n; i++) {
                gain[at + n] -= Logs.scale(supply(i, cell), -exponent[at + n]);
            }
            direct[at + n] = 0;
            slopes[block + n * m + n] -= stored;
        }
        kinetics.evaluate(cell);
        for (int i = 0; reactions.length > 0 && i < m; i++) {
            gain[at + i] += made(i, exponent[at + i]);
            direct[at + i] += differentiate(i, exponent[at + i], slopes, block + i * m);
        }
    }

    private int change(int r, int row) {
        return row < n ? reactions[r].change()[row] : -reactions[r].netChange();
    }

    /**
     * Sums the reactions' yields of one row. Fast opposed reactions nearly cancel, so the sum carries its rounding errors along:
     * they would otherwise create and destroy matter.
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
            }
        }
        return sum + error;
    }

    /** Adds the derivatives of what the reactions take to a row of slopes, and returns the part that consumption makes of its own. */
    private double differentiate(int i, int unit, double[] slopes, int row) {
        double consumption = 0;
        for (int r = 0; r < reactions.length; r++) {
            int change = change(r, i);
            if (change != 0) {
                for (int j = 0; j < n; j++) {
                    slopes[row + j] -= change * kinetics.slopeOver(r, j, unit);
                }
                consumption += i < n ? Math.max(0, -change * kinetics.slopeOver(r, i, unit)) : 0;
            }
        }
        return consumption;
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
