package org.crossdiff.internal.sparse;

import java.util.Arrays;
import org.crossdiff.internal.formula.Op;

/**
 * The link between a {@link ScaledLevel} and its groups of cells. Corrections are constant on a group, and a group's
 * equation is the sum of its cells' equations as they were before scaling. A cell that leaves out another quantity than
 * its group does is foreign: what it or the group lacks follows from the closure.
 */
final class ScaledTransfer {
    /** Summed equations are stiffer than those of diffusion on a coarse mesh, so their corrections fall short. */
    static final double OVER_CORRECTION = 1.2;

    final BlockMatrix coarse;
    final int[] coarseExponent;
    final Closure coarseClosure;

    private final BlockMatrix fine;
    private final int[] exponent;
    private final Closure closure;
    private final int n;
    private final int[] group;
    private final Groups groups;
    /** By fine block, the coarse one. */
    private final int[] target;

    private final boolean[] foreign;
    /** By row of a cell that is not foreign, its unit over that of its group's row. */
    private final double[] share;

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
        Arrays.fill(coarseClosure.amounts, first * (n + 1), end * (n + 1), 0);
        Arrays.fill(coarseExponent, first * n, end * n, Integer.MIN_VALUE);
        for (int own = first; own < end; own++) {
            for (int at = groups.start[own]; at < groups.start[own + 1]; at++) {
                for (int i = 0; i <= n; i++) {
                    coarseClosure.amounts[own * (n + 1) + i] += closure.amounts[groups.members[at] * (n + 1) + i];
                }
            }
            coarseClosure.update(own);
            for (int at = groups.start[own]; at < groups.start[own + 1]; at++) {
                raiseExponents(groups.members[at], own);
            }
        }
    }

    void sumRows(int first, int end) {
        Arrays.fill(coarse.values, coarse.rowOffset(first), coarse.rowOffset(end), 0);
        Pattern pattern = fine.pattern;
        double[][] work = new double[3][n * n];
        for (int at = groups.start[first]; at < groups.start[end]; at++) {
            int cell = groups.members[at];
            for (int i = 0; i < n; i++) {
                share[cell * n + i] = unitRatio(cell * n + i, group[cell] * n + i);
            }
            for (int block = pattern.rowStart[cell]; block < pattern.rowStart[cell + 1]; block++) {
                if (foreign[cell] || foreign[pattern.column[block]]) {
                    addForeignBlock(block, cell, pattern.column[block], work);
                } else {
                    fine.loops.addShares(fine.values, block, share, cell, coarse.values, target[block]);
                }
            }
        }
    }

    void restrict(double[] rightSide, double[] coarseSide, int first, int end) {
        Arrays.fill(coarseSide, first * n, end * n, 0);
        for (int at = groups.start[first]; at < groups.start[end]; at++) {
            int cell = groups.members[at];
            int row = group[cell] * n;
            if (foreign[cell]) {
                for (int entry = 0; entry < n * n; entry++) {
                    coarseSide[row + entry / n] +=
                            restriction(cell, entry / n, entry % n) * rightSide[cell * n + entry % n];
                }
            } else if (n == 2) {
                coarseSide[row] += share[2 * cell] * rightSide[2 * cell];
                coarseSide[row + 1] += share[2 * cell + 1] * rightSide[2 * cell + 1];
            } else {
                for (int i = 0; i < n; i++) {
                    coarseSide[row + i] += share[cell * n + i] * rightSide[cell * n + i];
                }
            }
        }
    }

    /** Adds the coarse correction to x. */
    void prolong(double[] coarseX, double[] x, int first, int end) {
        for (int cell = first; cell < end; cell++) {
            int row = group[cell] * n;
            if (foreign[cell]) {

                for (int entry = 0; entry < n * n; entry++) {
                    x[cell * n + entry / n] +=
                            OVER_CORRECTION * prolongation(cell, entry / n, entry % n) * coarseX[row + entry % n];
                }
            } else if (n == 2) {
                x[2 * cell] += OVER_CORRECTION * coarseX[row];
                x[2 * cell + 1] += OVER_CORRECTION * coarseX[row + 1];
            } else {
                for (int i = 0; i < n; i++) {
                    x[cell * n + i] += OVER_CORRECTION * coarseX[row + i];
                }
            }
        }
    }

    private void raiseExponents(int cell, int own) {
        foreign[cell] = closure.leftOut(cell) != coarseClosure.leftOut(own);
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

    private double unitRatio(int row, int coarseRow) {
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

    private void addForeignBlock(int block, int cell, int other, double[][] work) {
        Arrays.setAll(work[0], entry -> prolongation(other, entry / n, entry % n));
        SmallMatrix.multiply(n, fine.values, block * n * n, work[0], 0, work[1]);
        Arrays.setAll(work[0], entry -> restriction(cell, entry / n, entry % n));
        SmallMatrix.multiply(n, work[0], 0, work[1], 0, work[2]);
        for (int entry = 0; entry < n * n; entry++) {
            coarse.values[target[block] * n * n + entry] += work[2][entry];
        }
    }
}
