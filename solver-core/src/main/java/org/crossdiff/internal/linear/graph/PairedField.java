package org.crossdiff.internal.linear.graph;

import org.crossdiff.internal.lanes.Aligned;

/**
 * A copy of a vector for reading by index, with two components in each 64-bit word. Gathers are scalar and take most of
 * a sweep's time; this halves their loads, stores and range checks. An odd component is read from the vector itself.
 */
final class PairedField {
    final double[][] pairs;

    PairedField(int components, int length) {
        pairs = Aligned.doubles(components / 2, length);
    }

    void store(float[][] x, int at, int count, GraphMatrix.Scratch scratch) {
        for (int pair = 0; pair < pairs.length; pair++) {
            scratch.shuffles.pack(pairs[pair], x[2 * pair], x[2 * pair + 1], at, count);
        }
    }

    /** out[i][k] = x[i][index[indexAt + k]], for the x that was stored. */
    void gather(float[][] out, float[][] x, int[] index, int indexAt, int count, GraphMatrix.Scratch scratch) {
        double[] words = scratch.words;
        for (int pair = 0; pair < pairs.length; pair++) {
            Aligned.gather(words, pairs[pair], index, indexAt, count);
            scratch.shuffles.unpack(out[2 * pair], out[2 * pair + 1], words, count);
        }
        if (x.length % 2 == 1) {
            Aligned.gather(out[x.length - 1], x[x.length - 1], index, indexAt, count);
        }
    }
}
