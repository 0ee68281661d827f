package org.crossdiff.internal.text;

import org.crossdiff.internal.average.Interval;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.formula.Step;
import org.crossdiff.model.Region;

/** A formula as a set of points. Two sides of a comparison that only the rounding of coordinates parts are equal. */
final class Condition implements Region {
    /** Coordinates are uncertain by this share of the largest. */
    private static final double ROUNDING = 1e-13;

    /** Only sides this close are worth the cost of intervals. */
    private static final double CLOSE = 1e-8;

    private final Formula formula;
    private final Step[] steps;

    Condition(Formula formula, Step[] steps) {
        this.formula = formula;
        this.steps = steps;
    }

    @Override
    public boolean contains(double x, double y, double z) {
        double size = Math.max(Math.abs(x), Math.max(Math.abs(y), Math.abs(z)));
        double[] values = formula.evaluate(x, y, z, 0);
        for (Step step : steps) {
            if (step.op().compares()
                    && Math.abs(values[step.a()] - values[step.b()]) <= CLOSE * (size + Math.abs(values[step.a()]))) {
                double blur = ROUNDING * size;
                return holds(values, new Interval[] {around(x, blur), around(y, blur), around(z, blur)});
            }
        }
        return Math.abs(values[steps.length - 1]) > 0;
    }

    /** Evaluates the steps again, each with the range that the blurred point gives it. */
    private boolean holds(double[] values, Interval[] point) {
        Interval[] ranges = new Interval[steps.length];
        for (int index = 0; index < steps.length; index++) {
            Step step = steps[index];
            Op op = step.op();
            if (op.operands == 0) {
                ranges[index] =
                        op == Op.X || op == Op.Y || op == Op.Z ? point[Formula.variable(op)] : constant(values[index]);
                continue;
            }
            Interval a = ranges[step.a()];
            Interval b = ranges[step.b()];
            boolean tied = op.compares() && a.low() <= b.high() && b.low() <= a.high();
            values[index] = tied ? op.apply(0, 0, 0) : op.apply(values[step.a()], values[step.b()], values[step.c()]);
            Interval range = Bounds.value(op, a, b, ranges[step.c()]);
            boolean exact = op.compares() || op == Op.FLOOR || !range.isKnown();
            ranges[index] = exact ? Interval.of(values[index]) : range;
        }
        return Math.abs(values[steps.length - 1]) > 0;
    }

    /** Whole numbers are exact, which a power of a negative base needs. */
    private static Interval constant(double value) {
        return around(value, value == Math.rint(value) ? 0 : 4 * Math.ulp(value));
    }

    private static Interval around(double value, double blur) {
        return new Interval(value - blur, value + blur);
    }
}
