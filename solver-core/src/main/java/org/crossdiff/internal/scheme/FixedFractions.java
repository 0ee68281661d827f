package org.crossdiff.internal.scheme;

import java.util.List;
import org.crossdiff.internal.average.Course;
import org.crossdiff.internal.average.Interval;
import org.crossdiff.internal.average.Means;
import org.crossdiff.internal.domain.Point;

/**
 * One boundary's fractions. They are those at the end of the step, as the method asks; but where the step does not
 * resolve them, as across a jump or a pulse, they are the mean over the step.
 */
final class FixedFractions implements Drive {
    /** A step resolves a value if plain rules miss its mean by less than this share of its change. */
    private static final double RESOLVED = 0.01;

    private static final double ROUND_OFF = 1e-8;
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
        Interval step = span.own();
        if (values.given.stream().allMatch(given -> given.course().isGentle(step))) {
            return true;
        }
        Means[] means = values.means(step);
        for (int place = 0; place < nodes.length; place++) {
            Point point = points.get(place);
            boolean resolved = true;
            boolean endsOnJump = false;
            for (int k = 0; k < means.length; k++) {
                BoundaryValues.Given given = values.given.get(k);
                if (given.course().variesInTime()) {
                    double last = point.value(given.field(), span.lastMoment());
                    resolved = resolved && resolves(given, point, span, means[k].get(place));
                    endsOnJump |= Math.abs(point.value(given.field(), span.to()) - last) > ROUND_OFF * Math.abs(last);
                }
            }
            if (!resolved) {
                put(place, values.read(means, place, point, step, 0));
            } else if (endsOnJump) {
                put(place, values.evaluate(point, span.lastMoment()));
            }
        }
        return true;
    }

    /** Wherever a jump lies, it cannot pass both Simpson's rule and Gauss's. */
    private static boolean resolves(BoundaryValues.Given given, Point point, Span span, double mean) {
        double middle = span.own().middle();
        double first = point.value(given.field(), span.firstMoment());
        double centre = point.value(given.field(), middle);
        double last = point.value(given.field(), span.lastMoment());
        double gauss = (point.value(given.field(), middle - GAUSS_OFFSET * span.dt())
                        + point.value(given.field(), middle + GAUSS_OFFSET * span.dt()))
                / 2;
        double allowed = RESOLVED * (Math.abs(centre - first) + Math.abs(last - centre)) + ROUND_OFF * Math.abs(mean);
        return Math.abs((first + 4 * centre + last) / 6 - mean) <= allowed && Math.abs(gauss - mean) <= allowed;
    }

    private void put(int place, double[] fractions) {
        for (int i = 0; i < fractions.length; i++) {
            fixed[i][nodes[place]] = fractions[i];
        }
    }
}
