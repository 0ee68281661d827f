package org.crossdiff.internal.average;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.crossdiff.model.Field;
import org.jspecify.annotations.Nullable;

/**
 * A field's means over places and spans of time. Of a sum of products, the factors in space are averaged once, and a
 * span costs only the factors in time. Any other field is averaged anew for each span. A result depends on its span
 * alone, and never on earlier calls.
 */
public final class StepMeans {
    private static final int EVALUATIONS = 1 << 21;
    private static final double[] ONE = {1};
    private static final Interval[] ORIGIN = {Interval.ZERO, Interval.ZERO, Interval.ZERO};

    private final Course course;
    private final Places places;
    private final Doubts doubts;
    private final List<PiecewiseField.Product> uniform = new ArrayList<>();
    private final List<PiecewiseField.Product> shaped = new ArrayList<>();
    private final double[][] shapes;

    /** BDF2 asks again for the step before. */
    private @Nullable Kept latest;

    private @Nullable Kept earlier;

    private record Kept(double from, double to, Means means) {
        boolean covers(Interval span) {
            return from == span.low() && to == span.high();
        }
    }

    public StepMeans(Course course, Doubts doubts) {
        this.doubts = doubts;
        this.course = course;
        places = course.places;
        for (PiecewiseField.Product product : course.products) {
            (product.space().axes() == 0 ? uniform : shaped).add(product);
        }
        boolean still = course.products.isEmpty() && !course.variesInTime();
        shapes = new double[still ? 1 : shaped.size()][];
        for (int term = 0; term < shapes.length; term++) {
            Field shape = still ? course.field : shaped.get(term).space();
            shapes[term] = average(shape, new Course(shape, places).size(Interval.ZERO, 1), Care.ONCE);
        }
    }

    /** Returns whether the cap on work has left any mean an estimate. */
    public boolean isEstimated() {
        return doubts.isEstimated();
    }

    /** Returns the means over a span, which may be an instant. */
    public Means over(Interval span) {
        if (span.isPoint()) {
            return compute(span);
        }
        if (latest == null || !latest.covers(span)) {
            Kept wanted = earlier != null && earlier.covers(span)
                    ? earlier
                    : new Kept(span.low(), span.high(), compute(span));
            earlier = latest;
            latest = wanted;
        }
        return latest.means();
    }

    private Means compute(Interval span) {
        IntToDoubleFunction atCentre = place -> {
            double value = Places.valueAt(course.field, places.centre(place), span.high());
            if (Double.isFinite(value)) {
                doubts.raiseUndefined();
            }
            return value;
        };
        if (course.products.isEmpty()) {
            return course.variesInTime() ? anew(span, atCentre) : new Means(0, ONE, shapes, atCentre);
        }
        double level = 0;
        for (PiecewiseField.Product product : uniform) {
            level += product.space().at(0, 0, 0, 0) * mean(product.time(), span);
        }
        double[] weights = new double[shaped.size()];
        for (int term = 0; term < weights.length; term++) {
            weights[term] = mean(shaped.get(term).time(), span);
        }
        return new Means(level, weights, shapes, atCentre);
    }

    private double mean(PiecewiseField factor, Interval span) {
        if (span.isPoint() || !factor.variesInTime()) {
            return factor.at(0, 0, 0, span.high());
        }
        double scale =
                factor.bound(TimeChart.during(ORIGIN, TimeChart.interior(span))).magnitude();
        return new TimeChart(0, 0, 0, span.high())
                .mean(
                        factor,
                        span,
                        Double.isFinite(scale) ? scale : Math.abs(factor.at(0, 0, 0, span.at(0.41))),
                        new Allowance(EVALUATIONS, Care.IN_TIME),
                        doubts);
    }

    private Means anew(Interval span, IntToDoubleFunction atCentre) {
        Cuts cuts = course.cuts(span);
        double[] sum = anew(cuts.piece(0));
        for (int index = 1; index < cuts.pieces(); index++) {
            Interval piece = cuts.piece(index);
            double[] part = anew(piece);
            double share = piece.width() / (piece.high() - span.low());
            for (int place = 0; place < sum.length; place++) {
                sum[place] += share * (part[place] - sum[place]);
            }
        }
        return new Means(0, ONE, new double[][] {sum}, atCentre);
    }

    private double[] anew(Interval span) {
        double scale = course.size(span, 3);
        Field field = course.field;
        Field mean;
        if (field instanceof PiecewiseField known) {
            mean = TimeMean.of(known, places.box(), span, scale, doubts);
        } else if (span.isPoint()) {
            mean = (x, y, z, t) -> field.at(x, y, z, span.high());
        } else {
            mean = SampledTimeMean.of(field, course.probes, span, scale, doubts);
        }
        return average(mean, scale, Care.EACH_STEP);
    }

    private double[] average(Field field, double scale, Care care) {
        double[] means = new double[places.count()];
        places.average(field, Resolution.of(scale, places, care, doubts), means);
        return means;
    }
}
