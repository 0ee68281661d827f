package org.crossdiff.internal.average;

/** A mean in the making, which is kept within the range of the values that were seen. */
final class WeightedMean {
    private double sum;
    private double weight;
    private double unit;
    private double least = Double.POSITIVE_INFINITY;
    private double most = Double.NEGATIVE_INFINITY;

    /** Notes a value of the field, and returns it. */
    double see(double value) {
        least = Math.min(least, value);
        most = Math.max(most, value);
        return value;
    }

    void add(double mean, double share) {
        // Shares are counted in about the first one, or a trace in a tiny cell would underflow.
        if (weight == 0) {
            unit = Math.scalb(1.0, -Math.getExponent(share));
        }
        sum += mean * (share * unit);
        weight += share * unit;
    }

    /** Returns the width of the range of values seen. */
    double variation() {
        return most - least;
    }

    /** Returns whether any value seen was not finite. */
    boolean isUndefined() {
        return !(least > Double.NEGATIVE_INFINITY && most < Double.POSITIVE_INFINITY);
    }

    double value() {
        return isUndefined() ? Double.NaN : Math.max(least, Math.min(most, sum / weight));
    }
}
