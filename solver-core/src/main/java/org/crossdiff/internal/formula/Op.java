package org.crossdiff.internal.formula;

/** An operation of a formula. Whatever is undefined is NaN, and stays so unless a condition leaves it out. */
public enum Op {
    CONSTANT(0),
    X(0),
    Y(0),
    Z(0),
    T(0),
    NEGATE(1),
    SQUARE(1),
    SIN(1),
    COS(1),
    TAN(1),
    EXP(1),
    LOG(1),
    SQRT(1),
    TANH(1),
    ERF(1),
    ABS(1),
    FLOOR(1),
    ADD(2),
    SUBTRACT(2),
    MULTIPLY(2),
    DIVIDE(2),
    POWER(2),
    MIN(2),
    MAX(2),
    LESS(2),
    AT_MOST(2),
    EQUAL(2),
    AND(2),
    OR(2),
    IF(3),
    /** A value that is supplied when the expression runs; the step's constant tells which. */
    INPUT(0),
    /** Its operand, behind a barrier to differentiation. */
    HELD(1),
    /** a b + c, rounded once. */
    FMA(3),
    /** b if a is positive, and else c. It and the next two spend nothing on passing NaN on. */
    SELECT(3),
    LESSER(2),
    GREATER(2),
    /** b times the power of two that brings it within a factor 1.5 of a; both are positive and normal. */
    ALIGNED(2),
    /** The exponent of that power. */
    OCTAVES(2),
    /** 2 to the power a, which is a whole number from -1022 to 1023. */
    TWO_TO(1);

    /** The bits of half an octave, and those that hold a double's sign and exponent. */
    public static final long HALF_OCTAVE = 1L << 51;

    public static final long EXPONENT = -1L << 52;

    /** A whole number plus this has, as its lowest bits, the exponent field of that power of two. */
    public static final double TO_EXPONENT = 0x1.8p52 + 1023;

    public final int operands;

    Op(int operands) {
        this.operands = operands;
    }

    /** Returns whether the result has jumps or kinks of its own. */
    public boolean breaks() {
        return switch (this) {
            case ABS, FLOOR, MIN, MAX, LESS, AT_MOST, EQUAL -> true;
            default -> false;
        };
    }

    public boolean compares() {
        return this == LESS || this == AT_MOST || this == EQUAL;
    }

    /** Uses StrictMath, whose bits do not depend on what the JVM has compiled. */
    public double apply(double a, double b, double c) {
        return switch (this) {
            case NEGATE -> -a;
            case SQUARE -> a * a;
            case SIN -> StrictMath.sin(a);
            case COS -> StrictMath.cos(a);
            case TAN -> StrictMath.tan(a);
            case EXP -> StrictMath.exp(a);
            case LOG -> StrictMath.log(a);
            case SQRT -> Math.sqrt(a);
            case TANH -> StrictMath.tanh(a);
            case ERF -> erf(a);
            case ABS -> Math.abs(a);
            case FLOOR -> Math.floor(a);
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a / b;
            case POWER -> StrictMath.pow(a, b);
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case LESS -> truth(a < b, a, b);
            case AT_MOST -> truth(a <= b, a, b);
            case EQUAL -> truth(a == b, a, b);
            case AND -> a == 0 || b == 0 ? 0 : truth(true, a, b);
            case OR -> Math.abs(a) > 0 || Math.abs(b) > 0 ? 1 : truth(false, a, b);
            case IF -> Double.isNaN(a) ? a : a != 0 ? b : c;
            case HELD -> a;
            case FMA -> Math.fma(a, b, c);
            case SELECT -> a > 0 ? b : c;
            case LESSER -> a < b ? a : b;
            case GREATER -> a > b ? a : b;
            case ALIGNED -> aligned(a, b);
            case OCTAVES -> octaves(a, b);
            case TWO_TO -> twoTo(a);
            case CONSTANT, X, Y, Z, T, INPUT -> throw new IllegalStateException(this + " has no operands");
        };
    }

    public static double aligned(double a, double b) {
        return Double.longBitsToDouble(Double.doubleToRawLongBits(b) + exponentGap(a, b));
    }

    public static double octaves(double a, double b) {
        return (double) (exponentGap(a, b) >> 52);
    }

    public static double twoTo(double a) {
        return Double.longBitsToDouble(Double.doubleToRawLongBits(a + TO_EXPONENT) << 52);
    }

    private static long exponentGap(double a, double b) {
        return (Double.doubleToRawLongBits(a) - Double.doubleToRawLongBits(b) + HALF_OCTAVE) & EXPONENT;
    }

    private static double truth(boolean holds, double a, double b) {
        return Double.isNaN(a) || Double.isNaN(b) ? Double.NaN : holds ? 1 : 0;
    }

    /**
     * Below 2 this sums a series of positive terms, and above it the continued fraction of 1 - erf (Abramowitz and
     * Stegun 7.1.6 and 7.1.14). Both are good to a few ulps.
     */
    private static double erf(double x) {
        double size = Math.abs(x);
        if (size >= 6) {
            return Math.signum(x);
        }
        double gaussian = StrictMath.exp(-x * x) / Math.sqrt(Math.PI);
        if (size >= 2) {
            double fraction = size;
            for (int n = 10 + (int) (200 / (x * x)); n > 0; n--) {
                fraction = size + 0.5 * n / fraction;
            }
            return Math.copySign(1 - gaussian / fraction, x);
        }
        double sum = 0;
        double term = size;
        for (int n = 3; term > 1e-17 * sum; n += 2) {
            sum += term;
            term *= 2 * x * x / n;
        }
        return Math.copySign(2 * gaussian * sum, x);
    }
}
