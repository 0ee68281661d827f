package org.crossdiff.internal.sparse;

import java.util.Arrays;
import no.uib.cipr.matrix.AbstractVector;
import no.uib.cipr.matrix.Vector;

/** The threaded vector that MTJ's Krylov solvers work on. Its inner product is weighted, and summed in tile order. */
@SuppressWarnings("serial")
final class WeightedVector extends AbstractVector {
    final double[] data;
    private final double[] weight;
    private final Tiles tiles;
    private final int blockSize;

    WeightedVector(double[] data, double[] weight, Tiles tiles, int blockSize) {
        super(data.length);
        this.data = data;
        this.weight = weight;
        this.tiles = tiles;
        this.blockSize = blockSize;
    }

    static double[] dataOf(Vector vector) {
        return ((WeightedVector) vector).data;
    }

    @Override
    public WeightedVector copy() {
        return new WeightedVector(data.clone(), weight, tiles, blockSize);
    }

    @Override
    public Vector zero() {
        Arrays.fill(data, 0);
        return this;
    }

    @Override
    public Vector scale(double factor) {
        return set(factor, this);
    }

    @Override
    public Vector set(Vector other) {
        return set(1, other);
    }

    @Override
    public Vector set(double factor, Vector other) {
        double[] source = dataOf(other);
        tiles.forEach((first, end) -> {
            for (int row = first * blockSize; row < end * blockSize; row++) {
                data[row] = factor * source[row];
            }
        });
        return this;
    }

    @Override
    public Vector add(double factor, Vector other) {
        double[] source = dataOf(other);
        tiles.forEach((first, end) -> {
            for (int row = first * blockSize; row < end * blockSize; row++) {
                data[row] += factor * source[row];
            }
        });
        return this;
    }

    @Override
    public double dot(Vector other) {
        double[] source = dataOf(other);
        return tiles.sum((first, end) -> {
            double sum = 0;
            for (int row = first * blockSize; row < end * blockSize; row++) {
                sum += (weight[row] * data[row]) * (weight[row] * source[row]);
            }
            return sum;
        });
    }

    @Override
    protected double norm2() {
        return Math.sqrt(dot(this));
    }
}
