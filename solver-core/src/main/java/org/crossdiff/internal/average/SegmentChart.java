package org.crossdiff.internal.average;

import org.crossdiff.model.Field;

/** The unit interval laid on a segment in the plane. */
record SegmentChart(double startX, double startY, double alongX, double alongY) implements Chart {
    private static final double MARGIN = 1e-11;

    @Override
    public double value(Field field, double[] parameters) {
        return field.at(startX + parameters[0] * alongX, startY + parameters[0] * alongY, 0, 0);
    }

    @Override
    public int axes(Field field) {
        return field instanceof PiecewiseField piecewise && (piecewise.axes() & 0b11) == 0 ? 0 : 1;
    }

    @Override
    public Interval[] image(Interval[] box) {
        return new Interval[] {
            Interval.of(startX).plus(box[0].times(Interval.of(alongX))),
            Interval.of(startY).plus(box[0].times(Interval.of(alongY))),
            Interval.ZERO
        };
    }

    @Override
    public Interval[] tangent(Interval[] box, int axis) {
        return new Interval[] {Interval.of(alongX), Interval.of(alongY), Interval.ZERO};
    }

    @Override
    public double margin(int axis) {
        return MARGIN;
    }
}
