package org.crossdiff.internal.average;

import org.crossdiff.model.Field;

/** The chart whose one parameter is the time, at a point in space, up to the time {@code end}. */
record TimeChart(double x, double y, double z, double end) implements Chart {
    /** The direction of time in a box of space and time. */
    static final Interval[] FORWARD = {Interval.ZERO, Interval.ZERO, Interval.ZERO, Interval.ONE};

    private static final double ROUNDING = 4e-15;

    TimeChart(double[] point, double end) {
        this(point[0], point[1], point[2], end);
    }

    /** Returns a span without the roundings at its ends, so that a jump on an end is outside. */
    static Interval interior(Interval span) {
        return span.shrink(ROUNDING * span.high());
    }

    /** Returns a box of space and time. */
    static Interval[] during(Interval[] box, Interval span) {
        return new Interval[] {box[0], box[1], box[2], span};
    }

    static Interval[] parameters(Interval span) {
        return new Interval[] {span, Interval.ZERO, Interval.ZERO};
    }

    double at(Field field, double time) {
        return field.at(x, y, z, time);
    }

    /** Returns the mean over a span, searched as closely as the effort allows. */
    double mean(Field field, Interval span, double scale, Allowance effort, Doubts doubts) {
        Resolution resolution = new Resolution(scale, 0, Care.IN_TIME, doubts);
        int samples = (int) Math.min(Care.IN_TIME.samples(), 2 * effort.left());
        return Audit.checked(CellMean.of(field, this, parameters(span), resolution, effort), resolution, samples);
    }

    @Override
    public double value(Field field, double[] parameters) {
        return at(field, parameters[0]);
    }

    @Override
    public int axes(Field field) {
        return field.variesInTime() ? 1 : 0;
    }

    @Override
    public Interval[] image(Interval[] box) {
        return new Interval[] {Interval.of(x), Interval.of(y), Interval.of(z), box[0]};
    }

    @Override
    public Interval[] tangent(Interval[] box, int axis) {
        return FORWARD;
    }

    @Override
    public double margin(int axis) {
        return ROUNDING * end;
    }
}
