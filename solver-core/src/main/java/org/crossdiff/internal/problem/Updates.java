package org.crossdiff.internal.problem;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import java.util.List;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.Sketch.Port;

/**
 * The ways in which cells' {@link Unknowns} may change, for one thread. Each keeps the fractions non-negative and their
 * sum at 1.
 */
public final class Updates {
    private static final double[] ZERO = Aligned.constant(0);

    /** No move takes a fraction below this share of itself. */
    private static final double LEAST_SHARE = 0.1;

    private final Unknowns unknowns;
    private final double[][] work;
    private final Call addTerm;
    private final Call move;
    private final Call miss;
    private final Call tilt;

    public Updates(Unknowns unknowns, Kernels kernels) {
        this.unknowns = unknowns;
        work = Aligned.doubles(unknowns.stateRows(), BLOCK);
        addTerm = kernels.call(addTerm());
        move = kernels.call(move(unknowns));
        miss = kernels.call(miss(unknowns));
        tilt = kernels.call(tilt(unknowns));
    }

    /** Sets {@code to} = {@code from} + shift, as far as that is admissible. */
    public void moveBlock(double[][] from, Shift shift, double[][] to, int at, int count) {
        sumTerms(shift, at, count);
        move.with(work, 0).with(from, at).with(to, at).run(count);
    }

    /** Returns {@code from} + shift - {@code to}, in rows that the next call overwrites. */
    public double[][] missBlock(double[][] from, Shift shift, double[][] to, int at, int count) {
        sumTerms(shift, at, count);
        miss.with(work, 0).with(from, at).with(to, at).run(count);
        return work;
    }

    /** Raises fractions to a floor and divides by their sum. */
    public void clipBlock(double[][] u, double floor, int at, int count) {
        for (int i = 0; i < unknowns.species(); i++) {
            for (int k = at; k < at + count; k++) {
                Aligned.set(u[i], k, Math.max(floor, Aligned.get(u[i], k)));
            }
        }
        moveBlock(u, Shift.NONE, u, at, count);
    }

    /** Multiplies each u_i by 1 + a_i - Σ a_j u_j, with a = 0 for the eliminated species. */
    public void tiltBlock(double[][] u, double[] a, int at, int count) {
        tilt.withEach(a, unknowns.balanced()).with(u, at).run(count);
    }

    /** The same for a range of listed positions. */
    public void tiltCells(double[][] u, double[] a, int[] positions, int first, int end) {
        for (int from = first; from < end; from += BLOCK) {
            int count = Math.min(BLOCK, end - from);
            Aligned.gather(work, u, positions, from, count);
            tiltBlock(work, a, 0, Aligned.padded(count));
            for (int i = 0; i < work.length; i++) {
                for (int lane = 0; lane < count; lane++) {
                    Aligned.set(u[i], positions[from + lane], Aligned.get(work[i], lane));
                }
            }
        }
    }

    /** Lists the routines that every run uses. */
    public static List<Routine> usualRoutines(Unknowns unknowns) {
        return List.of(addTerm(), move(unknowns), tilt(unknowns));
    }

    private void sumTerms(Shift shift, int at, int count) {
        for (int i = 0; i < unknowns.blockSize(); i++) {
            if (shift.fields().length == 0) {
                Aligned.fill(work[i], 0, count, 0);
            }
            for (int term = 0; term < shift.fields().length; term++) {
                addTerm.with(term == 0 ? ZERO : work[i], 0).with(shift.weights()[term][i]);
                addTerm.with(shift.fields()[term][i], at).with(work[i], 0).run(count);
            }
        }
    }

    private static Routine addTerm() {
        return Routine.inDoubles(List.of("add term"), sketch -> {
            Expr sum = sketch.doubles()
                    .get()
                    .plus(sketch.number().times(sketch.floats().get()));
            sketch.doubles().set(sum);
        });
    }

    private static Routine move(Unknowns unknowns) {
        return Routine.inDoubles(List.of("move", unknowns.species()), sketch -> {
            Expr[] change = unknowns.closed(sketch.doubles().first(unknowns.blockSize()));
            Expr[] u = sketch.doubles().first(unknowns.species());
            Expr[] moved = Expr.each(u.length, i -> u[i].times(LEAST_SHARE).apply(Op.GREATER, u[i].plus(change[i])));
            Expr perSum = Expr.sum(moved).reciprocal();
            Port to = sketch.doubles();
            for (int i = 0; i < u.length; i++) {
                to.set(i, moved[i].times(perSum));
            }
        });
    }

    private static Routine miss(Unknowns unknowns) {
        return Routine.inDoubles(List.of("miss", unknowns.species()), sketch -> {
            Port work = sketch.doubles();
            Expr[] change = unknowns.closed(work.first(unknowns.blockSize()));
            Port from = sketch.doubles();
            Port to = sketch.doubles();
            Expr[] miss =
                    Expr.each(change.length, i -> change[i].plus(from.get(i).minus(to.get(i))));
            for (int i = 0; i < miss.length; i++) {
                work.set(i, miss[i]);
            }
        });
    }

    private static Routine tilt(Unknowns unknowns) {
        return Routine.inDoubles(List.of("tilt", unknowns.species()), sketch -> {
            Expr[] a = sketch.numbers(unknowns.balanced());
            Port state = sketch.doubles();
            Expr[] u = state.first(unknowns.species());
            Expr mean = Expr.dot(a, u).rounded();
            for (int i = 0; i < u.length; i++) {
                Expr own = i == unknowns.eliminated() ? sketch.constant(0) : a[i];
                state.set(i, u[i].plus(u[i].times(own.minus(mean))));
            }
        });
    }
}
