package org.crossdiff.internal.rescue;

/**
 * Exponentials and logarithms of single numbers, to about two ulps, in plain arithmetic: the bits of Math's depend on
 * the JIT, and StrictMath's logarithm is a native call.
 */
final class Logs {
    /** Stands for log 0. It is finite, so that differences of it are numbers. */
    static final double ZERO = -1e30;

    /** No logarithm of a species that is present goes below this. */
    static final double DEEPEST = -1e8;

    static final double LN2 = 0.6931471805599453;

    private static final double LN2_HIGH = 0x1.62e42feep-1;
    private static final double LN2_LOW = 0x1.a39ef35793c76p-33;

    private Logs() {}

    static double exp(double x) {
        return exp(x, 0);
    }

    /** Returns e^x / 2^exponent, where either alone may be out of range. */
    static double exp(double x, int exponent) {
        double twos = Math.rint(x * (1 / LN2));
        double shift = twos - exponent;
        if (shift < -1080) {
            return 0;
        }
        double r = (x - twos * LN2_HIGH) - twos * LN2_LOW;
        double r2 = r * r;
        double even =
                1 / 2. + r2 * (1 / 24. + r2 * (1 / 720. + r2 * (1 / 40320. + r2 * (1 / 3628800. + r2 / 479001600.))));
        double odd = 1 / 6.
                + r2
                        * (1 / 120.
                                + r2
                                        * (1 / 5040.
                                                + r2 * (1 / 362880. + r2 * (1 / 39916800. + r2 * (1 / 6227020800.)))));
        double mantissa = 1 + (r + r2 * (even + r * odd));
        return scale(mantissa, (int) shift);
    }

    /** {@link Math#scalb}, in one multiplication where that will do. */
    static double scale(double x, int exponent) {
        return exponent > -1000 && exponent < 1000
                ? x * Double.longBitsToDouble((exponent + 1023L) << 52)
                : Math.scalb(x, exponent);
    }

    /** Like {@link #exp(double, int)}, but 0 for what could not show beside 1: subnormal products are very slow. */
    static double visible(double x, int exponent) {
        return x - exponent * LN2 < -150 ? 0 : exp(x, exponent);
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
        return twos * LN2_HIGH + (2 * f + (2 * f * s * series + twos * LN2_LOW));
    }

    /** The power of two nearest e^x, kept far enough inside the range of an int that differences fit too. */
    static int exponent(double x) {
        return (int) Math.rint(Math.max(-1e9, x * (1 / LN2)));
    }
}
