package org.crossdiff.internal.scheme;

import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.Sketch;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.problem.Shift;
import org.crossdiff.internal.problem.Unknowns;
import org.crossdiff.internal.problem.Updates;

/** Applies {@link Updates} to a whole state. */
final class Mover {
    /** By worker. */
    final Updates[] updates;

    private final double[] volume;
    private final Unknowns unknowns;
    private final Call[] moments;
    private final Extremes extremes;
    private final CellPass plain;
    private final CellPass withMoments;
    private final CellPass withRanges;

    Mover(Layout layout, Unknowns unknowns, Kernels kernels, Workers workers) {
        volume = layout.volume;
        this.unknowns = unknowns;
        updates = new Updates[workers.count()];
        Arrays.setAll(updates, worker -> new Updates(unknowns, kernels));
        moments = kernels.calls(moments(unknowns), workers.count());
        extremes = new Extremes(volume, kernels, workers);
        int size = unknowns.conserved();
        plain = new CellPass(workers, layout, 0, 0);
        withMoments = new CellPass(workers, layout, size * (size + 3) / 2, 0);
        withRanges = new CellPass(workers, layout, 0, unknowns.species());
    }

    /** See {@link Updates#moveBlock}. */
    void move(double[][] from, Shift shift, double[][] to) {
        plain.run((at, count, scratch) -> updates[scratch.worker].moveBlock(from, shift, to, at, count));
    }

    /** Like {@link #move}, and measures the result. */
    Moments moveAndWeigh(double[][] from, Shift shift, double[][] to) {
        withMoments.run((at, count, scratch) -> {
            updates[scratch.worker].moveBlock(from, shift, to, at, count);
            moments[scratch.worker]
                    .with(volume, scratch.volumeAt)
                    .with(to, at)
                    .with(scratch.sums, 0)
                    .run(count);
        });
        Moments weighed = Moments.zero(unknowns);
        int sum = 0;
        for (int i = 0; i < unknowns.conserved(); i++) {
            weighed.mass()[i] = withMoments.sum(sum++);
            for (int j = 0; j <= i; j++) {
                weighed.products()[i][j] = withMoments.sum(sum++);
                weighed.products()[j][i] = weighed.products()[i][j];
            }
        }
        return weighed.swelling(unknowns);
    }

    /** Returns the largest distance of any fraction in {@code to} from {@code from} + shift, over its species' unit. */
    double miss(double[][] from, Shift shift, double[][] to, double[] units) {
        withRanges.run((at, count, scratch) -> {
            double[][] miss = updates[scratch.worker].missBlock(from, shift, to, at, count);
            for (int i = 0; i < unknowns.species(); i++) {
                extremes.widen(scratch, i, miss[i], 0);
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
        plain.run((at, count, scratch) -> updates[scratch.worker].tiltBlock(u, a, at, count));
    }

    void clip(double[][] u, double floor) {
        plain.run((at, count, scratch) -> updates[scratch.worker].clipBlock(u, floor, at, count));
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

    /** Adds up, species by species, the amount and then its products with the species so far. */
    static Routine moments(Unknowns unknowns) {
        return Routine.inDoubles(List.of("moments", unknowns.conserved(), unknowns.isCompressible()), sketch -> {
            Expr volume = sketch.doubles().get();
            Sketch.Port u = sketch.doubles();
            Sketch.Port sums = sketch.doubles();
            Expr perTotal = unknowns.isCompressible()
                    ? u.get(unknowns.pressure()).plus(1).reciprocal()
                    : sketch.constant(1);
            int sum = 0;
            for (int i = 0; i < unknowns.conserved(); i++) {
                sketch.cut();
                Expr amount = volume.times(u.get(i)).rounded();
                for (int j = -1; j <= i; j++, sum++) {
                    sums.set(
                            sum,
                            sums.get(sum)
                                    .plus(
                                            j < 0
                                                    ? amount
                                                    : amount.times(perTotal).times(u.get(j))));
                }
            }
        });
    }
}
