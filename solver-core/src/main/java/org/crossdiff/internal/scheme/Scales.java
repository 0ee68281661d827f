package org.crossdiff.internal.scheme;

import java.util.Arrays;
import org.crossdiff.internal.assembly.Equations;
import org.crossdiff.internal.layout.Layout;

/** Sets {@link Equations#scales}, the unit in which each species is solved, near its greatest present value. */
final class Scales {
    /** A species whose peak is under 1/HEADROOM is solved relative to HEADROOM times that peak. */
    private static final double HEADROOM = 16;

    /** How much too large a unit may turn out to be before the solve goes on in a smaller one. */
    private static final double SLACK = 4;

    private static final double SMALLEST = 0x1p-1000;

    private final Equations equations;
    private final Forcing forcing;
    private final Reach reach;

    /** By species, the greatest fixed fraction, or a level below which it need not be resolved. */
    private final double[] floor;

    Scales(Setup setup, Equations equations) {
        this.equations = equations;
        forcing = setup.forcing();
        reach = new Reach(setup);
        floor = new double[equations.scales.length];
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

    /** Begins a step, in which no species is resolved below its {@code enough}. */
    void begin(double[] enough) {
        Arrays.setAll(floor, i -> Math.max(enough[i], forcing.mostFixed(i)));
    }

    /** Expects each species near its peak before the step or, if it is absent or all may {@code rise}, near the most that it can be given. */
    void expect(Census before, boolean rise) {
        double[] level = new double[floor.length];
        boolean[] open = new boolean[floor.length];
        boolean anyOpen = false;
        for (int i = 0; i < level.length; i++) {
            level[i] = Math.max(before.peak[i], floor[i]);
            open[i] = HEADROOM * level[i] < 1 && (rise || level[i] == 0);
            anyOpen |= open[i];
        }
        if (anyOpen) {
            reach.byInflow(level, open, equations.dt);
            reach.byReactions(level, open, equations.dt);
        }
        double least = 1;
        for (double value : level) {
            least = value > 0 ? Math.min(least, value) : least;
        }
        for (int i = 0; i < level.length; i++) {
            equations.scales[i] = unitFor(level[i] > 0 ? level[i] : least);
        }
    }

    /** Lowers the units that a solution has shown to be too large, and returns whether there were any. */
    boolean follow(Census after) {
        boolean lowered = false;
        for (int i = 0; i < equations.unknowns; i++) {
            double unit = unitFor(Math.max(after.peak[i], floor[i]));
            if (after.peak[i] > 0 && SLACK * unit < equations.scales[i]) {
                equations.scales[i] = unit;
                lowered = true;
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
