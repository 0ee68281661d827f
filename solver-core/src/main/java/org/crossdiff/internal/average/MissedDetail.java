package org.crossdiff.internal.average;

import java.util.Arrays;
import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.model.Field;

/** The cells and faces of a 3D file are sampled at fixed points. This tells from a formula's bounds when those may miss something. */
final class MissedDetail {
    /** A bound this many times the greatest mean is a peak between the points. */
    private static final double PEAK = 2;

    private final int count;
    private final Along centre;
    private final Along reach;

    private interface Along {
        double of(int place, int axis);
    }

    private MissedDetail(int count, Along centre, Along reach) {
        this.count = count;
        this.centre = centre;
        this.reach = reach;
    }

    static MissedDetail inCells(MeshGeometry geometry) {
        return new MissedDetail(
                geometry.volumes().length,
                (cell, axis) -> geometry.centres()[axis][cell],
                (cell, axis) -> 0.7 * Math.cbrt(geometry.volumes()[cell]));
    }

    static MissedDetail onFaces(MeshGeometry.BoundaryFaces faces, int[] numbers) {
        return new MissedDetail(
                numbers.length, (face, axis) -> faces.midpoints()[axis][numbers[face]], (face, axis) -> {
                    double normal = faces.normal()[axis][numbers[face]];
                    return Math.sqrt(faces.area()[numbers[face]] * Math.max(0, 1 - normal * normal));
                });
    }

    void check(Field field, double[] means, Doubts doubts) {
        if (count > 0 && field instanceof PiecewiseField known && known.variesInSpace() && !doubts.isSampled()) {
            double greatest = Arrays.stream(means)
                    .filter(Double::isFinite)
                    .map(Math::abs)
                    .max()
                    .orElse(0);
            if (hides(known, PEAK * greatest, 0, count)) {
                doubts.raiseSampled();
            }
        }
    }

    private boolean hides(PiecewiseField outer, double peak, int from, int to) {
        Interval[] box = new Interval[3];
        Arrays.setAll(box, axis -> span(axis, from, to));
        PiecewiseField field = outer.within(box);
        if (field.isSmooth() && !(field.bound(box).magnitude() > peak)) {
            return false;
        }
        int middle = (from + to) >>> 1;
        return to - from == 1 || hides(field, peak, from, middle) || hides(field, peak, middle, to);
    }

    private Interval span(int axis, int from, int to) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (int place = from; place < to; place++) {
            double half = reach.of(place, axis);
            low = Math.min(low, centre.of(place, axis) - half);
            high = Math.max(high, centre.of(place, axis) + half);
        }
        return new Interval(low, high);
    }
}
