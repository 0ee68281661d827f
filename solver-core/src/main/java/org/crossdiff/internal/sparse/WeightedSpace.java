package org.crossdiff.internal.sparse;

import java.util.Arrays;
import java.util.List;

/** The vectors of a {@link ScaledSystem}. Their inner product is weighted, and summed in tile order. */
final class WeightedSpace implements VectorSpace<double[]> {
    private final double[] weight;
    private final Tiles tiles;
    private final int blockSize;

    WeightedSpace(double[] weight, Tiles tiles, int blockSize) {
        this.weight = weight;
        this.tiles = tiles;
        this.blockSize = blockSize;
    }

    @Override
    public double[] create() {
        return new double[weight.length];
    }

    @Override
    public void zero(double[] x) {
        Arrays.fill(x, 0);
    }

    @Override
    public void mix(double[] x, double[] weights, List<double[]> vectors) {
        tiles.forEach((first, end) -> {
            // The term that x replaces goes first, while it is whole.
            int own = 0;
            for (int term = 0; term < weights.length; term++) {
                own = vectors.get(term) == x ? term : own;
            }
            double[] start = vectors.get(own);
            for (int row = first * blockSize; row < end * blockSize; row++) {
                x[row] = weights[own] * start[row];
            }
            for (int term = 0; term < weights.length; term++) {
                if (term != own) {
                    add(x, weights[term], vectors.get(term), first * blockSize, end * blockSize);
                }
            }
        });
    }

    private static void add(double[] x, double factor, double[] y, int from, int to) {
        for (int row = from; row < to; row++) {
            x[row] += factor * y[row];
        }
    }

    @Override
    public double dot(double[] x, double[] y) {
        return tiles.sum((first, end) -> {
            // Two sums, as each waits for its last addition.
            double even = 0;
            double odd = 0;
            int row = first * blockSize;
            for (; row + 1 < end * blockSize; row += 2) {
                even += product(x, y, row);
                odd += product(x, y, row + 1);
            }
            return even + odd + (row < end * blockSize ? product(x, y, row) : 0);
        });
    }

    private double product(double[] x, double[] y, int row) {
        return (weight[row] * x[row]) * (weight[row] * y[row]);
    }

    @Override
    public double tolerableGrowth() {
        return Double.POSITIVE_INFINITY;
    }
}
