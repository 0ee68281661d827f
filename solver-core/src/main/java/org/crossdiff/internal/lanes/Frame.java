package org.crossdiff.internal.lanes;

/** What a loop reads and writes: by port, its rows and their offset; and the values that all lanes share. */
final class Frame {
    final double[][][] doubles;
    final float[][][] floats;
    final int[] offsets;
    final double[] numbers;

    Frame(int ports, int numbers) {
        doubles = new double[ports][][];
        floats = new float[ports][][];
        offsets = new int[ports];
        this.numbers = new double[numbers];
    }
}
