package org.crossdiff.internal.formula;

import java.util.List;

/** A logarithm in lanes. The vector API's own may change its bits once it is compiled. */
public final class Logarithm {
    /** Makes every subnormal number normal. */
    private static final double NORMALISER = 0x1p110;

    /** Lost in rounding beside any normalised number but 0, whose bits it keeps from wrapping round. */
    private static final double ABOVE_ZERO = 0x1p-1020;

    private static final double LOG_2 = 0.6931471805599453;

    private Logarithm() {}

    /**
     * Returns log(a/b) to 2 ulps, for positive a and b below 1e270, subnormal ones too; finite garbage if one of them is
     * 0. A power of two brings b within a factor 1.5 of a, where a - b is exact, and the rest is 2 atanh((a - b)/(a + b))
     * by its series.
     */
    public static Expr ofRatio(Expr a, Expr b) {
        // A loop of its own is compiled once for all who use it.
        a.trace().wall();
        Expr log = inline(a, b);
        a.trace().wall();
        return log;
    }

    /** The same within the caller's loop. */
    public static Expr inline(Expr a, Expr b) {
        Expr x = a.times(NORMALISER).plus(ABOVE_ZERO);
        Expr y = b.times(NORMALISER);
        Expr near = x.apply(Op.ALIGNED, y);
        Expr octaves = x.apply(Op.OCTAVES, y);
        Expr s = x.minus(near).over(x.plus(near));
        Expr z = s.squared();
        // Two halves, which need not wait for each other.
        Expr zz = z.squared();
        Expr odd = zz.polynomial(2. / 5, 2. / 9, 2. / 13, 2. / 17, 2. / 21);
        Expr tail = zz.polynomial(2. / 3, 2. / 7, 2. / 11, 2. / 15, 2. / 19).plus(z.times(odd));
        Expr log = s.plus(s).plus(s.times(z).times(tail)).plus(octaves.times(LOG_2));
        return log.withSlopes(() -> List.of(
                new Slope(a, a.reciprocal()), new Slope(b, b.reciprocal().negated())));
    }
}
