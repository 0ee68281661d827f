package org.crossdiff.internal.scheme;

import org.crossdiff.internal.physics.MassAction;

/**
 * The sizes against which the choice of steps measures each species. A trace counts relative to itself, but neither its
 * birth from nothing nor its fall towards nothing can be followed that way at any cost.
 */
public final class Yardsticks {
    /** A species that rises or falls this many times over within the time of interest is being born, or dying. */
    private static final double FLEETING = 100;

    /** The eliminated species is known only as what the others leave, and is exchanged before it falls to this. */
    private static final double LEAST_FOR_LAST = 0.03;

    private static final double TINY = 0x1p-960;

    private final Forcing forcing;
    private final Ledger ledger;
    private final double volume;
    private final double tolerance;

    /** One step's length, and the measures on either side of it. */
    public record Change(double dt, Census before, Census after) {}

    Yardsticks(Setup setup, Ledger ledger, double volume) {
        forcing = setup.forcing();
        this.ledger = ledger;
        this.volume = volume;
        tolerance = setup.tolerance();
    }

    /** Returns the units of the local error, in a run of length {@code span} whose next output is at {@code output}. */
    public double[] forTimeError(Change change, double span, double output) {
        double[] units = new double[ledger.initial.length];
        for (int i = 0; i < units.length; i++) {
            double before = change.before.peak[i];
            double after = change.after.peak[i];
            double size = peak(change, i);
            if (before == 0 || (ledger.initial[i] == 0 && !multiplies(i))) {
                size = Math.max(size, (after - before) / change.dt * span / FLEETING);
            }
            if (!multiplies(i) && (before - after) / change.dt * output > FLEETING * after) {
                size = Math.max(size, level(i));
            }
            // Twice a trace's size, and 1 from a tenth on.
            units[i] = Math.min(1, size * (2 + 100 * size));
        }
        return complete(units);
    }

    /** Returns each species' unit in the solver, or that of the most there has been of it. */
    public double[] forSettling(Change change) {
        double[] units = new double[ledger.initial.length];
        for (int i = 0; i < units.length; i++) {
            units[i] = Scales.unitFor(Math.max(peak(change, i), multiplies(i) ? 0 : level(i)));
        }
        return complete(units);
    }

    /** Returns the level that each species has fallen from, if it is still falling and under the tolerance times that; else 0. */
    public double[] vanished(Change change) {
        double[] levels = new double[ledger.initial.length];
        for (int i = 0; i < levels.length; i++) {
            double after = change.after.peak[i];
            levels[i] = after <= tolerance * level(i) && after <= 0.9 * change.before.peak[i] ? level(i) : 0;
        }
        return levels;
    }

    /** Returns each species' unit in the solver, unless it has {@link #vanished}. */
    public double[] forSteadiness(Change change) {
        double[] units = vanished(change);
        for (int i = 0; i < units.length; i++) {
            units[i] = Scales.unitFor(Math.max(peak(change, i), units[i]));
        }
        return complete(units);
    }

    private double peak(Change change, int species) {
        double peak = Math.max(change.before.peak[species], change.after.peak[species]);
        for (double value : forcing.fixed[species]) {
            peak = value > peak ? value : peak;
        }
        return peak;
    }

    /** Returns the mean fraction that a species' largest account would make. An intermediate has that of the reactions. */
    private double level(int species) {
        double most = ledger.initial[species];
        for (double[] account : ledger.total) {
            most = Math.max(most, Math.abs(account[species]));
        }
        for (MassAction reaction : forcing.reactions) {
            for (int j = 0; ledger.initial[species] == 0 && j < ledger.initial.length; j++) {
                if (reaction.change()[species] > 0 && reaction.change()[j] < 0) {
                    most = Math.max(most, Math.abs(ledger.total[ledger.reactionAccount()][j]));
                }
            }
        }
        return Math.min(1, most / volume);
    }

    /** Returns whether a species makes more of itself, so that any amount of it may come to matter. */
    private boolean multiplies(int species) {
        for (MassAction reaction : forcing.reactions) {
            if (reaction.order()[species] > 0 && reaction.change()[species] > 0) {
                return true;
            }
        }
        return false;
    }

    private static double[] complete(double[] units) {
        for (int i = 0; i < units.length; i++) {
            units[i] = Math.max(units[i], i == units.length - 1 ? LEAST_FOR_LAST : TINY);
        }
        return units;
    }
}
