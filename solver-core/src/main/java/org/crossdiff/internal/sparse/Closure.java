package org.crossdiff.internal.sparse;

import java.util.Arrays;

/**
 * Which of each cell's n quantities follows from the others. Their relative changes δ obey Σ amount δ = 0, and their
 * equations sum to zero, so the most plentiful one needs neither an unknown nor a row. A cell has n - 1 slots: each
 * quantity has its own, but the last takes the slot of the one that is left out.
 */
public final class Closure {
    /** By cell and then quantity; only their ratios within a cell matter. */
    public final double[] amounts;

    private final int slots;
    private final int[] leftOut;
    /** By cell and then slot, the amount over that of the quantity which is left out. */
    final double[] ratios;

    /** Until told otherwise, every cell holds only its last quantity. */
    public Closure(int cells, int slots) {
        this(new double[cells * (slots + 1)], slots);
        for (int cell = 0; cell < cells; cell++) {
            amounts[cell * (slots + 1) + slots] = 1;
        }
    }

    /** Reads amounts that its owner keeps. */
    public Closure(double[] amounts, int slots) {
        int cells = amounts.length / (slots + 1);
        this.slots = slots;
        this.amounts = amounts;
        ratios = new double[cells * slots];
        leftOut = new int[cells];
        Arrays.fill(leftOut, slots);
    }

    /** Takes in a cell's {@link #amounts}. */
    public void update(int cell) {
        int at = cell * (slots + 1);
        int most = slots;
        for (int i = 0; i < slots; i++) {
            most = amounts[at + i] > amounts[at + most] ? i : most;
        }
        leftOut[cell] = most;
        double scale = 1 / amounts[at + most];
        for (int slot = 0; slot < slots; slot++) {
            ratios[cell * slots + slot] = scale * amounts[at + quantity(cell, slot)];
        }
    }

    int leftOut(int cell) {
        return leftOut[cell];
    }

    int quantity(int cell, int slot) {
        return slot == leftOut[cell] ? slots : slot;
    }

    double ratio(int cell, int slot) {
        return ratios[cell * slots + slot];
    }
}
