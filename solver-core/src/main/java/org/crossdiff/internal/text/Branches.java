package org.crossdiff.internal.text;

import java.util.Arrays;
import org.crossdiff.internal.average.Interval;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.formula.Step;

/** Finds, from the bounds on a formula's steps in a box, the branches that are never taken there. */
final class Branches {
    private Branches() {}

    /** Returns for each step the operand that can stand for it throughout the box, or -1. */
    static int[] taken(Step[] steps, Interval[] values) {
        int[] taken = new int[steps.length];
        // Within a nest of maxima, a value below the floor loses to some other term; likewise above the ceiling.
        double[] floor = new double[steps.length];
        double[] ceiling = new double[steps.length];
        Arrays.fill(floor, Double.POSITIVE_INFINITY);
        Arrays.fill(ceiling, Double.NEGATIVE_INFINITY);
        floor[steps.length - 1] = Double.NEGATIVE_INFINITY;
        ceiling[steps.length - 1] = Double.POSITIVE_INFINITY;
        for (int index = steps.length - 1; index >= 0; index--) {
            Step step = steps[index];
            double low = step.op() == Op.MAX ? Math.max(floor[index], values[index].low()) : Double.NEGATIVE_INFINITY;
            double high =
                    step.op() == Op.MIN ? Math.min(ceiling[index], values[index].high()) : Double.POSITIVE_INFINITY;
            for (int k = 0; k < step.op().operands; k++) {
                floor[step.operand(k)] = Math.min(floor[step.operand(k)], low);
                ceiling[step.operand(k)] = Math.max(ceiling[step.operand(k)], high);
            }
            taken[index] = taken(step, values, low, high);
        }
        return taken;
    }

    private static int taken(Step step, Interval[] values, double floor, double ceiling) {
        Interval a = values[step.a()];
        Interval b = values[step.b()];
        return switch (step.op()) {
            case ABS -> a.keepsSign() ? step.a() : -1;
            case MIN ->
                a.high() <= b.low() || b.low() > ceiling
                        ? step.a()
                        : b.high() <= a.low() || a.low() > ceiling ? step.b() : -1;
            case MAX ->
                a.high() <= b.low() || a.high() < floor
                        ? step.b()
                        : b.high() <= a.low() || b.high() < floor ? step.a() : -1;
            case IF -> a.excludesZero() ? step.b() : a.isZero() ? step.c() : -1;
            default -> -1;
        };
    }
}
