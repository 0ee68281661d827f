package org.crossdiff.internal.average;

import java.util.ArrayList;
import java.util.List;
import org.crossdiff.model.Field;

/** What can be told cheaply about a field's course in time, on all of some places at once. */
public final class Course {
    private static final int PROBES = 16;
    private static final int LOOKS = 64;
    private static final int EVALUATIONS = 1 << 21;

    /** A smooth field that changes by less than this share of its size hides no pulse worth finding. */
    private static final double GENTLE = 0.1;

    private static final Interval ALWAYS = new Interval(0, 1e30);

    final Field field;
    final Places places;
    final List<double[]> probes;

    /** Empty unless the field is a short sum of products. */
    final List<PiecewiseField.Product> products;

    public Course(Field field, Places places) {
        Interval[] everywhere = TimeChart.during(places.box(), ALWAYS);
        this.field = field instanceof PiecewiseField known ? known.within(everywhere) : field;
        this.places = places;
        probes = places.probes(PROBES);
        products = this.field instanceof PiecewiseField known ? known.products(everywhere) : List.of();
    }

    public boolean variesInTime() {
        return field.variesInTime();
    }

    /** Returns about the largest magnitude in a span. */
    public double size(Interval span) {
        return size(span, LOOKS);
    }

    /** Returns whether a jump or kink is known to pass in the span. */
    public boolean breaksIn(Interval span) {
        return field instanceof PiecewiseField known
                && known.within(during(span)).switches().stream().anyMatch(Field::variesInTime);
    }

    /** Returns whether the field is known to change little in the closed span, and smoothly. */
    public boolean isGentle(Interval span) {
        if (!(field instanceof PiecewiseField known)) {
            return !field.variesInTime();
        }
        Interval[] box = TimeChart.during(places.box(), span);
        return known.slope(box, TimeChart.FORWARD).magnitude() * span.width()
                <= GENTLE * known.bound(box).magnitude();
    }

    /** Where no bound is known, looks at the probes this many times. */
    double size(Interval span, int looks) {
        double size = field instanceof PiecewiseField known
                ? known.bound(during(span)).magnitude()
                : Double.NaN;
        if (Double.isFinite(size)) {
            return size;
        }
        size = 0;
        for (double[] probe : probes) {
            for (int look = 0; look < looks; look++) {
                double value = Math.abs(Places.valueAt(field, probe, span.at((look + 0.5) / looks)));
                size = value > size && Double.isFinite(value) ? value : size;
            }
        }
        return size;
    }

    /** Cuts a span at the known jumps and kinks that come to all places at once. */
    Cuts cuts(Interval span) {
        Cuts cuts = new Cuts(span);
        if (!(field instanceof PiecewiseField known) || known.isSmooth()) {
            return cuts;
        }
        List<PiecewiseField> levels = new ArrayList<>(known.within(during(span)).switches());
        levels.removeIf(level -> level.axes() != 0);
        Interval interior = TimeChart.interior(span);
        new SwitchRoots(
                        levels,
                        new TimeChart(0, 0, 0, span.high()),
                        TimeChart.parameters(interior),
                        new Allowance(EVALUATIONS, Care.IN_TIME))
                .find(new double[3], 0, interior, cuts);
        return cuts;
    }

    private Interval[] during(Interval span) {
        return TimeChart.during(places.box(), TimeChart.interior(span));
    }
}
