package org.crossdiff.internal.scheme;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.DoubleOps;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.parallel.Workers;

/** Changes fractions so that they stay non-negative and sum to 1. */
final class Mover {
    private static final double[] ZERO = Aligned.constant(0);

    private final DoubleOps ops;
    private final double[] volume;
    private final int unknowns;
    private final CellPass plain;
    private final CellPass withMoments;
    private final CellPass withRanges;

    /** The masses of all but the last species, and the integrals of their products. */
    record Moments(double[] mass, double[][] products) {}

    Mover(Layout layout, int species, DoubleOps ops, Workers workers) {
        this.ops = ops;
        volume = layout.volume;
        unknowns = species - 1;
        plain = new CellPass(workers, layout.length, species + 1, 0, 0);
        withMoments = new CellPass(workers, layout.length, species + 1, unknowns * (unknowns + 3) / 2, 0);
        withRanges = new CellPass(workers, layout.length, species + 1, 0, species);
    }

    /** Sets {@code to} = {@code from} + shift, letting no fraction fall below a tenth of itself. */
    void move(double[][] from, Shift shift, double[][] to) {
        plain.run((at, count, scratch) -> moveBlock(from, shift, to, at, count, scratch.work));
    }

    /** Like {@link #move}, and measures the result. */
    Moments moveAndWeigh(double[][] from, Shift shift, double[][] to) {
        withMoments.run((at, count, scratch) -> {
            moveBlock(from, shift, to, at, count, scratch.work);
            addMoments(to, at, count, scratch);
        });
        Moments moments = new Moments(new double[unknowns], new double[unknowns][unknowns]);
        int sum = 0;
        for (int i = 0; i < unknowns; i++) {
            moments.mass[i] = withMoments.sum(sum++);
            for (int j = 0; j <= i; j++) {
                moments.products[i][j] = withMoments.sum(sum++);
                moments.products[j][i] = moments.products[i][j];
            }
        }
        return moments;
    }

    /** Returns the largest distance of any fraction in {@code to} from {@code from} + shift, over its species' unit. */
    double miss(double[][] from, Shift shift, double[][] to, double[] units) {
        withRanges.run((at, count, scratch) -> {
            double[][] change = scratch.work;
            fillChanges(shift, at, count, change);
            for (int i = 0; i <= unknowns; i++) {
                ops.addDifference(change[i], change[i], from[i], at, to[i], at, count);
                ops.extremes(scratch.least[i], scratch.most[i], change[i], 0, volume, at, count);
            }
        });
        double largest = 0;
        for (int i = 0; i <= unknowns; i++) {
            largest = Math.max(largest, Math.max(withRanges.most(i), -withRanges.least(i)) / units[i]);
        }
        return largest;
    }

    /** Multiplies each u_i by 1 + a_i - Σ a_j u_j, with a = 0 for the last species; see {@link MassRestorer}. */
    void tilt(double[][] u, double[] a) {
        plain.run((at, count, scratch) -> tiltBlock(u, a, at, count, scratch.work[0]));
    }

    /** Raises fractions to a floor and divides by their sum. */
    void clip(double[][] u, double floor) {
        plain.run((at, count, scratch) -> {
            for (double[] species : u) {
                for (int k = at; k < at + count; k++) {
                    Aligned.set(species, k, Math.max(floor, Aligned.get(species, k)));
                }
            }
            moveBlock(u, Shift.NONE, u, at, count, scratch.work);
        });
    }

    /** Sets the positions that hold no cell. */
    void pad(double[] field, double value) {
        plain.run((at, count, scratch) -> {
            for (int k = at; k < at + count; k++) {
                if (Aligned.get(volume, k) == 0) {
                    Aligned.set(field, k, value);
                }
            }
        });
    }

    void tiltBlock(double[][] u, double[] a, int at, int count, double[] mean) {
        for (int i = 0; i < unknowns; i++) {
            ops.combine(mean, 0, a[i], u[i], at, 1, i == 0 ? ZERO : mean, 0, count);
        }
        for (int i = 0; i <= unknowns; i++) {
            ops.tilt(u[i], at, i < unknowns ? a[i] : 0, mean, count);
        }
    }

    private void moveBlock(double[][] from, Shift shift, double[][] to, int at, int count, double[][] change) {
        double[] sum = change[unknowns + 1];
        fillChanges(shift, at, count, change);
        for (int i = 0; i <= unknowns; i++) {
            ops.move(change[i], from[i], at, sum, i == 0 ? ZERO : sum, count);
        }
        ops.reciprocal(sum, 0, sum, 0, count);
        for (int i = 0; i <= unknowns; i++) {
            ops.multiplyAdd(to[i], at, 1, change[i], 0, sum, 0, ZERO, 0, count);
        }
    }

    private void fillChanges(Shift shift, int at, int count, double[][] change) {
        for (int i = 0; i < unknowns; i++) {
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
            ops.addDifference(change[unknowns], i == 0 ? ZERO : change[unknowns], ZERO, 0, change[i], 0, count);
        }
    }

    private void addMoments(double[][] u, int at, int count, CellPass.Scratch scratch) {
        double[] amount = scratch.work[0];
        int sum = 0;
        for (int i = 0; i < unknowns; i++) {
            ops.multiplyAdd(amount, 0, 1, volume, at, u[i], at, ZERO, 0, count);
            ops.addDifference(scratch.sums[sum], scratch.sums[sum], amount, 0, ZERO, 0, count);
            sum++;
            for (int j = 0; j <= i; j++, sum++) {
                ops.multiplyAdd(scratch.sums[sum], 0, 1, amount, 0, u[j], at, scratch.sums[sum], 0, count);
            }
        }
    }
}
