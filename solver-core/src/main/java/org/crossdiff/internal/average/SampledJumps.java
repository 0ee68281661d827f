package org.crossdiff.internal.average;

import org.crossdiff.model.Field;

/** Finds the jumps of a field that can only be sampled: a difference that does not shrink under bisection is one. */
record SampledJumps(Field field, Chart chart, Allowance effort) implements Breaks {
    private static final int GAPS = 8;
    private static final int BISECTIONS = 50;
    private static final double PERSISTENCE = 0.7;

    @Override
    public void find(double[] point, int axis, Interval range, Cuts into) {
        double before = value(point, axis, range.low());
        for (int gap = 0; gap < GAPS; gap++) {
            Interval span = new Interval(range.at((double) gap / GAPS), range.at((gap + 1.0) / GAPS));
            double after = value(point, axis, span.high());
            if (after != before) {
                chase(point, axis, span, before, after, into);
            }
            before = after;
        }
    }

    private void chase(double[] point, int axis, Interval span, double atLow, double atHigh, Cuts into) {
        double low = span.low();
        double high = span.high();
        for (int step = 0; step < BISECTIONS && high - low > Math.ulp(high); step++) {
            double difference = Math.abs(atHigh - atLow);
            double middle = (low + high) / 2;
            double value = value(point, axis, middle);
            if (Math.abs(value - atLow) > Math.abs(atHigh - value)) {
                high = middle;
                atHigh = value;
            } else {
                low = middle;
                atLow = value;
            }
            if (!(Math.abs(atHigh - atLow) > PERSISTENCE * difference)) {
                return;
            }
        }
        into.add(high);
    }

    private double value(double[] point, int axis, double position) {
        effort.spend(1);
        point[axis] = position;
        return chart.value(field, point);
    }
}
