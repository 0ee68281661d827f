package org.crossdiff.internal.scheme;

import java.util.Arrays;
import org.crossdiff.internal.forcing.Forcing;
import org.crossdiff.internal.physics.MassAction;
import org.crossdiff.internal.problem.Unknowns;
import org.crossdiff.model.InvalidInputException;

/**
 * The sizes against which the choice of steps measures each species. A trace counts relative to itself, but neither its
 * birth from nothing nor its fall towards nothing can be followed that way at any cost.
 */
public final class Yardsticks {
    /** A species that would decay e to this power by the next output is dying, not a trace to follow. */
    private static final double DYING = 35;

    /** The share of what a rising species is yet to reach that it is measured against. */
    private static final double OF_WHAT_IS_TO_COME = 0.25;

    private static final double OUTGROWN = 1e3;

    private final Unknowns unknowns;
    private final Forcing forcing;
    private final Ledger ledger;
    private final double volume;
    private final double tolerance;
    private final boolean clips;
    private final Reach reach;
    private double[] outlook = new double[0];
    private double outlookEnd;

    /** One step's length, and the measures on either side of it. */
    public record Change(double dt, Census before, Census after) {}

    Yardsticks(Setup setup, Ledger ledger, double volume) {
        unknowns = setup.unknowns();
        forcing = setup.forcing();
        this.ledger = ledger;
        this.volume = volume;
        tolerance = setup.tolerance();
        clips = setup.clips();
        reach = new Reach(setup);
    }

    /** Finds about the most that each species can be given up to a time. It moves the forcing. */
    public void lookAhead(double end) {
        if (end == outlookEnd) {
            return;
        }
        outlookEnd = end;
        outlook = Arrays.stream(ledger.initial).map(mass -> mass / volume).toArray();
        double[] rates;
        try {
            rates = forcing.survey(end);
        } catch (InvalidInputException later) {
            // The step that meets the fault will report it.
            return;
        }
        for (int i = 0; i < outlook.length; i++) {
            outlook[i] = Math.max(forcing.mostFixed(i), outlook[i] + end * forcing.inflow(i) / volume);
        }
        boolean[] all = new boolean[outlook.length];
        Arrays.fill(all, true);
        reach.byReactions(outlook, all, r -> end * rates[r]);
    }

    /** Returns the units of the local error of a step to {@code time}, with the next output at {@code output}. */
    public double[] forTimeError(Change change, double time, double output) {
        double[] units = new double[unknowns.species()];
        for (int i = 0; i < units.length; i++) {
            double before = change.before.peak[i];
            double after = change.after.peak[i];
            double size = peak(change, i);
            if (after > before && (before == 0 || !multiplies(i))) {
                // As if it went on rising like a power of the time.
                double power = StrictMath.log(after / before) / -StrictMath.log1p(-change.dt / time);
                // The first step has no power to go by, if it far outgrows a trace.
                boolean isBorn = before == 0 || (change.dt >= time && after > OUTGROWN * before);
                double later = !isBorn ? after * StrictMath.pow(outlookEnd / time, power) : 1;
                size = Math.max(size, OF_WHAT_IS_TO_COME * Math.min(outlook[i], later));
            }
            if (!multiplies(i) && (before - after) / change.dt * output > DYING * after) {
                size = Math.max(size, level(i));
            }
            // Twice a trace's size, and 1 from a tenth on. A floor on the fractions leaves no trace to follow.
            units[i] = clips ? 1 : Math.min(1, size * (2 + 100 * size));
        }
        return unknowns.measurable(units);
    }

    /** Returns each species' unit in the solver, or that of the most there has been of it. */
    public double[] forSettling(Change change) {
        double[] units = new double[unknowns.species()];
        for (int i = 0; i < units.length; i++) {
            boolean mayTakeOff = multiplies(i) && change.after.peak[i] >= change.before.peak[i];
            units[i] = clips ? 1 : Unknowns.unitFor(Math.max(peak(change, i), mayTakeOff ? 0 : level(i)));
        }
        return unknowns.measurable(units);
    }

    /** Returns the level that each species has fallen from, if no boundary holds it up and it is still falling and under the tolerance times that; else 0. */
    public double[] vanished(Change change) {
        double[] levels = new double[unknowns.species()];
        for (int i = 0; i < levels.length; i++) {
            double after = change.after.peak[i];
            boolean held = forcing.mostFixed(i) > 0;
            levels[i] = !held && after <= tolerance * level(i) && after <= 0.9 * change.before.peak[i] ? level(i) : 0;
        }
        return levels;
    }

    /** Returns each species' unit in the solver, unless it has {@link #vanished}. */
    public double[] forSteadiness(Change change) {
        double[] units = vanished(change);
        for (int i = 0; i < units.length; i++) {
            units[i] = clips ? 1 : Unknowns.unitFor(Math.max(peak(change, i), units[i]));
        }
        return unknowns.measurable(units);
    }

    private double peak(Change change, int species) {
        return Math.max(forcing.mostFixed(species), Math.max(change.before.peak[species], change.after.peak[species]));
    }

    /** Returns the mean fraction that a species' largest account would make. An intermediate has that of the reactions. */
    private double level(int species) {
        double most = ledger.initial[species];
        for (double[] account : ledger.total) {
            most = Math.max(most, Math.abs(account[species]));
        }
        for (MassAction reaction : forcing.allReactions()) {
            if (ledger.initial[species] != 0 || reaction.change()[species] <= 0) {
                continue;
            }
            for (int j = 0; j < unknowns.species(); j++) {
                if (reaction.change()[j] < 0) {
                    most = Math.max(most, Math.abs(ledger.total[ledger.reactionAccount()][j]));
                }
            }
        }
        return Math.min(1, most / volume);
    }

    /** Returns whether a species makes more of itself, so that any amount of it may come to matter. */
    private boolean multiplies(int species) {
        return Sensitivity.multiplyingOrder(forcing.allReactions(), species) > 0;
    }
}
