package org.crossdiff.internal.sparse;

/** A {@link ScaledSystem} without the rows and unknowns that a {@link Closure} makes needless. */
public final class ReducedSystem {
    public final Closure closure;
    public final ScaledSystem system;
    public final double[] solution;

    private final int slots;

    /** The matrix has one row of a cell fewer than the full system; the amounts are those of {@link Closure#amounts}. */
    public ReducedSystem(BlockMatrix matrix, double[] amounts) {
        slots = matrix.blockSize;
        closure = new Closure(amounts, slots);
        system = ScaledSystem.of(matrix);
        solution = new double[system.rightSide().length];
    }

    /** Takes over some cells' rows. The closure must be up to date in their neighbours too. */
    public void reduce(ScaledSystem full, int first, int end) {
        system.matrix().loops.reduce(full, closure, system, first, end);
    }

    /** Writes the relative changes of all of some cells' quantities. */
    public void expand(double[] change, int first, int end) {
        for (int cell = first; cell < end; cell++) {
            double rest = 0;
            for (int slot = 0; slot < slots; slot++) {
                change[cell * (slots + 1) + closure.quantity(cell, slot)] = solution[cell * slots + slot];
                rest -= closure.ratio(cell, slot) * solution[cell * slots + slot];
            }
            change[cell * (slots + 1) + closure.leftOut(cell)] = rest;
        }
    }
}
