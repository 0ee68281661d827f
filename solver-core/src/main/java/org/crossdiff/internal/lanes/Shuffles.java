package org.crossdiff.internal.lanes;

/** Moves floats between the lanes of {@link Aligned} rows. No expression can say that, so both forms are written by hand. */
public interface Shuffles {
    /** Deals 2 count values out to the even and the odd positions' runs. */
    void unzip(float[] out, int evenAt, int oddAt, float[] x, int xAt, int count);

    /** The inverse of {@link #unzip}. */
    void zip(float[] out, int outAt, float[] x, int evenAt, int oddAt, int count);

    /** Puts the bits of low and high side by side in the words of out, all from {@code at}. */
    void pack(double[] out, float[] low, float[] high, int at, int count);

    /** The inverse of {@link #pack}, from 0. */
    void unpack(float[] low, float[] high, double[] words, int count);
}
