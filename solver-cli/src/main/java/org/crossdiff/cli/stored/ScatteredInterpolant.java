package org.crossdiff.cli.stored;

import java.util.Arrays;
import org.crossdiff.cli.search.NearestPoints;
import org.crossdiff.cli.search.NearestPoints.Found;

/** Fits a plane to the nearest values. It knows nothing of walls. */
final class ScatteredInterpolant implements Interpolant {
    private static final int NEIGHBOURS_PER_AXIS = 4;

    private final double[][] positions;
    private final double[] values;
    private final NearestPoints tree;

    ScatteredInterpolant(double[][] positions, double[] values, int[] rows) {
        this.positions = positions;
        this.values = values;
        tree = new NearestPoints(positions, rows);
    }

    /** A point is outside if it is farther from the nearest place than that place's own neighbours are. */
    @Override
    public double at(double[] point) {
        int count = NEIGHBOURS_PER_AXIS * point.length;
        Found near = tree.nearest(point, count);
        int nearest = near.rows()[0];
        double[] place = new double[point.length];
        Arrays.setAll(place, axis -> positions[axis][nearest]);
        return near.squares()[0] > tree.nearest(place, count).farthest()
                ? Double.NaN
                : PlaneFit.at(point, positions, values, near.rows());
    }
}
