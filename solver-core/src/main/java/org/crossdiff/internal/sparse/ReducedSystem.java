package org.crossdiff.internal.sparse;

/** A {@link ScaledSystem} without the rows and unknowns that a {@link Closure} makes needless. */
public final class ReducedSystem {
    public final Closure closure;
    public final ScaledSystem system;
    public final double[] solution;

    private final ScaledSystem full;
    private final int slots;

    public ReducedSystem(ScaledSystem full) {
        this.full = full;
        slots = full.matrix().blockSize - 1;
        closure = new Closure(full.matrix().cells(), slots);
        system = ScaledSystem.of(new BlockMatrix(full.matrix().pattern, slots));
        solution = new double[system.rightSide().length];
    }

    /** Takes over some cells' rows. The closure must be up to date in their neighbours too. */
    public void reduce(int first, int end) {
        for (int cell = first; cell < end; cell++) {
            for (int slot = 0; slot < slots; slot++) {
                int row = cell * (slots + 1) + closure.quantity(cell, slot);
                system.rightSide()[cell * slots + slot] = full.rightSide()[row];
                system.exponent()[cell * slots + slot] = full.exponent()[row];
                system.weight()[cell * slots + slot] = full.weight()[row];
            }
        }
        system.matrix().loops.reduce(full.matrix(), closure, system.matrix(), first, end);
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
