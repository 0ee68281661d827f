package org.crossdiff.internal.rescue;

import static org.crossdiff.internal.formula.Exponential.LOG_2_HIGH;
import static org.crossdiff.internal.formula.Exponential.LOG_2_LOW;

import java.util.Arrays;

/**
 * Exponentials and logarithms of single numbers, to about two ulps, in plain arithmetic: the bits of Math's depend on
 * the JIT, and StrictMath's logarithm is a native call.
 */
final class Logs {
    /** Stands for log 0. It is finite, so that differences of it are numbers. */
    static final double ZERO = -1e30;

    /** No logarithm of a species that is present goes below this. */
    static final double DEEPEST = -1e8;

    /** See {@link #visible}. */
    static final double DEEPEST_VISIBLE = -150;

    /** A visible fraction times 2 to a lesser power is still far from overflow. */
    static final int MODERATE_TWOS = 600;

    static final double LN2 = 0.6931471805599453;

    /** The powers of two within one octave, in so many steps. */
    private static final int STEPS = 128;

    private static final double[] POWERS = new double[STEPS];

    static {
        Arrays.setAll(POWERS, step -> StrictMath.pow(2, (double) step / STEPS));
    }

    private Logs() {}

    static double exp(double x) {
        return exp(x, 0);
    }

    /** Returns e^x / 2^exponent, where either alone may be out of range. */
    static double exp(double x, int exponent) {
        double steps = Math.rint(x * (STEPS / LN2));
        if (steps * (1. / STEPS) - exponent < -1080) {
            return 0;
        }
        double r = Math.fma(steps, -LOG_2_LOW / STEPS, Math.fma(steps, -LOG_2_HIGH / STEPS, x));
        double r2 = r * r;
        double tail = r + r2 * ((1 / 2. + r * (1 / 6.)) + r2 * (1 / 24. + r * (1 / 120.)));
        long whole = (long) steps;
        double base = POWERS[(int) whole & (STEPS - 1)];
        return scale(base + base * tail, (int) Math.min(Short.MAX_VALUE, Math.floorDiv(whole, STEPS) - exponent));
    }

    /** {@link Math#scalb}, in one multiplication where that will do. */
    static double scale(double x, int exponent) {
        return exponent > -1000 && exponent < 1000
                ? x * Double.longBitsToDouble((exponent + 1023L) << 52)
                : Math.scalb(x, exponent);
    }

    /** Like {@link #exp(double, int)}, but 0 for what could not show beside 1: subnormal products are very slow. */
    static double visible(double x, int exponent) {
        return x - exponent * LN2 < DEEPEST_VISIBLE ? 0 : exp(x, exponent);
    }

    /** Like {@link #visible}, and up to 6.2 % too large: it joins the powers of two by straight lines. */
    static double roughly(double x, int exponent) {
        double twos = x * (1 / LN2) - exponent;
        return twos < DEEPEST_VISIBLE / LN2
                ? 0
                : Double.longBitsToDouble((long) ((lesser(twos, 1023) + 1023) * 0x1p52));
    }

    /** These two leave out the library's care for NaN and -0, which costs several instructions. */
    static double greater(double a, double b) {
        return a > b ? a : b;
    }

    static double lesser(double a, double b) {
        return a < b ? a : b;
    }

    /** Returns {@link #ZERO} for an argument that is not positive. */
    static double log(double x) {
        if (!(x >= Double.MIN_NORMAL && x <= Double.MAX_VALUE)) {
            return x <= 0 ? ZERO : StrictMath.log(x);
        }
        int twos = Math.getExponent(x * 0.7071067811865476) + 1;
        double mantissa = Double.longBitsToDouble(Double.doubleToRawLongBits(x) - ((long) twos << 52));
        double f = (mantissa - 1) / (mantissa + 1);
        double s = f * f;
        double tail = 1 / 13. + s * (1 / 15. + s * (1 / 17. + s * (1 / 19.)));
        double series = 1 / 3. + s * (1 / 5. + s * (1 / 7. + s * (1 / 9. + s * (1 / 11. + s * tail))));
        return twos * LOG_2_HIGH + (2 * f + (2 * f * s * series + twos * LOG_2_LOW));
    }

    /** The power of two nearest e^x, kept far enough inside the range of an int that differences fit too. */
    static int exponent(double x) {
        return (int) Math.rint(greater(x * (1 / LN2), -1e9));
    }
}
