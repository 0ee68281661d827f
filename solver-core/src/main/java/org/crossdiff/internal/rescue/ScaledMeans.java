package org.crossdiff.internal.rescue;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import java.util.List;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.formula.Slope;
import org.crossdiff.internal.lanes.Aligned;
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

    final double[][] rows = Aligned.doubles(MEAN_BY_B + 1, BLOCK);

    /** log s, by lane. */
    final double[] logUnit = new double[BLOCK];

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

    /** The logarithmic mean of 1 and e^-g is m = (1 - e^-g)/g; by the lower logarithm it grows as (m - e^-g)/g. */
    void set(int lane, double logA, double logB) {
        double gap = Math.abs(logA - logB);
        double lower;
        double m;
        double byHigher;
        if (gap < SERIES_GAP) {
            double tail = 1 / 720. - gap * (1 / 5040. - gap * (1 / 40320. - gap * (1 / 362880.)));
            byHigher = 1 / 2. - gap * (1 / 6. - gap * (1 / 24. - gap * (1 / 120. - gap * tail)));
            m = 1 - gap * byHigher;
            lower = 1 - gap * m;
        } else {
            lower = Logs.visible(-gap, 0);
            m = (1 - lower) / gap;
            byHigher = (1 - m) / gap;
        }
        boolean falls = logA >= logB;
        logUnit[lane] = falls ? logA : logB;
        Aligned.set(rows[UNIT], lane, Logs.visible(logUnit[lane], 0));
        Aligned.set(rows[A], lane, falls ? 1 : lower);
        Aligned.set(rows[B], lane, falls ? lower : 1);
        Aligned.set(rows[DROP], lane, (logA - logB) * m);
        Aligned.set(rows[MEAN], lane, m);
        Aligned.set(rows[MEAN_BY_A], lane, falls ? byHigher : m - byHigher);
        Aligned.set(rows[MEAN_BY_B], lane, falls ? m - byHigher : byHigher);
    }

    /** Returns s, or 0 if it could not show beside 1. */
    double unit(int lane) {
        return Aligned.get(rows[UNIT], lane);
    }

    /** Returns s divided by 2 to the given power. */
    double unitOver(int lane, int exponent) {
        double unit = unit(lane);
        return unit > 0 && Math.abs(exponent) < 500
                ? Logs.scale(unit, -exponent)
                : Logs.visible(logUnit[lane], exponent);
    }
}
