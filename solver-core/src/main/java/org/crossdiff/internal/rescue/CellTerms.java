package org.crossdiff.internal.rescue;

import java.util.Arrays;
import org.crossdiff.internal.physics.MassAction;

/**
 * The terms of a cell's equations that involve no face: storage, given fluxes and reactions, as amounts per time. One
 * thread's scratch space.
 */
final class CellTerms {
    /** What the terms take from the cell. */
    final double[] loss;
    /** The derivatives of {@link #loss} by the cell's log u, row-major. */
    final double[] slope;

    /** The part of the slope's diagonal that storage and consumption make. */
    final double[] direct;

    private final Stage stage;
    private final double[] volume;
    private final int n;
    private final MassAction[] reactions;
    private final double[] logSpeed;
    private final double[] speed;

    CellTerms(Stage stage, double[] volume) {
        this.stage = stage;
        this.volume = volume;
        this.n = stage.species;
        this.reactions = stage.step.reactions().toArray(new MassAction[0]);
        this.logSpeed = new double[reactions.length];
        this.speed = new double[reactions.length];
        this.loss = new double[n];
        this.direct = new double[n];
        this.slope = new double[n * n];
    }

    /** Raises each of the exponents from {@code at} on to that of the species' largest term in the cell. */
    void cover(double[] logs, int cell, int[] exponent, int at) {
        double storage = volume[cell] / stage.step.dt();
        int storageExponent = Math.getExponent(storage);
        findSpeeds(logs, cell);
        for (int i = 0; i < n; i++) {
            int largest = storageExponent + Math.max(Logs.exponent(logs[cell * n + i]), exponentOf(previous(i, cell)));
            largest = Math.max(largest, exponentOf(supply(i, cell)));
            for (int r = 0; r < reactions.length; r++) {
                if (reactions[r].change()[i] != 0) {
                    largest = Math.max(largest, Logs.exponent(logSpeed[r]));
                }
            }
            exponent[at + i] = Math.max(exponent[at + i], largest);
        }
    }

    private static int exponentOf(double value) {
        return value == 0 ? Logs.exponent(Logs.ZERO) : Math.getExponent(value);
    }

    /** Evaluates the terms, each species' divided by 2 to its exponent from {@code at} on. */
    void evaluate(double[] logs, int cell, int[] exponent, int at) {
        double storage = volume[cell] / stage.step.dt();
        int storageExponent = Math.getExponent(storage);
        double mantissa = Logs.scale(storage, -storageExponent);
        Arrays.fill(slope, 0);
        findSpeeds(logs, cell);
        for (int i = 0; i < n; i++) {
            int unit = exponent[at + i];
            double held = mantissa * Logs.visible(logs[cell * n + i], unit - storageExponent);
            double before = mantissa * Logs.scale(previous(i, cell), storageExponent - unit);
            slope[i * n + i] = held;
            direct[i] = held;
            loss[i] = (held - before) - Logs.scale(supply(i, cell), -unit) - made(i, unit);
        }
    }

    private void findSpeeds(double[] logs, int cell) {
        for (int r = 0; r < reactions.length; r++) {
            double sum = Logs.log(volume[cell]) + Math.min(stage.logRateCap, Logs.log(reactions[r].rate()[cell]));
            for (int j = 0; j < n; j++) {
                sum += reactions[r].order()[j] * logs[cell * n + j];
            }
            logSpeed[r] = sum;
            speed[r] = Logs.visible(sum, Logs.exponent(sum));
        }
    }

    /**
     * Sums the reactions' yields of one species, and puts their derivatives in the slope. Fast opposed reactions nearly
     * cancel, so the sum carries its rounding errors along: they would otherwise create and destroy matter.
     */
    private double made(int i, int unit) {
        double sum = 0;
        double error = 0;
        for (int r = 0; r < reactions.length; r++) {
            int change = reactions[r].change()[i];
            if (change != 0) {
                double scaled = scaledSpeed(r, unit);
                double yield = change * scaled;
                double next = sum + yield;
                double taken = next - sum;
                error += (sum - (next - taken)) + (yield - taken) + Math.fma(change, scaled, -yield);
                sum = next;
                for (int j = 0; j < n; j++) {
                    slope[i * n + j] -= yield * reactions[r].order()[j];
                }
                direct[i] += Math.max(0, -yield * reactions[r].order()[i]);
            }
        }
        return sum + error;
    }

    /**
     * Takes out of a cell's diagonal block a share of each reaction's derivative by a species that it multiplies, as far
     * as that species still has to grow. Newton's method would else head for the negative root of the growth law.
     */
    void restrainGrowth(double[] logs, int cell, int[] exponent, double[] gain, double[] values, int block) {
        findSpeeds(logs, cell);
        for (int r = 0; r < reactions.length; r++) {
            int[] change = reactions[r].change();
            for (int j = 0; j < n; j++) {
                int order = reactions[r].order()[j];
                if (order > 0 && change[j] >= 0 && gain[cell * n + j] > 0 && logSpeed[r] > Logs.ZERO / 2 && (change[j] > 0 || 0 > 0)) {
                    double share = Math.min(1, 2 * gain[cell * n + j] / scaledSpeed(r, exponent[cell * n + j]));
                    for (int i = 0; i < n; i++) {
                        if (change[i] != 0) {
                            values[block + i * n + j] += share * order * change[i] * scaledSpeed(r, exponent[cell * n + i]);
                        }
                    }
                }
            }
        }
    }

    private double scaledSpeed(int r, int unit) {
        return Logs.scale(speed[r], Logs.exponent(logSpeed[r]) - unit);
    }

    private double previous(int i, int cell) {
        return stage.step.previous()[i][cell];
    }

    private double supply(int i, int cell) {
        return stage.step.supply().length == 0 ? 0 : stage.supplyShare * stage.step.supply()[i][cell];
    }
}
