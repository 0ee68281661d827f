package org.crossdiff.internal.linear.graph;

import org.crossdiff.internal.lanes.Aligned;

/**
 * A copy of a vector for reading by index, with two components in each 64-bit word. Gathers are scalar and take most of
 * a sweep's time; this halves their loads, stores and range checks.
 */
final class PairedField {
    final double[][] pairs;
    private final int last;

    PairedField(int components, int length) {
        pairs = Aligned.doubles((components + 1) / 2, length);
        last = components - 1;
    }

    void store(float[][] x, int at, int count, GraphMatrix.Scratch scratch) {
        for (int pair = 0; pair < pairs.length; pair++) {
            scratch.shuffles.pack(pairs[pair], x[2 * pair], x[Math.min(2 * pair + 1, last)], at, count);
        }
    }

    /** out[i][k] = x[i][index[indexAt + k]]. */
    void gather(float[][] out, int[] index, int indexAt, int count, GraphMatrix.Scratch scratch) {
        double[] words = scratch.words;
        for (int pair = 0; pair < pairs.length; pair++) {
            Aligned.gather(words, pairs[pair], index, indexAt, count);
            scratch.shuffles.unpack(out[2 * pair], out[Math.min(2 * pair + 1, last)], words, count);
        }
    }
}
