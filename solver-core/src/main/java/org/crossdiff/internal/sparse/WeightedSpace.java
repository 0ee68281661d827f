package org.crossdiff.internal.sparse;

import java.util.Arrays;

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
    public void set(double[] x, double factor, double[] y) {
        tiles.forEach((first, end) -> {
            for (int row = first * blockSize; row < end * blockSize; row++) {
                x[row] = factor * y[row];
            }
        });
    }

    @Override
    public void add(double[] x, double factor, double[] y) {
        tiles.forEach((first, end) -> {
            for (int row = first * blockSize; row < end * blockSize; row++) {
                x[row] += factor * y[row];
            }
        });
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
