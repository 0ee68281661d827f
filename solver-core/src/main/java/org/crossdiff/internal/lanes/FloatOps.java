package org.crossdiff.internal.lanes;

/** Element-wise operations on runs of {@link Aligned} floats, with the conventions of {@link DoubleOps}. Blocks are arrays of their entries, row by row. */
public interface FloatOps {
    /** out = p x + q y. */
    void combine(float[] out, int outAt, float p, float[] x, int xAt, float q, float[] y, int yAt, int count);

    /** out = s x y + base. */
    void multiplyAdd(
            float[] out,
            int outAt,
            float s,
            float[] x,
            int xAt,
            float[] y,
            int yAt,
            float[] base,
            int baseAt,
            int count);

    /** out = 1/x. */
    void reciprocal(float[] out, int outAt, float[] x, int xAt, int count);

    /** out += x + y. */
    void addBoth(float[] out, int outAt, float[] x, int xAt, float[] y, int yAt, int count);

    /** out = base + p x + q y. */
    void addProducts(
            float[] out,
            int outAt,
            float[] base,
            int baseAt,
            float[] p,
            int pAt,
            float[] x,
            int xAt,
            float[] q,
            int qAt,
            float[] y,
            int yAt,
            int count);

    /** out = base + (p lower - q x) at the face below - (p x - q upper) at the face above. A face's flow is rounded alike for both its cells, so rounding errors cancel in sums over cells. */
    void addInflow(
            float[] out,
            float[] base,
            int baseAt,
            float[] p,
            float[] q,
            int belowAt,
            int aboveAt,
            float[] x,
            int lowerAt,
            int at,
            int upperAt,
            int count);

    /** out = base + p x + q y, for 2 x 2 blocks. */
    void addBlockProducts2(
            float[][] out,
            float[][] base,
            int baseAt,
            float[][] p,
            int pAt,
            float[][] x,
            int xAt,
            float[][] q,
            int qAt,
            float[][] y,
            int yAt,
            int count);

    /** out = keep out + s p x, for 2 x 2 blocks. */
    void blockProduct2(
            float[][] out, int outAt, float keep, float s, float[][] p, int pAt, float[][] x, int xAt, int count);

    /** Returns the largest magnitude, or NaN if a value is not finite. */
    float largest(float[] x, int xAt, int count);

    /** Deals 2 count values out to the even and the odd positions' runs. */
    void unzip(float[] out, int evenAt, int oddAt, float[] x, int count);

    /** The inverse of {@link #unzip}. */
    void zip(float[] out, int outAt, float[] x, int evenAt, int oddAt, int count);

    /** Puts the bits of low and high side by side in the words of out, all from {@code at}. */
    void pack(double[] out, float[] low, float[] high, int at, int count);

    /** The inverse of {@link #pack}, from 0. */
    void unpack(float[] low, float[] high, double[] words, int count);
}
