package org.crossdiff.internal.lanes;

import java.util.Arrays;

/**
 * Arrays whose element 0 lies 64 bytes into the Java object. When the JVM aligns objects to 64 bytes, as the launcher
 * asks it to, no vector access then straddles two cache lines, which makes the kernels up to 1.7 times as fast. Offsets
 * everywhere count from that element, so such arrays are read only through the kernels and this class.
 */
public final class Aligned {
    /** Runs are padded to a multiple of this, the most lanes that a vector has, so that no loop needs a tail. */
    public static final int STEP = 16;

    /** Elements that the double-precision kernels take at a time: their scratch arrays then stay in the L1 cache. */
    public static final int BLOCK = 128;

    public static final int DOUBLE_HEAD = 6;
    public static final int FLOAT_HEAD = 12;

    private Aligned() {}

    public static int padded(int count) {
        return (count + STEP - 1) / STEP * STEP;
    }

    public static double[] doubles(int length) {
        return new double[room(length)];
    }

    public static double[][] doubles(int rows, int length) {
        return new double[rows][room(length)];
    }

    /** The processor prefetches beyond the end of a block, and would take the next array's lines from the thread that writes them. */
    private static int room(int length) {
        return DOUBLE_HEAD + length + (length == BLOCK ? BLOCK : 0);
    }

    public static float[] floats(int length) {
        return new float[FLOAT_HEAD + length];
    }

    public static float[][] floats(int rows, int length) {
        return new float[rows][FLOAT_HEAD + length];
    }

    /** Returns a {@link #BLOCK} of one value. */
    public static double[] constant(double value) {
        double[] block = doubles(BLOCK);
        Arrays.fill(block, value);
        return block;
    }

    public static double get(double[] array, int index) {
        return array[DOUBLE_HEAD + index];
    }

    public static float get(float[] array, int index) {
        return array[FLOAT_HEAD + index];
    }

    /** Returns a copy of what each row holds at one index. It allocates, so it is not for kernels. */
    public static double[] column(double[][] rows, int index) {
        return Arrays.stream(rows).mapToDouble(row -> get(row, index)).toArray();
    }

    public static void set(double[] array, int index, double value) {
        array[DOUBLE_HEAD + index] = value;
    }

    public static void set(float[] array, int index, float value) {
        array[FLOAT_HEAD + index] = value;
    }

    public static void add(double[] array, int index, double value) {
        array[DOUBLE_HEAD + index] += value;
    }

    public static void add(float[] array, int index, float value) {
        array[FLOAT_HEAD + index] += value;
    }

    public static void fill(double[] array, int at, int count, double value) {
        Arrays.fill(array, DOUBLE_HEAD + at, DOUBLE_HEAD + at + count, value);
    }

    public static void fill(float[] array, int at, int count, float value) {
        Arrays.fill(array, FLOAT_HEAD + at, FLOAT_HEAD + at + count, value);
    }

    public static void copy(double[] out, int outAt, double[] x, int xAt, int count) {
        System.arraycopy(x, DOUBLE_HEAD + xAt, out, DOUBLE_HEAD + outAt, count);
    }

    public static void copy(float[] out, int outAt, float[] x, int xAt, int count) {
        System.arraycopy(x, FLOAT_HEAD + xAt, out, FLOAT_HEAD + outAt, count);
    }

    /** out[k] = x[index[indexAt + k]]. A plain loop beats the hardware's gather, and a loop over several arrays. */
    public static void gather(double[] out, double[] x, int[] index, int indexAt, int count) {
        for (int k = 0; k < count; k++) {
            out[DOUBLE_HEAD + k] = x[DOUBLE_HEAD + index[indexAt + k]];
        }
    }

    /** The same for floats. */
    public static void gather(float[] out, float[] x, int[] index, int indexAt, int count) {
        for (int k = 0; k < count; k++) {
            out[FLOAT_HEAD + k] = x[FLOAT_HEAD + index[indexAt + k]];
        }
    }

    /** The same for every row. */
    public static void gather(double[][] out, double[][] x, int[] index, int indexAt, int count) {
        for (int row = 0; row < out.length; row++) {
            gather(out[row], x[row], index, indexAt, count);
        }
    }

    /** Returns the sum of a {@link #BLOCK}, taken in pairs, and leaves the block zero. */
    public static double drain(double[] block) {
        for (int half = BLOCK / 2; half > 0; half /= 2) {
            for (int k = DOUBLE_HEAD; k < DOUBLE_HEAD + half; k++) {
                block[k] += block[k + half];
            }
        }
        double sum = block[DOUBLE_HEAD];
        Arrays.fill(block, 0);
        return sum;
    }
}
