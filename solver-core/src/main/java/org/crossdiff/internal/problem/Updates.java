package org.crossdiff.internal.problem;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import java.util.List;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.Sketch;
import org.crossdiff.internal.lanes.Sketch.Port;
import org.crossdiff.internal.physics.Carrier;

/**
 * The ways in which cells' {@link Unknowns} may change, for one thread. Each keeps the fractions non-negative and their
 * sum at 1, or in the dusty gas at what the pressure says.
 */
public final class Updates {

    private final Unknowns unknowns;
    private final double[][] work;
    private final float[][] noTerm;
    private final double[] noWeights;
    /** Each for a shift of one term, and for one of {@link Shift#MOST_TERMS}. */
    private final Call[] move;

    private final Call miss;
    private final Call tilt;

    public Updates(Unknowns unknowns, Kernels kernels) {
        this.unknowns = unknowns;
        work = Aligned.doubles(unknowns.stateRows(), BLOCK);
        noWeights = new double[unknowns.blockSize()];
        noTerm = Aligned.floats(unknowns.blockSize(), BLOCK);
        move = new Call[] {kernels.call(move(unknowns, 1)), kernels.call(move(unknowns, Shift.MOST_TERMS))};
        miss = kernels.call(miss(unknowns));
        tilt = kernels.call(tilt(unknowns));
    }

    /** Sets {@code to} = {@code from} + shift, as far as that is admissible. */
    public void moveBlock(double[][] from, Shift shift, double[][] to, int at, int count) {
        Call call = shift.fields().length <= 1
                ? withTerms(move[0], shift, 1, at)
                : withTerms(move[1], shift, Shift.MOST_TERMS, at);
        call.with(shift.leastShare()).with(from, at).with(to, at).run(count);
    }

