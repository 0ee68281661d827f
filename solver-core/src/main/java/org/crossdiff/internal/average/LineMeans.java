package org.crossdiff.internal.average;

/** Means of a formula in x alone. */
public final class LineMeans {
    private static final int EVALUATIONS = 20_000;

    private LineMeans() {}

    /** Returns the mean, to about 1e-13 of the value in the middle, or NaN if the formula is not finite there. */
    public static double over(PiecewiseField field, double low, double high) {
        Interval[] box = {new Interval(low, high), Interval.ZERO, Interval.ZERO};
        Chart chart = new AxisChart(3, box, x -> 1);
        double scale = Math.abs(field.at(box[0].middle(), 0, 0, 0));
        return CellMean.of(
                        field,
                        chart,
                        box,
                        new Resolution(scale, 0, Care.ONCE, new Doubts()),
                        new Allowance((long) Care.ONCE.shares * EVALUATIONS, Care.ONCE))
                .mean();
    }
}
