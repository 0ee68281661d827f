package org.crossdiff.internal.lanes;

/**
 * What a loop reads and writes: the rows of all ports, one port after another; their offsets by port; and the values
 * that all lanes share. Lengths are powers of two, so that a mask can stand in for a range check.
 */
class Frame {
    final double[][] doubles;
    final float[][] floats;
    final int[] offsets;
    final double[] numbers;

    /** For a loop that {@linkplain Sketch#takeManyRuns takes many runs}: it skips {@code gap} lanes after each {@code run}. */
    int run;

    int gap;

    Frame(int rows, int ports, int numbers) {
        doubles = new double[powerOfTwo(rows)][];
        floats = new float[doubles.length][];
        offsets = new int[powerOfTwo(ports)];
        this.numbers = new double[powerOfTwo(numbers)];
    }

    /** Storing a reference costs a check of its class and a mark for the collector, and it is seldom a new one. */
    static void put(Object[] table, int place, Object row) {
        if (table[place] != row) {
            table[place] = row;
        }
    }

    private static int powerOfTwo(int least) {
        return Integer.highestOneBit(2 * Math.max(1, least) - 1);
    }
}