    /** Returns {@code from} + shift - {@code to}, in rows that the next call overwrites. */
    public double[][] missBlock(double[][] from, Shift shift, double[][] to, int at, int count) {
        withTerms(miss, shift, Shift.MOST_TERMS, at)
                .with(work, 0)
                .with(from, at)
                .with(to, at)
                .run(count);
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

    /** Multiplies each u_i by 1 + a_i - Σ a_j u_j, with a = 0 for the eliminated species. In the dusty gas
     * the sum is over mole fractions, every species has an a, and one more number swells them all. */
    public void tiltBlock(double[][] u, double[] a, int at, int count) {
        tilt.withEach(a, a.length).with(u, at).run(count);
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

    /** Takes the eliminated species out of a range of listed positions, where it is no more than an error. */
    public void dropEliminated(double[][] u, int[] positions, int first, int end) {
        for (int at = first; at < end; at++) {
            double sum = 0;
            for (int i = 0; i < unknowns.balanced(); i++) {
                sum += Aligned.get(u[i], positions[at]);
            }
            if (sum > 0 && Aligned.get(u[unknowns.eliminated()], positions[at]) > 0) {
                for (int i = 0; i < unknowns.species(); i++) {
                    Aligned.set(
                            u[i],
                            positions[at],
                            i == unknowns.eliminated()
                                    ? 0
                                    : Aligned.get(u[i], positions[at]) / sum * unknowns.total(u, positions[at]));
                }
            }
        }
    }

    /** Applies a swap to a range of listed positions. */
    public void swapCells(double[][] u, Swap swap, int[] positions, int first, int end) {
        for (int at = first; at < end; at++) {
            double room = 0;
            for (int i = 0; i < unknowns.species(); i++) {
                double taken = swap.taken()[i] * Aligned.get(u[i], positions[at]);
                Aligned.add(u[i], positions[at], -taken);
                room += taken;
            }
            double swelling = -room;
            for (int i = 0; i < unknowns.species(); i++) {
                double gain = swap.given()[i] * room + swap.added()[i];
                Aligned.add(u[i], positions[at], gain);
                swelling += gain;
            }
            if (unknowns.isCompressible()) {
                Aligned.add(u[unknowns.pressure()], positions[at], swelling);
            }
        }
    }

    /** Lists the routines that every run uses. */
    public static List<Routine> usualRoutines(Unknowns unknowns) {
        return List.of(move(unknowns, 1), move(unknowns, Shift.MOST_TERMS), tilt(unknowns));
    }

    /** Supplies so many terms, of which those that the shift lacks are zero. */
    private Call withTerms(Call call, Shift shift, int terms, int at) {
        for (int term = 0; term < terms; term++) {
            if (term < shift.fields().length) {
                call.with(shift.fields()[term], at).withEach(shift.weights()[term], noTerm.length);
            } else {
                call.with(noTerm, 0).withEach(noWeights, noTerm.length);
            }
        }
        return call;
    }

    /** Declares a shift's terms, and returns its change of every row of the state. */
    private static Expr[] change(Sketch sketch, Unknowns unknowns, int terms) {
        Port[] fields = new Port[terms];
        Expr[][] weights = new Expr[terms][];
        for (int term = 0; term < terms; term++) {
            fields[term] = sketch.floats();
            weights[term] = sketch.numbers(unknowns.blockSize());
        }
        Expr[] change = Expr.each(unknowns.blockSize(), i -> {
            sketch.cut();
            return Expr.sum(terms, term -> weights[term][i].times(fields[term].get(i)))
                    .rounded();
        });
        sketch.stage();
        return unknowns.closed(change);
    }

    private static Routine move(Unknowns unknowns, int terms) {
        return Routine.inDoubles(List.of("move", unknowns.form(), terms), sketch -> {
            sketch.allowLoopsOf(105);
            Expr[] change = change(sketch, unknowns, terms);
            Expr leastShare = sketch.number();
            Expr[] u = sketch.doubles().first(unknowns.stateRows());
            Expr[] moved =
                    Expr.each(unknowns.species(), i -> u[i].times(leastShare).apply(Op.GREATER, u[i].plus(change[i])));
            Expr pressure = unknowns.hasPressure() ? u[moved.length].plus(change[moved.length]) : sketch.constant(0);
            if (unknowns.isCompressible()) {
                pressure = pressure.apply(
                        Op.GREATER, u[moved.length].plus(1).times(leastShare).plus(-1));
            }
            Expr perSum = unknowns.carrier().total(pressure).over(Expr.sum(moved));
            Port to = sketch.doubles();
            for (int i = 0; i < u.length; i++) {
                to.set(i, i < moved.length ? moved[i].times(perSum) : pressure);
            }
        });
    }

    private static Routine miss(Unknowns unknowns) {
        return Routine.inDoubles(List.of("miss", unknowns.form()), sketch -> {
            Expr[] change = change(sketch, unknowns, Shift.MOST_TERMS);
            Port work = sketch.doubles();
            Port from = sketch.doubles();
            Port to = sketch.doubles();
            Expr[] miss =
                    Expr.each(change.length, i -> change[i].plus(from.get(i).minus(to.get(i))));
            for (int i = 0; i < miss.length; i++) {
                work.set(i, miss[i]);
            }
        });
    }

    private static Routine swellingTilt(Unknowns unknowns) {
        return Routine.inDoubles(List.of("swelling tilt", unknowns.form()), sketch -> {
            Expr[] a = sketch.numbers(unknowns.species());
            Expr swelling = sketch.number();
            Port state = sketch.doubles();
            Carrier.Side cell = unknowns.side(state.first(unknowns.stateRows()));
            Expr total = unknowns.carrier().total(cell.pressure());
            Expr common = swelling.minus(Expr.dot(a, cell.u()).over(total));
            for (int i = 0; i < a.length; i++) {
                state.set(i, cell.u()[i].plus(cell.u()[i].times(a[i].plus(common))));
            }
            state.set(unknowns.pressure(), cell.pressure().plus(swelling.times(total)));
        });
    }

    private static Routine tilt(Unknowns unknowns) {
        if (unknowns.isCompressible()) {
            return swellingTilt(unknowns);
        }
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
