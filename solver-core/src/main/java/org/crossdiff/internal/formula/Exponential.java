package org.crossdiff.internal.formula;

import java.util.List;

/** An exponential in lanes. The vector API's own may change its bits once it is compiled. */
public final class Exponential {
    /** A sum with this is rounded to a whole number. */
    private static final double ROUNDER = 0x1.8p52;

    /** Log 2 in two parts, the first of which has exact multiples. */
    public static final double LOG_2_HIGH = 0x1.62e42feep-1;

    public static final double LOG_2_LOW = 0x1.a39ef35793c76p-33;
    private static final int DEGREE = 13;

    private Exponential() {}

    /** Returns e^x to 2 ulps, for |x| up to 700: a power of two, times the series of the rest. */
    public static Expr of(Expr x) {
        x.trace().wall();
        Expr twos = x.times(1 / (LOG_2_HIGH + LOG_2_LOW)).plus(ROUNDER).plus(-ROUNDER);
        Expr rest = twos.times(-LOG_2_LOW).plus(twos.times(-LOG_2_HIGH).plus(x));
        double[] coefficients = new double[DEGREE + 1];
        coefficients[0] = 1;
        for (int power = 1; power <= DEGREE; power++) {
            coefficients[power] = coefficients[power - 1] / power;
        }
        Expr value = rest.polynomial(coefficients).times(twos.apply(Op.TWO_TO));
        x.trace().wall();
        // The slope is the result itself, so that it has slopes too.
        Expr[] result = new Expr[1];
        result[0] = value.withSlopes(() -> List.of(new Slope(x, result[0])));
        return result[0];
    }
}
