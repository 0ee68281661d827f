package org.crossdiff.internal.parallel;

/** Per-tile results, combined in tile order so that the answer does not depend on the threads. */
public final class Reduction {
    private final double[][] parts;

    public Reduction(int quantities, int tiles) {
        parts = new double[quantities][tiles];
    }

    public void put(int quantity, int tile, double value) {
        parts[quantity][tile] = value;
    }

    /** Sums in pairs, so that rounding errors grow with the logarithm of the tiles. */
    public double sum(int quantity) {
        return sum(parts[quantity], 0, parts[quantity].length);
    }

    /** Returns the largest part, or NaN if there is one. */
    public double max(int quantity) {
        double most = Double.NEGATIVE_INFINITY;
        for (double part : parts[quantity]) {
            most = Math.max(most, part);
        }
        return most;
    }

    private static double sum(double[] values, int from, int to) {
        if (to - from <= 1) {
            return to > from ? values[from] : 0;
        }
        int middle = (from + to) >>> 1;
        return sum(values, from, middle) + sum(values, middle, to);
    }
}
