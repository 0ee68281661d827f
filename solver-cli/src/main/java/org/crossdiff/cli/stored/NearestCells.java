package org.crossdiff.cli.stored;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** Finds the cell whose outline is nearest to a point, in a binary tree of boxes over runs of cells. */
final class NearestCells {
    private static final int LEAF = 8;

    private final Outlines outlines;
    private final int leaves;
    private final double[][] low;
    private final double[][] high;

    /** A cell, or -1, and its distance. */
    record Found(int cell, double distance) {}

    NearestCells(Outlines outlines) {
        this.outlines = outlines;
        leaves = 2 * Integer.highestOneBit(outlines.sizes().length / LEAF + 1);
        low = new double[outlines.centroids().length][2 * leaves];
        high = new double[low.length][2 * leaves];
        for (int axis = 0; axis < low.length; axis++) {
            Arrays.fill(low[axis], Double.POSITIVE_INFINITY);
            Arrays.fill(high[axis], Double.NEGATIVE_INFINITY);
            for (int cell = 0; cell < outlines.sizes().length; cell++) {
                double least = outlines.low(cell, axis);
                double most = outlines.high(cell, axis);
                for (int box = leaves + cell / LEAF; box > 0; box /= 2) {
                    low[axis][box] = Math.min(low[axis][box], least);
                    high[axis][box] = Math.max(high[axis][box], most);
                }
            }
        }
    }

    /** Returns the nearest of the wanted cells that are less than {@code reach} away. */
    Found nearest(double[] point, double reach, IntPredicate wanted) {
        return search(1, point, wanted, new Found(-1, reach));
    }

    private Found search(int box, double[] point, IntPredicate wanted, Found known) {
        if (distance(box, point) >= known.distance()) {
            return known;
        }
        if (box < leaves) {
            int nearer = distance(2 * box, point) <= distance(2 * box + 1, point) ? 2 * box : 2 * box + 1;
            return search(nearer ^ 1, point, wanted, search(nearer, point, wanted, known));
        }
        Found best = known;
        int first = (box - leaves) * LEAF;
        for (int cell = first; cell < Math.min(first + LEAF, outlines.sizes().length); cell++) {
            double distance = wanted.test(cell) ? outlines.distance(cell, point) : Double.POSITIVE_INFINITY;
            best = distance < best.distance() ? new Found(cell, distance) : best;
        }
        return best;
    }

    private double distance(int box, double[] point) {
        double square = 0;
        for (int axis = 0; axis < point.length; axis++) {
            double gap = Math.max(0, Math.max(low[axis][box] - point[axis], point[axis] - high[axis][box]));
            square += gap * gap;
        }
        return Math.sqrt(square);
    }
}
