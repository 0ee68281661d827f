package org.crossdiff.cli.stored;

/** Fits a plane to the values near a point, weighting them by inverse squared distance. */
final class PlaneFit {
    /** Flattens the plane in a direction that the places do not span, as when they lie on a line. */
    private static final double RIDGE = 1e-10;

    private PlaneFit() {}

    /** Returns the value at the point of the plane through the given rows of {@code positions[axis][row]}. */
    static double at(double[] point, double[][] positions, double[] values, int[] rows) {
        double[] squares = new double[rows.length];
        double farthest = 0;
        int nearest = 0;
        for (int k = 0; k < rows.length; k++) {
            for (int axis = 0; axis < point.length; axis++) {
                squares[k] += Math.pow(positions[axis][rows[k]] - point[axis], 2);
            }
            farthest = Math.max(farthest, squares[k]);
            nearest = squares[k] < squares[nearest] ? k : nearest;
        }
        if (squares[nearest] <= 1e-20 * farthest) {
            return values[rows[nearest]];
        }
        // Offsets from the nearest place keep its great weight out of the equations for the slopes.
        int last = point.length;
        double scale = Math.sqrt(farthest);
        double[][] system = new double[last + 1][last + 2];
        double[] terms = new double[last + 2];
        for (int k = 0; k < rows.length; k++) {
            terms[0] = 1;
            for (int axis = 0; axis < last; axis++) {
                terms[axis + 1] = (positions[axis][rows[k]] - positions[axis][rows[nearest]]) / scale;
            }
            terms[last + 1] = values[rows[k]] - values[rows[nearest]];
            for (int i = 0; i <= last; i++) {
                addMultiple(system[i], terms[i] * farthest / squares[k], terms);
            }
        }
        double[] plane = solve(system);
        double change = plane[0];
        for (int axis = 0; axis < last; axis++) {
            change += plane[axis + 1] * (point[axis] - positions[axis][rows[nearest]]) / scale;
        }
        return values[rows[nearest]] + change;
    }

    /** Solves the normal equations, whose last column is their right side, for the height and the slopes. */
    private static double[] solve(double[][] system) {
        int count = system.length;
        for (int pivot = 0; pivot < count; pivot++) {
            system[pivot][pivot] += pivot == 0 ? 0 : RIDGE;
            for (int i = 0; i < count; i++) {
                if (i != pivot) {
                    addMultiple(system[i], -system[i][pivot] / system[pivot][pivot], system[pivot]);
                }
            }
        }
        double[] solution = new double[count];
        for (int i = 0; i < count; i++) {
            solution[i] = system[i][count] / system[i][i];
        }
        return solution;
    }

    private static void addMultiple(double[] row, double factor, double[] other) {
        for (int j = 0; j < row.length; j++) {
            row[j] += factor * other[j];
        }
    }
}
