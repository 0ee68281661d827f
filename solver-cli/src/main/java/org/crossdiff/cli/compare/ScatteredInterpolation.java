package org.crossdiff.cli.compare;

import java.util.Arrays;
import org.crossdiff.cli.compare.NearestPoints.Found;

/** Fits a plane to the nearest values, weighting them by inverse squared distance. */
final class ScatteredInterpolation implements Interpolation {
    private static final int NEIGHBOURS_PER_AXIS = 4;
    /** Flattens the plane in a direction that the neighbours do not span, as when they lie on a line. */
    private static final double RIDGE = 1e-10;

    private final double[][] positions;
    private final double[] values;
    private final NearestPoints tree;

    ScatteredInterpolation(double[][] positions, double[] values, int[] rows) {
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
        if (near.squares()[0] <= 1e-20 * near.farthest() && Double.isFinite(near.farthest())) {
            return values[nearest];
        }
        double[] place = new double[point.length];
        Arrays.setAll(place, axis -> positions[axis][nearest]);
        return near.squares()[0] > tree.nearest(place, count).farthest() ? Double.NaN : fit(point, near);
    }

    /** Solves the normal equations for the slopes and, last of all, the value at the point. */
    private double fit(double[] point, Found near) {
        int last = point.length;
        double[][] system = new double[last + 1][last + 2];
        double[] terms = new double[last + 2];
        for (int k = 0; k < near.rows().length; k++) {
            for (int axis = 0; axis < last; axis++) {
                terms[axis] = (positions[axis][near.rows()[k]] - point[axis]) / Math.sqrt(near.farthest());
            }
            terms[last] = 1;
            terms[last + 1] = values[near.rows()[k]];
            for (int i = 0; i <= last; i++) {
                addMultiple(system[i], terms[i] * near.farthest() / near.squares()[k], terms);
            }
        }
        for (int pivot = 0; pivot < last; pivot++) {
            system[pivot][pivot] += RIDGE;
            for (int i = pivot + 1; i <= last; i++) {
                addMultiple(system[i], -system[i][pivot] / system[pivot][pivot], system[pivot]);
            }
        }
        return system[last][last + 1] / system[last][last];
    }

    private static void addMultiple(double[] row, double factor, double[] other) {
        for (int j = 0; j < row.length; j++) {
            row[j] += factor * other[j];
        }
    }
}
