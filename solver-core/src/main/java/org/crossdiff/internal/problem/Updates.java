package org.crossdiff.internal.problem;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.DoubleOps;

/** The ways in which cells' {@link Unknowns} may change. Each keeps the fractions non-negative and their sum at 1. */
public final class Updates {
    private static final double[] ZERO = Aligned.constant(0);

    private final DoubleOps ops;
    private final int species;
    private final int balanced;
    private final int eliminated;

    Updates(Unknowns unknowns, DoubleOps ops) {
        this.ops = ops;
        species = unknowns.species();
        balanced = unknowns.balanced();
        eliminated = unknowns.eliminated();
    }

    /** Returns how many blocks of scratch space the methods need. */
    public int workBlocks() {
        return species + 1;
    }

    /** Sets {@code to} = {@code from} + shift, letting no fraction fall below a tenth of itself. */
    public void moveBlock(double[][] from, Shift shift, double[][] to, int at, int count, double[][] change) {
        double[] sum = change[species];
        fillChanges(shift, at, count, change);
        for (int i = 0; i < species; i++) {
            ops.move(change[i], from[i], at, sum, i == 0 ? ZERO : sum, count);
        }
        ops.reciprocal(sum, 0, sum, 0, count);
        for (int i = 0; i < species; i++) {
            ops.multiplyAdd(to[i], at, 1, change[i], 0, sum, 0, ZERO, 0, count);
        }
    }

    /** Writes what a shift does to each row of the state. */
    public void fillChanges(Shift shift, int at, int count, double[][] change) {
        for (int i = 0; i < balanced; i++) {
            if (shift.fields().length == 0) {
                Aligned.fill(change[i], 0, count, 0);
            }
            for (int term = 0; term < shift.fields().length; term++) {
                ops.widen(
                        change[i],
                        term == 0 ? ZERO : change[i],
                        shift.weights()[term][i],
                        shift.fields()[term][i],
                        at,
                        count);
            }
            ops.addDifference(change[eliminated], i == 0 ? ZERO : change[eliminated], ZERO, 0, change[i], 0, count);
        }
    }

    /** Raises fractions to a floor and divides by their sum. */
    public void clipBlock(double[][] u, double floor, int at, int count, double[][] work) {
        for (int i = 0; i < species; i++) {
            for (int k = at; k < at + count; k++) {
                Aligned.set(u[i], k, Math.max(floor, Aligned.get(u[i], k)));
            }
        }
        moveBlock(u, Shift.NONE, u, at, count, work);
    }

    /** Multiplies each u_i by 1 + a_i - Σ a_j u_j, with a = 0 for the eliminated species. */
    public void tiltBlock(double[][] u, double[] a, int at, int count, double[] mean) {
        for (int i = 0; i < balanced; i++) {
            ops.combine(mean, 0, a[i], u[i], at, 1, i == 0 ? ZERO : mean, 0, count);
        }
        for (int i = 0; i < species; i++) {
            ops.tilt(u[i], at, i < balanced ? a[i] : 0, mean, count);
        }
    }

    /** The same for a range of listed positions, which may be too few and too scattered to fill a block. */
    public void tiltCells(double[][] u, double[] a, int[] positions, int first, int end) {
        for (int at = first; at < end; at++) {
            int position = positions[at];
            double mean = 0;
            for (int i = 0; i < balanced; i++) {
                mean += a[i] * Aligned.get(u[i], position);
            }
            for (int i = 0; i < species; i++) {
                Aligned.add(u[i], position, Aligned.get(u[i], position) * ((i < balanced ? a[i] : 0) - mean));
            }
        }
    }
}
