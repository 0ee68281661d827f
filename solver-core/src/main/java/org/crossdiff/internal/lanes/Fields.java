package org.crossdiff.internal.lanes;

import org.crossdiff.internal.parallel.Workers;

/** Allocates mesh-sized {@link Aligned} arrays on all threads, since zeroing fresh pages is a good part of start-up. */
public final class Fields {
    private Fields() {}

    public static float[][] floats(int rows, int length, Workers workers) {
        float[][] field = new float[rows][];
        workers.forEach(rows, (row, worker) -> field[row] = Aligned.floats(length));
        return field;
    }

    public static double[][] doubles(int rows, int length, Workers workers) {
        double[][] field = new double[rows][];
        workers.forEach(rows, (row, worker) -> field[row] = Aligned.doubles(length));
        return field;
    }

    /** Returns several fields at once, as one may have too few rows to occupy the threads. */
    public static float[][][] floats(int rows, int[] lengths, Workers workers) {
        float[][][] fields = new float[lengths.length][rows][];
        workers.forEach(
                lengths.length * rows, (k, worker) -> fields[k / rows][k % rows] = Aligned.floats(lengths[k / rows]));
        return fields;
    }
}
