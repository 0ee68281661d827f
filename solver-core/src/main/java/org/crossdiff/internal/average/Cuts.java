package org.crossdiff.internal.average;

import java.util.Arrays;

/** Rising positions that divide an interval into pieces. */
final class Cuts {
    private double[] ends = new double[6];
    private int pieces = 1;

    Cuts(Interval range) {
        ends[0] = range.low();
        ends[1] = range.high();
    }

    /** Adds a cut, unless it is already there or lies outside. */
    void add(double position) {
        int place = -Arrays.binarySearch(ends, 0, pieces + 1, position) - 1;
        if (place < 1 || place > pieces) {
            return;
        }
        if (pieces + 1 == ends.length) {
            ends = Arrays.copyOf(ends, 2 * ends.length);
        }
        System.arraycopy(ends, place, ends, place + 1, pieces + 1 - place);
        ends[place] = position;
        pieces++;
    }

    int pieces() {
        return pieces;
    }

    Interval piece(int index) {
        return new Interval(ends[index], ends[index + 1]);
    }
}
