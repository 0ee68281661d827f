package org.crossdiff.internal.scheme;

import java.util.Arrays;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.problem.Unknowns;

/** Chooses for one step the unit in which each species is solved, near its greatest present value. */
final class Scales {
    /** A species whose peak is under 1/HEADROOM is solved relative to HEADROOM times that peak. */
    private static final double HEADROOM = 16;

    /** How much too large a unit may turn out to be before the solve goes on in a smaller one. */
    private static final double SLACK = 4;

    private static final double SMALLEST = 0x1p-1000;

    private final Unknowns unknowns;
    private final double dt;
    private final Reach reach;

    /** By species, the greatest fixed fraction, or a level below which it need not be resolved. */
    private final double[] floor;

    /** No species is resolved below its {@code enough}. */
    Scales(Setup setup, Reach reach, double dt, double[] enough) {
        unknowns = setup.species().unknowns();
        this.reach = reach;
        this.dt = dt;
        floor = new double[enough.length];
        Arrays.setAll(floor, i -> Math.max(enough[i], setup.forcing().mostFixed(i)));
    }

    static double unitFor(double peak) {
        return Layout.powerOfTwo(Math.max(SMALLEST, Math.min(1, HEADROOM * peak)));
    }

    /** Returns the units that suit both of two states. */
    static double[] units(Census first, Census second) {
        double[] units = new double[first.peak.length];
        Arrays.setAll(units, i -> unitFor(Math.max(first.peak[i], second.peak[i])));
        return units;
    }

    /** Expects each species near its peak before the step or, if it is absent or all may {@code rise}, near the most that it can be given. */
    double[] expected(Census before, boolean rise) {
        double[] level = new double[floor.length];
        boolean[] open = new boolean[floor.length];
        boolean anyOpen = false;
        for (int i = 0; i < level.length; i++) {
            level[i] = Math.max(before.peak[i], floor[i]);
            open[i] = HEADROOM * level[i] < 1 && (rise || level[i] == 0);
            anyOpen |= open[i];
        }
        if (anyOpen) {
            reach.byInflow(level, open, dt);
            reach.byReactions(level, open, dt);
        }
        double least = 1;
        for (double value : level) {
            least = value > 0 ? Math.min(least, value) : least;
        }
        double[] units = new double[level.length];
        for (int i = 0; i < level.length; i++) {
            units[i] = unitFor(level[i] > 0 ? level[i] : least);
        }
        return units;
    }

    /** Returns the units, with those lowered that a solution has shown to be too large. */
    double[] lowered(double[] units, Census after) {
        double[] lowered = units.clone();
        for (int i = 0; i < unknowns.balanced(); i++) {
            double unit = unitFor(Math.max(after.peak[i], floor[i]));
            if (after.peak[i] > 0 && SLACK * unit < units[i]) {
                lowered[i] = unit;
            }
        }
        return lowered;
    }

    /** Returns a species to eliminate instead of the last, if that has too little left to take up the others' errors; or -1. */
    static int betterLast(Census after) {
        int last = after.peak.length - 1;
        int heaviest = 0;
        for (int i = 1; i < last; i++) {
            heaviest = after.mass[i] > after.mass[heaviest] ? i : heaviest;
        }
        boolean scarce = SLACK * HEADROOM * after.peak[last] < 1;
        return scarce && after.mass[heaviest] > SLACK * after.mass[last] ? heaviest : -1;
    }
}
