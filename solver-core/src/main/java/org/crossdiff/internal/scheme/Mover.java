package org.crossdiff.internal.scheme;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.DoubleOps;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.problem.Shift;
import org.crossdiff.internal.problem.Unknowns;
import org.crossdiff.internal.problem.Updates;

/** Applies {@link Updates} to a whole state. */
final class Mover {
    private static final double[] ZERO = Aligned.constant(0);

    private final DoubleOps ops;
    private final double[] volume;
    private final Unknowns unknowns;
    final Updates updates;
    private final CellPass plain;
    private final CellPass withMoments;
    private final CellPass withRanges;

    Mover(Layout layout, Unknowns unknowns, DoubleOps ops, Workers workers) {
        this.ops = ops;
        volume = layout.volume;
        this.unknowns = unknowns;
        updates = unknowns.updates(ops);
        int work = updates.workBlocks();
        int balanced = unknowns.balanced();
        plain = new CellPass(workers, layout, work, 0, 0);
        withMoments = new CellPass(workers, layout, work, balanced * (balanced + 3) / 2, 0);
        withRanges = new CellPass(workers, layout, work, 0, unknowns.species());
    }

    /** See {@link Updates#moveBlock}. */
    void move(double[][] from, Shift shift, double[][] to) {
        plain.run((at, count, scratch) -> updates.moveBlock(from, shift, to, at, count, scratch.work));
    }

    /** Like {@link #move}, and measures the result. */
    Moments moveAndWeigh(double[][] from, Shift shift, double[][] to) {
        withMoments.run((at, count, scratch) -> {
            updates.moveBlock(from, shift, to, at, count, scratch.work);
            addMoments(to, at, count, scratch);
        });
        Moments moments = Moments.zero(unknowns);
        int sum = 0;
        for (int i = 0; i < unknowns.balanced(); i++) {
            moments.mass()[i] = withMoments.sum(sum++);
            for (int j = 0; j <= i; j++) {
                moments.products()[i][j] = withMoments.sum(sum++);
                moments.products()[j][i] = moments.products()[i][j];
            }
        }
        return moments;
    }

    /** Returns the largest distance of any fraction in {@code to} from {@code from} + shift, over its species' unit. */
    double miss(double[][] from, Shift shift, double[][] to, double[] units) {
        withRanges.run((at, count, scratch) -> {
            double[][] change = scratch.work;
            updates.fillChanges(shift, at, count, change);
            for (int i = 0; i < unknowns.species(); i++) {
                ops.addDifference(change[i], change[i], from[i], at, to[i], at, count);
                ops.extremes(scratch.least[i], scratch.most[i], change[i], 0, volume, at, count);
            }
        });
        double largest = 0;
        for (int i = 0; i < unknowns.species(); i++) {
            largest = Math.max(largest, Math.max(withRanges.most(i), -withRanges.least(i)) / units[i]);
        }
        return largest;
    }

    /** See {@link Updates#tiltBlock} and {@link MassRestorer}. */
    void tilt(double[][] u, double[] a) {
        plain.run((at, count, scratch) -> updates.tiltBlock(u, a, at, count, scratch.work[0]));
    }

    void clip(double[][] u, double floor) {
        plain.run((at, count, scratch) -> updates.clipBlock(u, floor, at, count, scratch.work));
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

    private void addMoments(double[][] u, int at, int count, CellPass.Scratch scratch) {
        double[] amount = scratch.work[0];
        int sum = 0;
        for (int i = 0; i < unknowns.balanced(); i++) {
            ops.multiplyAdd(amount, 0, 1, volume, at, u[i], at, ZERO, 0, count);
            ops.addDifference(scratch.sums[sum], scratch.sums[sum], amount, 0, ZERO, 0, count);
            sum++;
            for (int j = 0; j <= i; j++, sum++) {
                ops.multiplyAdd(scratch.sums[sum], 0, 1, amount, 0, u[j], at, scratch.sums[sum], 0, count);
            }
        }
    }
}
