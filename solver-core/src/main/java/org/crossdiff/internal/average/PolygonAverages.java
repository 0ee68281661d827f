package org.crossdiff.internal.average;

import java.util.Arrays;
import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.UnstructuredMesh;
import org.crossdiff.model.Field;

/** Averages over cells that have outlines: segments in 1D, and in 2D fans of triangles about the centre. */
final class PolygonAverages {
    private static final int TILE = 4096;
    private static final Interval[] UNIT_SQUARE = {new Interval(0, 1), new Interval(0, 1), Interval.ZERO};

    /** Radon's rule of degree 5: the centroid, and two orbits of three points with two equal barycentric weights. */
    private static final double[] ORBITS = {(6 - Math.sqrt(15)) / 21, (6 + Math.sqrt(15)) / 21};

    private static final double[] ORBIT_WEIGHTS = {(155 - Math.sqrt(15)) / 1200, (155 + Math.sqrt(15)) / 1200};

    /** A smooth field that leaves its centroid value by less than this has an error near the cube of it. */
    private static final double RADON_LIMIT = 1e-5;

    private static final double SPARING_RADON_LIMIT = 1e-3;

    private final Share share;
    private final UnstructuredMesh mesh;
    private final MeshGeometry.Shapes shapes;
    private final double[] into;
    private final Chart space;
    private final Resolution resolution;
    private final Audit audit;

    PolygonAverages(Share share, Interval[] domain, Resolution resolution, double[] into) {
        this.share = share;
        mesh = (UnstructuredMesh) share.mesh;
        this.shapes = mesh.geometry().shapes();
        this.into = into;
        this.space = new AxisChart(mesh.dimension(), domain, x -> 1);
        this.resolution = resolution;
        audit = new Audit(resolution);
    }

    void compute(Field field, Workers workers) {
        int first = share.firstOfRun(0);
        int cells = share.ownCount();
        workers.forEach((cells + TILE - 1) / TILE, (tile, worker) -> {
            int count = Math.min(TILE, cells - tile * TILE);
            int from = first + tile * TILE;
            average(field, from, from + count, Allowance.forTile(count, mesh.cellCount(), resolution.care()));
        });
        audit.close(Arrays.stream(into, first, first + cells), share.ranks, workers);
    }

    /** Cells are ordered for locality, so a run of them has a small bounding box. */
    private void average(Field outer, int from, int to, Allowance effort) {
        Interval[] box = box(from, to);
        Field field = outer instanceof PiecewiseField piecewise ? piecewise.within(space.interior(box)) : outer;
        if (space.axes(field) == 0 || (mesh.dimension() == 1 && to - from == 1)) {
            Rough rough = CellMean.of(field, space, box, resolution, effort);
            Arrays.fill(into, from, to, audit.enter(from, to - from, rough, mean -> Arrays.fill(into, from, to, mean)));
            return;
        }
        boolean gentle = field instanceof PiecewiseField piecewise
                && piecewise.isSmooth()
                && !space.isSteep(piecewise, box, resolution.scale());
        if (to - from == 1 || (gentle && mesh.dimension() == 2)) {
            for (int cell = from; cell < to; cell++) {
                into[cell] = fan(field, cell, gentle, effort);
            }
            return;
        }
        int middle = (from + to) >>> 1;
        average(field, from, middle, effort);
        average(field, middle, to, effort);
    }

    private double fan(Field field, int cell, boolean gentle, Allowance effort) {
        double[] x = shapes.points()[0];
        double[] y = shapes.points()[1];
        double centreX = mesh.centre(cell, 0);
        double centreY = mesh.centre(cell, 1);
        WeightedMean total = new WeightedMean();
        int end = shapes.start()[cell + 1];
        int previous = shapes.corners()[end - 1];
        for (int corner = shapes.start()[cell]; corner < end; corner++) {
            int next = shapes.corners()[corner];
            TriangleChart triangle = new TriangleChart(
                    centreX,
                    centreY,
                    x[previous] - centreX,
                    y[previous] - centreY,
                    x[next] - centreX,
                    y[next] - centreY);
            // A centre on the outline leaves triangles without area, which would sample the outline itself.
            if (Math.abs(triangle.area()) > 1e-12 * mesh.volume(cell)) {
                total.add(total.see(mean(field, cell, triangle, gentle, effort)), triangle.area());
            }
            previous = next;
        }
        return total.value();
    }

    private double mean(Field field, int cell, TriangleChart triangle, boolean gentle, Allowance effort) {
        if (gentle || !(field instanceof PiecewiseField)) {
            WeightedMean samples = new WeightedMean();
            double centroid = samples.see(triangle.at(field, 1.0 / 3, 1.0 / 3));
            double offset = radonOffset(field, triangle, centroid, samples);
            double limit = effort.isSparing() ? SPARING_RADON_LIMIT : RADON_LIMIT;
            boolean resolved = Math.abs(offset) <= limit * resolution.scale()
                    && Math.abs(offset) <= 0.05 * samples.variation() + 1e-14 * resolution.scale();
            if (resolved && (gentle || cornersAgree(field, triangle, centroid, samples.variation()))) {
                return centroid + offset;
            }
        }
        Rough rough = CellMean.of(field, triangle, UNIT_SQUARE, resolution, effort);
        double part = Math.abs(triangle.area()) / mesh.volume(cell);
        return audit.enter(cell, part, rough, mean -> into[cell] = moved(into[cell], part * (mean - rough.mean())));
    }

    /** Round-off must not turn a mean that falls to zero negative. */
    private static double moved(double mean, double change) {
        return Math.abs(mean + change) <= 1e-12 * Math.abs(mean) ? 0 : mean + change;
    }

    private static double radonOffset(Field field, TriangleChart triangle, double centroid, WeightedMean samples) {
        double offset = 0;
        for (int orbit = 0; orbit < ORBITS.length; orbit++) {
            double equal = ORBITS[orbit];
            double other = 1 - 2 * equal;
            offset += ORBIT_WEIGHTS[orbit]
                    * ((samples.see(triangle.at(field, equal, equal)) - centroid)
                            + (samples.see(triangle.at(field, equal, other)) - centroid)
                            + (samples.see(triangle.at(field, other, equal)) - centroid));
        }
        return offset;
    }

    /** Looks for a jump that clips a corner, beyond the rule's points. */
    private boolean cornersAgree(Field field, TriangleChart triangle, double centroid, double variation) {
        double near = triangle.margin(0);
        double far = 1 - 2 * near;
        return resolution.blindDivisions() == 0
                && Math.abs(triangle.at(field, near, near) - centroid) <= 2 * variation
                && Math.abs(triangle.at(field, far, near) - centroid) <= 2 * variation
                && Math.abs(triangle.at(field, near, far) - centroid) <= 2 * variation;
    }

    private Interval[] box(int from, int to) {
        Interval[] box = {Interval.ZERO, Interval.ZERO, Interval.ZERO};
        for (int axis = 0; axis < mesh.dimension(); axis++) {
            double[] coordinates = shapes.points()[axis];
            double low = Double.POSITIVE_INFINITY;
            double high = Double.NEGATIVE_INFINITY;
            for (int corner = shapes.start()[from]; corner < shapes.start()[to]; corner++) {
                low = Math.min(low, coordinates[shapes.corners()[corner]]);
                high = Math.max(high, coordinates[shapes.corners()[corner]]);
            }
            box[axis] = new Interval(low, high);
        }
        return box;
    }
}
