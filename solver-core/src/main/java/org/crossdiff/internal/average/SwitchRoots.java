package org.crossdiff.internal.average;

import java.util.ArrayList;
import java.util.List;

/** Finds breaks as the zeros of a field's switches, with interval bounds making sure that none is passed over. */
final class SwitchRoots implements Breaks {
    private static final int MAX_DEPTH = 48;

    private final Chart chart;
    private final Interval[] box;
    private final Allowance effort;
    private final List<Switch> active = new ArrayList<>();

    /** {@code axes} are those that it depends on, and {@code monotone} those along which it never turns in the box. */
    private record Switch(PiecewiseField level, int axes, int monotone) {}

    /** A plane, normal to an axis, on which the field breaks. */
    record Plane(int axis, double position) {}

    SwitchRoots(List<PiecewiseField> levels, Chart chart, Interval[] box, Allowance effort) {
        this.chart = chart;
        this.box = box;
        this.effort = effort;
        for (PiecewiseField level : levels) {
            int axes = chart.axes(level);
            int monotone = 0;
            for (int axis = 0; axis < 3; axis++) {
                if (Chart.has(axes, axis) && chart.slope(level, box, axis).keepsSign()) {
                    monotone |= 1 << axis;
                }
            }
            effort.spend(3 * Allowance.BOUND);
            if (monotone != axes || !cornerValues(level).keepsSign()) {
                active.add(new Switch(level, axes, monotone));
            }
        }
    }

    /** Returns whether no switch changes sign in the box after all. */
    boolean isEmpty() {
        return active.isEmpty();
    }

    /** Returns whether the box holds this few sheets of breaks, graphs over one side that cross from edge to edge. */
    boolean isSimple(int sheets) {
        return active.size() <= sheets
                && monotoneAxes() != 0
                && active.stream().noneMatch(each -> cornerValues(each.level()).keepsSign());
    }

    /** Returns the axes along which no line meets a switch's zeros twice. */
    int monotoneAxes() {
        int axes = 0b111;
        for (Switch each : active) {
            axes &= each.monotone();
        }
        return axes;
    }

    /** Returns the outermost switch, whose zeros are most likely where the field jumps. */
    PiecewiseField last() {
        return active.get(active.size() - 1).level();
    }

    /** Returns the planes given by the first switch that depends on a single axis and has zeros in the box. */
    List<Plane> planes() {
        List<Plane> planes = new ArrayList<>();
        for (int index = 0; index < active.size() && planes.isEmpty(); index++) {
            Switch candidate = active.get(index);
            if (Integer.bitCount(candidate.axes()) == 1) {
                int axis = Integer.numberOfTrailingZeros(candidate.axes());
                Cuts cuts = new Cuts(box[axis]);
                double[] centre = {box[0].middle(), box[1].middle(), box[2].middle()};
                new Line(candidate.level(), centre, axis, cuts).isolate(box[axis], 0);
                for (int piece = 1; piece < cuts.pieces(); piece++) {
                    planes.add(new Plane(axis, cuts.piece(piece).low()));
                }
            }
        }
        return planes;
    }

    @Override
    public void find(double[] point, int axis, Interval range, Cuts into) {
        for (Switch each : active) {
            Line line = new Line(each.level(), point, axis, into);
            if (Chart.has(each.monotone(), axis)) {
                line.cross(range);
            } else if (Chart.has(each.axes(), axis)) {
                // Downwards, so that new cuts do not renumber the pieces still to come.
                for (int piece = into.pieces() - 1; piece >= 0; piece--) {
                    line.isolate(into.piece(piece).shrink(chart.margin(axis)), 0);
                }
            }
        }
    }

    private Interval cornerValues(PiecewiseField level) {
        double[] corner = {box[0].low(), box[1].low(), box[2].low()};
        Interval values = Interval.of(chart.value(level, corner));
        int axes = chart.axes(level);
        for (int highs = axes; highs != 0; highs = (highs - 1) & axes) {
            for (int axis = 0; axis < 3; axis++) {
                corner[axis] = Chart.has(highs, axis) ? box[axis].high() : box[axis].low();
            }
            values = values.hull(Interval.of(chart.value(level, corner)));
        }
        return values;
    }

    /** One switch on one line. */
    private final class Line {
        private final PiecewiseField level;
        private final double[] point;
        private final int axis;
        private final Cuts cuts;

        Line(PiecewiseField level, double[] point, int axis, Cuts cuts) {
            this.level = level;
            this.point = point;
            this.axis = axis;
            this.cuts = cuts;
        }

        void isolate(Interval range, int depth) {
            Interval[] segment = {Interval.of(point[0]), Interval.of(point[1]), Interval.of(point[2])};
            segment[axis] = range;
            effort.spend(2 * Allowance.BOUND);
            Interval bound = level.bound(chart.image(segment));
            if (bound.excludesZero() || (Double.isNaN(value(range.low())) && Double.isNaN(value(range.high())))) {
                return;
            }
            if (depth == MAX_DEPTH
                    || !effort.remains()
                    || chart.slope(level, segment, axis).keepsSign()) {
                cross(range);
                return;
            }
            if (value(range.middle()) == 0) {
                cuts.add(range.middle());
            }
            isolate(new Interval(range.low(), range.middle()), depth + 1);
            isolate(new Interval(range.middle(), range.high()), depth + 1);
        }

        void cross(Interval range) {
            Root.add(this::value, range, cuts);
        }

        private double value(double position) {
            effort.spend(1);
            point[axis] = position;
            return chart.value(level, point);
        }
    }
}
