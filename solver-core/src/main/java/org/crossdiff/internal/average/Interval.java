package org.crossdiff.internal.average;

/**
 * All numbers from {@code low} to {@code high}. Ends that are NaN mean that nothing is known. A box is an array of
 * three intervals, one for each axis.
 */
public record Interval(double low, double high) {
    public static final Interval ZERO = of(0);
    public static final Interval ONE = of(1);
    public static final Interval UNKNOWN = of(Double.NaN);

    public static Interval of(double value) {
        return new Interval(value, value);
    }

    /** Returns the interval between two numbers given in either order. */
    public static Interval between(double first, double second) {
        return new Interval(Math.min(first, second), Math.max(first, second));
    }

    public boolean isPoint() {
        return low == high;
    }

    public boolean isKnown() {
        return low <= high;
    }

    public boolean isZero() {
        return low == 0 && high == 0;
    }

    public boolean excludesZero() {
        return low > 0 || high < 0;
    }

    /** Returns whether no two members have opposite signs. */
    public boolean keepsSign() {
        return low >= 0 || high <= 0;
    }

    public double width() {
        return high - low;
    }

    public double middle() {
        return (low + high) / 2;
    }

    public double magnitude() {
        return Math.max(Math.abs(low), Math.abs(high));
    }

    public Interval hull(Interval other) {
        return new Interval(Math.min(low, other.low), Math.max(high, other.high));
    }

    public Interval negate() {
        return new Interval(-high, -low);
    }

    public Interval plus(Interval other) {
        return between(low + other.low, high + other.high);
    }

    public Interval minus(Interval other) {
        return between(low - other.high, high - other.low);
    }

    public Interval times(Interval other) {
        return between(low * other.low, low * other.high).hull(between(high * other.low, high * other.high));
    }

    public Interval over(Interval other) {
        if (!other.excludesZero()) {
            return UNKNOWN;
        }
        return between(low / other.low, low / other.high).hull(between(high / other.low, high / other.high));
    }

    public Interval abs() {
        return keepsSign() ? between(Math.abs(low), Math.abs(high)) : between(0, magnitude());
    }

    public Interval square() {
        Interval size = abs();
        return size.times(size);
    }

    /** Returns the number at a fraction of the way from the low end to the high end. */
    double at(double fraction) {
        return low + fraction * width();
    }

    /** Copies values, moving each to the nearest member. An end that is NaN moves none. */
    void clamp(double[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = values[i] < low ? low : values[i] > high ? high : values[i];
        }
    }

    /** Moves both ends inwards by a margin, but never by more than a sliver of the width. */
    Interval shrink(double margin) {
        double step = Math.min(margin, width() / 1024);
        return new Interval(low + step, high - step);
    }
}
