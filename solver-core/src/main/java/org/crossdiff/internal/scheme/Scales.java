package org.crossdiff.internal.scheme;

import java.util.Arrays;
import org.crossdiff.internal.problem.Unknowns;

/** Chooses for one step the unit in which each species is solved, near its greatest present value. */
final class Scales {
    private final Unknowns unknowns;
    private final double dt;
    private final Reach reach;

    /** By species, the greatest fixed fraction, or a level below which it need not be resolved. */
    private final double[] floor;

    private final double fixedPressure;

    /** No species is resolved below its {@code enough}. */
    Scales(Setup setup, Reach reach, double dt, double[] enough) {
        unknowns = setup.unknowns();
        this.reach = reach;
        this.dt = dt;
        fixedPressure = unknowns.hasPressure() ? setup.forcing().mostFixed(unknowns.pressure()) : 0;
        floor = new double[enough.length];
        Arrays.setAll(floor, i -> Math.max(enough[i], setup.forcing().mostFixed(i)));
    }

    /** Expects each species near its peak before the step or, if it is absent or all may {@code rise}, near the most that it can be given. */
    double[] expected(Census before, boolean rise) {
        double[] level = new double[floor.length];
        boolean[] open = new boolean[floor.length];
        boolean anyOpen = false;
        for (int i = 0; i < level.length; i++) {
            level[i] = Math.max(before.peak[i], floor[i]);
            open[i] = Unknowns.isTrace(level[i]) && (rise || level[i] == 0);
            anyOpen |= open[i];
        }
        if (anyOpen) {
            reach.byInflow(level, open, dt);
            reach.byReactions(level, open, dt);
        }
        double scarcest = scarcest(level);
        return unknowns.units(
                i -> i == level.length ? Math.max(before.peak[i], fixedPressure) : level[i] > 0 ? level[i] : scarcest);
    }

    private static double scarcest(double[] levels) {
        double least = 1;
        for (double level : levels) {
            least = level > 0 ? Math.min(least, level) : least;
        }
        return least;
    }

    /** Returns the units, with those lowered that a solution has shown to be too large. */
    double[] lowered(double[] units, Census after) {
        return unknowns.lowered(units, i -> after.peak[i] > 0 ? Math.max(after.peak[i], floor[i]) : 0);
    }
}
