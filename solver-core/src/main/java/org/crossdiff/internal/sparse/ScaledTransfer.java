package org.crossdiff.internal.sparse;

import org.crossdiff.internal.formula.Op;

/**
 * The link between a {@link ScaledLevel} and its groups of cells. Corrections are constant on a group, and a group's
 * equation is the sum of its cells' equations as they were before scaling. A cell that leaves out another quantity than
 * its group does is foreign: what it or the group lacks follows from the closure.
 */
final class ScaledTransfer {
    final BlockMatrix coarse;
    final int[] coarseExponent;
    final Closure coarseClosure;

    final BlockMatrix fine;
    final int[] exponent;
    final Closure closure;
    private final int n;
    final int[] group;
    final Groups groups;
    /** By fine block, the coarse one. */
    final int[] target;

    final boolean[] foreign;
    /** By row of a cell that is not foreign, its unit over that of its group's row. */
    final double[] share;

    ScaledTransfer(BlockMatrix fine, int[] exponent, Closure closure, Pairing pairing) {
        this.fine = fine;
        this.exponent = exponent;
        this.closure = closure;
        n = fine.blockSize;
        int count = pairing.coarse().cells;
        group = pairing.group();
        groups = new Groups(group, count);
        coarse = new BlockMatrix(pairing.coarse(), n);
        coarseExponent = new int[count * n];
        coarseClosure = new Closure(count, n);
        foreign = new boolean[fine.cells()];
        share = new double[exponent.length];
        Pattern pattern = fine.pattern;
        target = new int[pattern.column.length];
        for (int cell = 0; cell < pattern.cells; cell++) {
            for (int block = pattern.rowStart[cell]; block < pattern.rowStart[cell + 1]; block++) {
                target[block] = coarse.pattern.slot(group[cell], group[pattern.column[block]]);
            }
        }
    }

    /** Finds some groups' closures and exponents. All must be known before any {@link #sumRows}. */
    void measure(int first, int end) {
        fine.loops.measure(this, first, end);
    }

    void sumRows(int first, int end) {
        fine.loops.sumRows(this, first, end);
    }

    void restrict(double[] rightSide, double[] coarseSide, int first, int end) {
        fine.loops.restrict(this, rightSide, coarseSide, first, end);
    }

    /** Adds a multiple of the coarse correction to x. */
    void prolong(double factor, double[] coarseX, double[] x, int first, int end) {
        fine.loops.prolong(this, factor, coarseX, x, first, end);
    }

    void restrictForeign(int cell, double[] rightSide, double[] coarseSide) {
        for (int entry = 0; entry < n * n; entry++) {
            coarseSide[group[cell] * n + entry / n] +=
                    restriction(cell, entry / n, entry % n) * rightSide[cell * n + entry % n];
        }
    }

    void prolongForeign(int cell, double factor, double[] coarseX, double[] x) {
        for (int entry = 0; entry < n * n; entry++) {
            x[cell * n + entry / n] +=
                    factor * prolongation(cell, entry / n, entry % n) * coarseX[group[cell] * n + entry % n];
        }
    }

    void raiseForeignExponents(int cell) {
        int own = group[cell];
        for (int coarseSlot = 0; coarseSlot < n; coarseSlot++) {
            int quantity = coarseClosure.quantity(own, coarseSlot);
            for (int slot = 0; slot < n; slot++) {
                if (quantity == closure.leftOut(cell) || quantity == closure.quantity(cell, slot)) {
                    coarseExponent[own * n + coarseSlot] =
                            Math.max(coarseExponent[own * n + coarseSlot], exponent[cell * n + slot]);
                }
            }
        }
    }

    double unitRatio(int row, int coarseRow) {
        int below = exponent[row] - coarseExponent[coarseRow];
        return below < -200 ? 0 : Op.twoTo(Math.min(0, below));
    }

    /** Returns how much of a cell's row goes into its group's. */
    private double restriction(int cell, int coarseSlot, int slot) {
        int quantity = coarseClosure.quantity(group[cell], coarseSlot);
        int sign = quantity == closure.leftOut(cell) ? -1 : quantity == closure.quantity(cell, slot) ? 1 : 0;
        return sign * unitRatio(cell * n + slot, group[cell] * n + coarseSlot);
    }

    /** Returns how much of its group's unknown goes into a cell's. */
    private double prolongation(int cell, int slot, int coarseSlot) {
        int quantity = closure.quantity(cell, slot);
        if (quantity == coarseClosure.leftOut(group[cell])) {
            return -coarseClosure.ratio(group[cell], coarseSlot);
        }
        return quantity == coarseClosure.quantity(group[cell], coarseSlot) ? 1 : 0;
    }

    void addForeignBlock(int block, int cell) {
        double[] map = new double[n * n];
        double[] product = new double[n * n];
        for (int entry = 0; entry < n * n; entry++) {
            map[entry] = prolongation(fine.pattern.column[block], entry / n, entry % n);
        }
        SmallMatrix.multiply(n, fine.values, block * n * n, map, 0, product);
        for (int entry = 0; entry < n * n; entry++) {
            double share = restriction(cell, entry / n, entry % n);
            for (int k = 0; k < n; k++) {
                coarse.values[(target[block] * n + entry / n) * n + k] += share * product[entry % n * n + k];
            }
        }
    }
}
