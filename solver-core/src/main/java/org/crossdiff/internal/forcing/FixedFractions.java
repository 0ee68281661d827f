package org.crossdiff.internal.forcing;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.crossdiff.internal.average.Course;
import org.crossdiff.internal.average.Interval;
import org.crossdiff.internal.average.Means;
import org.crossdiff.internal.layout.Point;
import org.crossdiff.internal.parallel.Ranks;

/**
 * One boundary's fractions. They are those at the end of the step, as the method asks; but where the step does not
 * resolve them, as across a jump or a pulse, they are the mean over the step. In space, likewise, they are those
 * at a point, or the mean over a face that does not resolve them.
 */
final class FixedFractions implements Drive {
    /** A step resolves a value if plain rules miss its mean by less than this share of its change. */
    private static final double RESOLVED = 0.01;

    private static final double ROUND_OFF = 1e-8;

    /** A change below this, as in the far tail of a pulse, is not worth a step's order. */
    private static final double FAINT = 1e-12;

    private static final double GAUSS_OFFSET = 0.5 / Math.sqrt(3);

    private final BoundaryValues values;
    private final FaceFractions faces;
    private final List<Course> courses;
    private final List<Point> points;
    private final int[] nodes;
    private final double[][] fixed;
    private final Ranks ranks;

    /** The nodes whose faces may hold detail in the step at hand; their course in time is that of their means. */
    private BitSet detailed = new BitSet();

    /** The faces' means at the instants that the step at hand has looked at. */
    private final Map<Double, Means[]> instants = new HashMap<>();

    /** The means of each field over a step. */
    private static final class StepValues {
        final Means[] atPoints;
        final Means[] onFaces;

        StepValues(Means[] atPoints, Means[] onFaces) {
            this.atPoints = atPoints;
            this.onFaces = onFaces;
        }
    }

    /** Fills the given nodes of {@code fixed}, which is {@code [species][node]}. */
    FixedFractions(
            BoundaryValues values,
            FaceFractions faces,
            List<Point> points,
            int[] nodes,
            double[][] fixed,
            Ranks ranks) {
        this.ranks = ranks;
        this.values = values;
        this.faces = faces;
        courses = faces.courses();
        this.points = points;
        this.nodes = nodes;
        this.fixed = fixed;
    }

    @Override
    public List<Course> courses() {
        return courses;
    }

    @Override
    public void moveTo(double time) {
        instants.clear();
        BitSet suspects = faces.suspects(Interval.of(time));
        for (int place = 0; place < nodes.length; place++) {
            put(place, evaluate(place, time, suspects.get(place)));
        }
    }

    @Override
    public boolean moveOver(Span span) {
        moveTo(span.to());
        Interval reach = span.own().hull(span.previous());
        if (courses.stream().allMatch(course -> course.isGentle(reach))) {
            return true;
        }
        detailed = faces.suspects(reach);
        if (span.lead() > 0 && !ranks.all(allowsSecondOrder(span))) {
            return false;
        }
        Interval step = span.own();
        StepValues means = over(step);
        double last = Span.moments(step).high();
        for (int place = 0; place < nodes.length; place++) {
            if (!resolves(step, means, place, 0)) {
                put(
                        place,
                        detailed.get(place)
                                ? faces.read(means.onFaces, place, step)
                                : values.read(means.atPoints, place, points.get(place), step, 0));
            } else if (jumps(place, last, step.high(), 0)) {
                put(place, evaluate(place, last, detailed.get(place)));
            }
        }
        return true;
    }

    /** BDF2 would spread a jump or a pulse over the steps that follow. */
    private boolean allowsSecondOrder(Span span) {
        StepValues before = over(span.previous());
        StepValues now = over(span.own());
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
        for (int k = 0; k < values.given.size(); k++) {
            double before = value(k, place, from);
            if (Math.abs(value(k, place, to) - before) > ROUND_OFF * Math.abs(before) + slack) {
                return true;
            }
        }
        return false;
    }

    /** Wherever a jump lies, it cannot pass both Simpson's rule and Gauss's. */
    private boolean resolves(Interval step, StepValues means, int place, double slack) {
        Interval moments = Span.moments(step);
        for (int k = 0; k < values.given.size(); k++) {
            if (!courses.get(k).variesInTime()) {
                continue;
            }

            double first = value(k, place, moments.low());
            double centre = value(k, place, step.middle());
            double last = value(k, place, moments.high());
            double simpson = (first + 4 * centre + last) / 6;
            double offset = GAUSS_OFFSET * step.width();
            double gauss = (value(k, place, step.middle() - offset) + value(k, place, step.middle() + offset)) / 2;
            double mean = detailed.get(place) ? faces.mean(means.onFaces[k], place) : means.atPoints[k].get(place);
            double change = Math.abs(centre - first) + Math.abs(last - centre);
            double miss = Math.max(Math.abs(simpson - mean), Math.abs(gauss - mean));
            if (miss > RESOLVED * change + ROUND_OFF * Math.abs(mean) + slack) {
                return false;
            }
        }
        return true;
    }

    private double[] evaluate(int place, double time, boolean suspect) {
        // Only values at a point can show that the sum is 1 to the last digits.
        double[] atPoint = values.evaluate(points.get(place), time);
        return suspect && faces.holdsDetail(instant(time), place, time)
                ? faces.read(instant(time), place, Interval.of(time))
                : atPoint;
    }

    private double value(int field, int place, double time) {
        return detailed.get(place)
                ? faces.mean(instant(time)[field], place)
                : points.get(place).value(values.given.get(field).field(), time);
    }

    private Means[] instant(double time) {
        return instants.computeIfAbsent(time, key -> faces.means(Interval.of(key)));
    }

    private StepValues over(Interval step) {
        return new StepValues(values.means(step), detailed.isEmpty() ? new Means[0] : faces.means(step));
    }

    private void put(int place, double[] fractions) {
        for (int i = 0; i < fractions.length; i++) {
            fixed[i][nodes[place]] = fractions[i];
        }
    }
}
