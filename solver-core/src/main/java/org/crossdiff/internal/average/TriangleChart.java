package org.crossdiff.internal.average;

import org.crossdiff.model.Field;

/**
 * The unit square collapsed onto a triangle (Duffy's map): u runs from the apex to the opposite side, and v along that
 * side. The first and second vectors lead from the apex to the other corners.
 */
record TriangleChart(double apexX, double apexY, double firstX, double firstY, double secondX, double secondY)
        implements Chart {
    private static final double MARGIN = 1e-11;

    /** Returns the area, negative if the corners run clockwise. */
    double area() {
        return (firstX * secondY - firstY * secondX) / 2;
    }

    /** Returns the field at the point with these barycentric weights on the two corners beside the apex. */
    double at(Field field, double first, double second) {
        return field.at(apexX + first * firstX + second * secondX, apexY + first * firstY + second * secondY, 0, 0);
    }

    @Override
    public double value(Field field, double[] parameters) {
        return at(field, parameters[0] * (1 - parameters[1]), parameters[0] * parameters[1]);
    }

    @Override
    public int axes(Field field) {
        return field instanceof PiecewiseField piecewise && (piecewise.axes() & 0b11) == 0 ? 0 : 0b11;
    }

    @Override
    public Interval[] image(Interval[] box) {
        Interval[] ray = tangent(box, 0);
        return new Interval[] {
            Interval.of(apexX).plus(box[0].times(ray[0])), Interval.of(apexY).plus(box[0].times(ray[1])), Interval.ZERO
        };
    }

    @Override
    public Interval[] tangent(Interval[] box, int axis) {
        Interval sideX = Interval.of(secondX - firstX).times(box[1 - axis]);
        Interval sideY = Interval.of(secondY - firstY).times(box[1 - axis]);
        return axis == 0
                ? new Interval[] {sideX.plus(Interval.of(firstX)), sideY.plus(Interval.of(firstY)), Interval.ZERO}
                : new Interval[] {sideX, sideY, Interval.ZERO};
    }

    @Override
    public double density(double u) {
        return u;
    }

    @Override
    public double meanDensity(Interval u) {
        return u.middle();
    }

    @Override
    public double margin(int axis) {
        return MARGIN;
    }
}
