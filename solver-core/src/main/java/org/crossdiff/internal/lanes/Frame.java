package org.crossdiff.internal.lanes;

import java.util.Objects;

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

    /** Where a loop on {@link Intrinsics} has got to, and its reduction so far. */
    int reached;

    final float[] largest = Aligned.floats(Aligned.STEP);
    final double[] sum = Aligned.doubles(Aligned.STEP);

    Frame(int rows, int ports, int numbers) {
        doubles = new double[powerOfTwo(rows)][];
        floats = new float[doubles.length][];
        offsets = new int[powerOfTwo(ports)];
        this.numbers = new double[powerOfTwo(numbers)];
    }

    /** Does for a loop on {@link Intrinsics} what the vector API would. */
    void checkBounds(Shape shape, int[] wiring, int from, int to) {
        int ports = shape.floatPorts.size();
        for (int operand = 0; operand < shape.operandPorts.size(); operand++) {
            int port = shape.operandPorts.get(operand);
            if (port != Shape.NUMBER) {
                boolean single = shape.floatPorts.get(port);
                int row = wiring[ports + operand];
                int first = offsets[wiring[port]] + (single ? Aligned.FLOAT_HEAD : Aligned.DOUBLE_HEAD);
                Objects.checkFromToIndex(first + from, first + to, single ? floats[row].length : doubles[row].length);
            }
        }
    }

    /** Ends the reduction that a loop of so many lanes has left. */
    double reduction(boolean single, int lanes) {
        double result = 0;
        for (int lane = 0; lane < lanes; lane++) {
            double part = single
                    ? Loop.magnitude(Float.floatToRawIntBits(Aligned.get(largest, lane)))
                    : Aligned.get(sum, lane);
            result = Loop.combine(single, result, part);
        }
        return result;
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
