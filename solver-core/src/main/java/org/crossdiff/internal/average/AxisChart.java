package org.crossdiff.internal.average;

import java.util.function.DoubleUnaryOperator;
import org.crossdiff.model.Field;

/** The chart whose parameters are the coordinates themselves. */
final class AxisChart implements Chart {
    private static final double ROUNDING = 2e-15;
    private static final int DENSITY_EVALUATIONS = 2000;

    private final int dimension;
    private final Interval[] domain;
    private final DoubleUnaryOperator crossSection;

    AxisChart(int dimension, Interval[] domain, DoubleUnaryOperator crossSection) {
        this.dimension = dimension;
        this.domain = domain;
        this.crossSection = crossSection;
    }

    @Override
    public double value(Field field, double[] parameters) {
        return field.at(parameters[0], parameters[1], parameters[2], 0);
    }

    @Override
    public int axes(Field field) {
        int all = (domain[0].isPoint() ? 0 : 1) | (domain[1].isPoint() ? 0 : 2) | (domain[2].isPoint() ? 0 : 4);
        return field instanceof PiecewiseField piecewise ? piecewise.axes() & all : all;
    }

    @Override
    public Interval[] image(Interval[] box) {
        return box;
    }

    @Override
    public Interval[] tangent(Interval[] box, int axis) {
        Interval[] tangent = {Interval.ZERO, Interval.ZERO, Interval.ZERO};
        tangent[axis] = Interval.ONE;
        return tangent;
    }

    @Override
    public double density(double x) {
        return crossSection.applyAsDouble(x);
    }

    @Override
    public double meanDensity(Interval x) {
        double middle = density(x.middle());
        // Beyond one dimension the cross-section is constant or linear.
        return dimension > 1
                ? middle
                : Quadrature.mean(
                        crossSection, x.low(), x.high(), 1e-14 * middle, new Allowance(DENSITY_EVALUATIONS, Care.ONCE));
    }

    @Override
    public double margin(int axis) {
        return ROUNDING * domain[axis].magnitude();
    }
}
