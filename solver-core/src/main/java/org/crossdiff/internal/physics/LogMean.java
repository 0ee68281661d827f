package org.crossdiff.internal.physics;

import java.util.List;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Logarithm;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.formula.Slope;

/**
 * The face value of the scheme, w = (a - b)/(log a - log b); a where the two are equal, and 0 where either is 0. Good to
 * 4 ulps for any ratio. Its slopes are written out, since they are faded, and the series would lose them an order.
 *
 * @param byA the derivative of the value by a
 * @param rootGap (√a - √b)², which the dissipation needs and the same series gives
 */
public record LogMean(Expr value, Expr byA, Expr byB, Expr rootGap) {
    /** Below this |f| the series are good to an ulp. */
    private static final double NEAR = 0x1p-5;

    /** Half of NEAR^8: a sum of {@link #doubt}s below it shows that every pair is near, however it was rounded. */
    public static final double MOST_DOUBT = 0x1p-41;

    /**
     * With f = (a - b)/(a + b), log(a/b) = 2 atanh f, so w = (a + b)/2 f/atanh f = (a + b)/2 (1 - f²/3 - 4f⁴/45 - ...).
     * Neighbouring cells are nearly always close enough for this series, which needs no logarithm and has no 0/0.
     */
    public static LogMean ofNear(Expr a, Expr b) {
        Expr sum = a.plus(b);
        Expr f = contrast(a, b);
        Expr g = f.squared();
        Expr half = g.polynomial(1. / 2, -1. / 6, -2. / 45, -22. / 945, -214. / 14175);
        Expr slope = f.times(g.polynomial(-1. / 3, -8. / 45, -44. / 315)).rounded();
        Expr even = half.minus(slope.times(f));
        Expr rootGap = sum.times(g).times(g.polynomial(1. / 2, 1. / 8, 1. / 16, 5. / 128));
        return new LogMean(sum.times(half), even.plus(slope), even.minus(slope), rootGap);
    }

    /** Returns f^8. */
    public static Expr doubt(Expr a, Expr b) {
        return contrast(a, b).squared().squared().squared();
    }

    /**
     * Replaces the series where it does not hold. The derivative by a value grows without bound as that value vanishes,
     * so it is faded out for values below {@code negligible}, which are solver noise; with 0 it is exact.
     */
    public LogMean mended(Expr a, Expr b, Expr negligible) {
        Expr perLog = Logarithm.ofRatio(a, b).reciprocal();
        Expr w = a.minus(b).times(perLog).rounded();
        Expr least = a.apply(Op.LESSER, b);
        Expr closeness = a.plus(b).minus(a.minus(b).apply(Op.ABS).times(1 / NEAR));
        Expr zero = a.constant(0);
        Expr farByA = a.minus(w).times(perLog).over(a.plus(negligible));
        Expr farByB = w.minus(b).times(perLog).over(b.plus(negligible));
        return new LogMean(
                closeness.ifPositive(value, least.ifPositive(w, zero)),
                closeness.ifPositive(byA, least.ifPositive(farByA, zero)),
                closeness.ifPositive(byB, least.ifPositive(farByB, zero)),
                closeness.ifPositive(
                        rootGap, a.apply(Op.SQRT).minus(b.apply(Op.SQRT)).squared()));
    }

    /** Returns the value as a function of a and b. */
    public Expr between(Expr a, Expr b) {
        return value.withSlopes(() -> List.of(new Slope(a, byA), new Slope(b, byB)));
    }

    private static Expr contrast(Expr a, Expr b) {
        return a.minus(b).over(a.plus(b));
    }
}
