package org.crossdiff.internal.scheme;

import java.util.List;
import org.crossdiff.internal.average.Course;
import org.crossdiff.internal.average.Interval;
import org.crossdiff.internal.average.Means;
import org.crossdiff.internal.domain.Point;
import org.crossdiff.model.Field;

/**
 * One boundary's fractions. They are those at the end of the step, as the method asks; but where the step does not
 * resolve them, as across a jump or a pulse, they are the mean over the step.
 */
final class FixedFractions implements Drive {
    /** A step resolves a value if plain rules miss its mean by less than this share of its change. */
    private static final double RESOLVED = 0.01;

    private static final double ROUND_OFF = 1e-8;

    /** A change below this, as in the far tail of a pulse, is not worth a step's order. */
    private static final double FAINT = 1e-12;

    private static final double GAUSS_OFFSET = 0.5 / Math.sqrt(3);

    private final BoundaryValues values;
    private final List<Point> points;
    private final int[] nodes;
    private final double[][] fixed;

    /** Fills the given nodes of {@code fixed}, which is {@code [species][node]}. */
    FixedFractions(BoundaryValues values, List<Point> points, int[] nodes, double[][] fixed) {
        this.values = values;
        this.points = points;
        this.nodes = nodes;
        this.fixed = fixed;
    }

    @Override
    public List<Course> courses() {
        return values.courses();
    }

    @Override
    public void moveTo(double time) {
        for (int place = 0; place < nodes.length; place++) {
            put(place, values.evaluate(points.get(place), time));
        }
    }

    @Override
    public boolean moveOver(Span span) {
        moveTo(span.to());
        Interval reach = span.own().hull(span.previous());
        if (values.given.stream().allMatch(given -> given.course().isGentle(reach))) {
            return true;
        }
        if (span.lead() > 0 && !allowsSecondOrder(span)) {
            return false;
        }
        Interval step = span.own();
        Means[] means = values.means(step);
        double last = Span.moments(step).high();
        for (int place = 0; place < nodes.length; place++) {
            if (!resolves(step, means, place, 0)) {
                put(place, values.read(means, place, points.get(place), step, 0));
            } else if (jumps(place, last, step.high(), 0)) {
                put(place, values.evaluate(points.get(place), last));
            }
        }
        return true;
    }

    /** BDF2 would spread a jump or a pulse over the steps that follow. */
    private boolean allowsSecondOrder(Span span) {
        Means[] before = values.means(span.previous());
        Means[] now = values.means(span.own());
        double left = Span.moments(span.previous()).high();
        double right = Span.moments(span.own()).low();
        for (int place = 0; place < nodes.length; place++) {
            if (jumps(place, left, right, FAINT)
                    || !resolves(span.previous(), before, place, FAINT)
                    || !resolves(span.own(), now, place, FAINT)) {
                return false;
            }
        }
        return true;
    }

    private boolean jumps(int place, double from, double to, double slack) {
        for (BoundaryValues.Given given : values.given) {
            double before = points.get(place).value(given.field(), from);
            if (Math.abs(points.get(place).value(given.field(), to) - before) > ROUND_OFF * Math.abs(before) + slack) {
                return true;
            }
        }
        return false;
    }

    /** Wherever a jump lies, it cannot pass both Simpson's rule and Gauss's. */
    private boolean resolves(Interval step, Means[] means, int place, double slack) {
        Point point = points.get(place);
        Interval moments = Span.moments(step);
        for (int k = 0; k < means.length; k++) {
            if (!values.given.get(k).course().variesInTime()) {
                continue;
            }
            Field field = values.given.get(k).field();
            double first = point.value(field, moments.low());
            double centre = point.value(field, step.middle());
            double last = point.value(field, moments.high());
            double simpson = (first + 4 * centre + last) / 6;
            double offset = GAUSS_OFFSET * step.width();
            double gauss =
                    (point.value(field, step.middle() - offset) + point.value(field, step.middle() + offset)) / 2;
            double mean = means[k].get(place);
            double change = Math.abs(centre - first) + Math.abs(last - centre);
            double miss = Math.max(Math.abs(simpson - mean), Math.abs(gauss - mean));
            if (miss > RESOLVED * change + ROUND_OFF * Math.abs(mean) + slack) {
                return false;
            }
        }
        return true;
    }

    private void put(int place, double[] fractions) {
        for (int i = 0; i < fractions.length; i++) {
            fixed[i][nodes[place]] = fractions[i];
        }
    }
}
