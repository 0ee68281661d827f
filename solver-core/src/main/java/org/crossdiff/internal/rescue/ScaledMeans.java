package org.crossdiff.internal.rescue;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import java.util.List;
import org.crossdiff.internal.formula.Exponential;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.formula.Slope;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.Sketch;
import org.crossdiff.internal.lanes.Sketch.Port;

/**
 * One species on a block of faces, from the logarithms of its fractions a and b on their two sides. It is measured in
 * its own unit s, the larger of the two, so that nothing that matters underflows, however small the species is.
 */
final class ScaledMeans {
    private static final double SERIES_GAP = 0.05;

    private static final int UNIT = 0;
    private static final int A = 1;
    private static final int B = 2;
    private static final int DROP = 3;
    private static final int MEAN = 4;
    private static final int MEAN_BY_A = 5;
    private static final int MEAN_BY_B = 6;

    private static final int LOG_UNIT = 7;

    final double[][] rows = Aligned.doubles(LOG_UNIT + 1, BLOCK);

    /** By side, for the caller to fill. */
    final double[][] logs = Aligned.doubles(2, BLOCK);

    private final Call call;

    /**
     * The rows in a trace: s, and over s the two fractions, their difference and their logarithmic mean. The last two
     * have derivatives by {@code logA} and {@code logB}, at a fixed unit.
     */
    record Traced(Expr logA, Expr logB, Expr unit, Expr a, Expr b, Expr drop, Expr mean) {
        static Traced from(Port rows) {
            Expr a = rows.get(A);
            Expr b = rows.get(B);
            Expr logA = a.constant(0).held();
            Expr logB = a.constant(0).held();
            Expr drop = rows.get(DROP).withSlopes(() -> List.of(new Slope(logA, a), new Slope(logB, b.negated())));
            List<Slope> slopes = List.of(new Slope(logA, rows.get(MEAN_BY_A)), new Slope(logB, rows.get(MEAN_BY_B)));
            return new Traced(
                    logA, logB, rows.get(UNIT), a, b, drop, rows.get(MEAN).withSlopes(() -> slopes));
        }

        /** Returns (√a - √b)² of the unscaled fractions. */
        Expr rootGap() {
            return unit.times(drop.over(a.apply(Op.SQRT).plus(b.apply(Op.SQRT))).squared());
        }
    }

    ScaledMeans(Kernels kernels) {
        call = kernels.call(Routine.inDoubles(List.of("scaled mean"), ScaledMeans::trace));
        call.with(logs, 0).with(rows, 0);
    }

    void compute(int count) {
        call.run(count);
    }

    /** The logarithmic mean of 1 and e^-g is m = (1 - e^-g)/g; by the lower logarithm it grows as (m - e^-g)/g. */
    private static void trace(Sketch sketch) {
        sketch.allowLoopsOf(140);
        Expr[] logs = sketch.doubles().first(2);
        Port rows = sketch.doubles();
        Expr one = sketch.constant(1);
        Expr rise = logs[1].minus(logs[0]);
        Expr logUnit = rise.ifPositive(logs[1], logs[0]);
        Expr gap = rise.apply(Op.ABS);
        Expr unit = visible(logUnit);
        Expr farLower = visible(gap.apply(Op.NEGATE));
        Expr far = gap.plus(-SERIES_GAP);
        Expr perGap = gap.apply(Op.GREATER, sketch.constant(SERIES_GAP)).reciprocal();
        Expr farMean = one.minus(farLower).times(perGap).rounded();
        Expr series = gap.apply(Op.LESSER, sketch.constant(SERIES_GAP))
                .polynomial(1. / 2, -1. / 6, 1. / 24, -1. / 120, 1. / 720, -1. / 5040, 1. / 40320, -1. / 362880);
        Expr byHigher = far.ifPositive(one.minus(farMean).times(perGap), series);
        Expr mean = far.ifPositive(farMean, one.minus(gap.times(series)));
        Expr lower = far.ifPositive(farLower, one.minus(gap.times(mean)));
        Expr byLower = mean.minus(byHigher);
        rows.set(LOG_UNIT, logUnit);
        rows.set(UNIT, unit);
        rows.set(A, rise.ifPositive(lower, one));
        rows.set(B, rise.ifPositive(one, lower));
        rows.set(DROP, rise.times(mean).negated());
        rows.set(MEAN, mean);
        rows.set(MEAN_BY_A, rise.ifPositive(byLower, byHigher));
        rows.set(MEAN_BY_B, rise.ifPositive(byHigher, byLower));
    }

    private static Expr visible(Expr log) {
        Expr held = log.apply(Op.GREATER, log.constant(Logs.DEEPEST_VISIBLE));
        return log.plus(-Logs.DEEPEST_VISIBLE).ifPositive(Exponential.of(held), log.constant(0));
    }

    /** Returns the fraction on side 0 or 1, or 0 if it could not show beside 1. */
    double fraction(int side, int lane) {
        return unit(lane) * Aligned.get(rows[side == 0 ? A : B], lane);
    }

    /** Returns log s. */
    double logUnit(int lane) {
        return Aligned.get(rows[LOG_UNIT], lane);
    }

    /** Returns s, or 0 if it could not show beside 1. */
    double unit(int lane) {
        return Aligned.get(rows[UNIT], lane);
    }

    /** Returns a factor times s, divided by 2 to the given power. */
    double timesUnitOver(int lane, double factor, int exponent) {
        double unit = unit(lane);
        return unit > 0 && exponent > -Logs.MODERATE_TWOS
                ? Logs.scale(factor, -exponent) * unit
                : timesFaintUnitOver(lane, factor, exponent);
    }

    private double timesFaintUnitOver(int lane, double factor, int exponent) {
        int twos = Math.getExponent(factor);
        return factor == 0 ? 0 : Logs.scale(factor, -twos) * Logs.visible(logUnit(lane), exponent - twos);
    }
}
