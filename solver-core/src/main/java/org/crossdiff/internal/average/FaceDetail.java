package org.crossdiff.internal.average;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.crossdiff.model.Field;

/** Tells the boundary faces on which no single point can stand for a field, as it jumps or peaks within them. */
public final class FaceDetail {
    /** A smooth field hides no peak if it changes across a face by less than this many times its size. */
    private static final double STEEP = 2;

    /** Plain rules resolve a field if they miss its mean by less than these shares of its change. */
    private static final double RESOLVED = 0.04;

    private static final double RESOLVED_BESIDE_JUMP = 1e-3;
    private static final double ROUND_OFF = 1e-10;

    /** A jump this near to an edge, as a share of the face, lies on it. Mesh files round their nodes. */
    private static final double EDGE = 1e-8;

    private static final Rule SIMPSON = new Rule(List.of(0.0, 0.5, 1.0), List.of(1.0 / 6, 4.0 / 6, 1.0 / 6));
    private static final Rule GAUSS =
            new Rule(List.of(0.5 - 0.5 / Math.sqrt(3), 0.5 + 0.5 / Math.sqrt(3)), List.of(0.5, 0.5));

    private final Course course;
    private final List<Patch> faces;

    /** Holds the vector across any face, along any of its sides. */
    private final Interval[] across = {Interval.ZERO, Interval.ZERO, Interval.ZERO, Interval.ZERO};

    private record Rule(List<Double> points, List<Double> weights) {}

    /** The course is one on {@link Places#faces}. */
    public FaceDetail(Course course) {
        this.course = course;
        List<Patch> whole = ((Patches) course.places).patches();
        faces = Patch.list(whole.size(), face -> withoutEdges(whole.get(face)));
        for (Patch face : faces) {
            Interval[] inner = face.parameters();
            for (int axis = 0; axis < 3; axis++) {
                Interval[] tangent = face.chart().tangent(inner, axis);
                for (int k = 0; k < 3; k++) {
                    across[k] = across[k].hull(tangent[k].times(Interval.of(inner[axis].width())));
                }
            }
        }
    }

    private static Patch withoutEdges(Patch face) {
        Interval[] inner = face.parameters().clone();
        Arrays.setAll(inner, axis -> inner[axis].shrink(EDGE * inner[axis].width()));
        return new Patch(face.chart(), inner);
    }

    /** Sets the faces that may hold a jump or a narrow peak at some time of a span. */
    public void mark(Interval span, BitSet into) {
        if (course.places.dimension() == 0) {
            return;
        }
        if (!(course.field instanceof PiecewiseField known)) {
            for (int face = 0; face < faces.size(); face++) {
                if (looksRough(face, span.high())
                        || (!span.isPoint() && (looksRough(face, span.low()) || looksRough(face, span.middle())))) {
                    into.set(face);
                }
            }
            return;
        }
        Interval[] all = TimeChart.during(course.places.box(), span);
        double size = known.bound(all).magnitude();
        double limit = STEEP * (size < 1 ? size : 1);
        if (known.slope(all, across).magnitude() <= limit) {
            return;
        }
        for (int face = 0; face < faces.size(); face++) {
            if (!(change(known, face, span, true) <= limit)) {
                into.set(face);
            }
        }
    }

    /** Returns whether plain rules miss the given mean over a face at an instant. */
    public boolean escapes(int face, double time, double mean) {
        boolean mayJump = course.field instanceof PiecewiseField known
                && Double.isNaN(change(known, face, Interval.of(time), true))
                && !Double.isNaN(change(known, face, Interval.of(time), false));
        WeightedMean seen = new WeightedMean();
        double miss = Math.max(
                Math.abs(apply(SIMPSON, face, time, seen) - mean), Math.abs(apply(GAUSS, face, time, seen) - mean));
        return miss > (mayJump ? RESOLVED_BESIDE_JUMP : RESOLVED) * seen.variation() + ROUND_OFF * Math.abs(mean);
    }

    private boolean looksRough(int face, double time) {
        return escapes(face, time, apply(GAUSS, face, time, new WeightedMean()));
    }

    /** Bounds the change across a face; it is NaN where the field may jump. */
    private double change(PiecewiseField field, int face, Interval span, boolean withJumps) {
        Patch patch = faces.get(face);
        Interval[] box = TimeChart.during(patch.image(), span);
        double change = 0;
        for (int axis = 0; axis < 3; axis++) {
            Interval side = patch.parameters()[axis];
            if (!side.isPoint()) {
                Interval[] along = patch.chart().tangent(patch.parameters(), axis);
                Interval slope = withJumps ? field.slope(box, along) : field.slopeBetweenBreaks(box, along);
                change = Math.max(change, slope.magnitude() * side.width());
            }
        }
        return change;
    }

    private double apply(Rule rule, int face, double time, WeightedMean seen) {
        Patch patch = faces.get(face);
        Field now = (x, y, z, t) -> course.field.at(x, y, z, time);
        int size = rule.points().size();
        int count = (int) Math.pow(size, patch.dimension());
        double[] point = new double[3];
        double sum = 0;
        double total = 0;
        for (int sample = 0; sample < count; sample++) {
            double weight = 1;
            int rest = sample;
            for (int axis = 0; axis < 3; axis++) {
                Interval side = patch.parameters()[axis];
                point[axis] = side.at(rule.points().get(rest % size));
                if (!side.isPoint()) {
                    weight *= rule.weights().get(rest % size);
                    rest /= size;
                }
            }
            weight *= patch.chart().density(point[0]);
            sum += weight * seen.see(patch.chart().value(now, point));
            total += weight;
        }
        return sum / total;
    }
}
