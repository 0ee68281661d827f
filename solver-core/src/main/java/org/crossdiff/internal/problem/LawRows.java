package org.crossdiff.internal.problem;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;
import static org.crossdiff.internal.text.StateFormula.FIRST_COEFFICIENT;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Gradient;
import org.crossdiff.internal.formula.LaneFormula;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.formula.Slope;
import org.crossdiff.internal.formula.Step;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.Sketch.Port;
import org.crossdiff.internal.physics.MassAction;
import org.crossdiff.internal.physics.StateLaw;
import org.jspecify.annotations.Nullable;

/**
 * One thread's values of some {@link StateLaw}s, and their slopes, on a block of states. The routines that use them read these rows, so
 * they are the same for any formula or function.
 */
public final class LawRows {
    /** In a law's unit. Slopes beyond it would not fit a float once they are multiplied out. */
    private static final double LIMIT = 1e25;

    private static final double FLUX_LIMIT = 1e200;
    private static final int SLOPES = 1;

    /** Law after law: its value, then its slope by each species that is free. */
    public final double[][] rows;

    private final List<StateLaw> laws;
    private final Unknowns unknowns;
    private final @Nullable Call[] calls;
    private final int[] firstCoefficient;
    private int count;

    /** The laws' coefficients follow one another in a table, from its row {@code first} on. */
    LawRows(List<StateLaw> laws, int first, Unknowns unknowns, Kernels kernels) {
        this.laws = laws;
        this.unknowns = unknowns;
        rows = Aligned.doubles(laws.size() * width(unknowns), BLOCK);
        calls = new Call[laws.size()];
        firstCoefficient = new int[laws.size()];
        for (int l = 0, next = first;
                l < calls.length;
                next += laws.get(l++).coefficients.size()) {
            firstCoefficient[l] = next;
            if (!laws.get(l).steps().isEmpty()) {
                calls[l] = kernels.call(routine(laws.get(l), next, unknowns))
                        .from(3, 0)
                        .with(Arrays.copyOfRange(rows, l * width(unknowns), (l + 1) * width(unknowns)), 0);
            }
        }
    }

    /** Those of some reactions, whose table is {@link MassAction#rates}. */
    public static LawRows of(List<MassAction> reactions, Unknowns unknowns, Kernels kernels) {
        return new LawRows(MassAction.laws(reactions), reactions.size(), unknowns, kernels);
    }

    /** Counts a law's rows. The fractions sum to 1, so the last has no slope of its own; a dusty gas's concentrations all have. */
    public static int width(Unknowns unknowns) {
        return 1 + unknowns.conserved();
    }

    /** Returns one of the laws as a function of the state, from a port that has the rows from {@code first} on. */
    static Expr read(Port port, int first, Expr[] u, Unknowns unknowns) {
        return port.get(first)
                .withSlopes(() -> IntStream.range(0, unknowns.conserved())
                        .mapToObj(k -> new Slope(u[k], port.get(first + 1 + k)))
                        .toList());
    }

    /** Returns each reaction's rate constant, from ports that have its table and its rows. */
    public static Expr[] rateConstants(List<MassAction> reactions, Port rates, Port laws, Expr[] u, Unknowns unknowns) {
        Expr[] constants = new Expr[reactions.size()];
        for (int r = 0, law = 0; r < constants.length; r++) {
            constants[r] = reactions.get(r).law() == null
                    ? rates.get(r)
                    : rates.get(r).times(read(laws, law++ * width(unknowns), u, unknowns));
        }
        return constants;
    }

    /** The same for its speed. */
    static Expr[] speeds(List<MassAction> reactions, Port rates, Port laws, Expr[] u, Unknowns unknowns) {
        Expr[] constants = rateConstants(reactions, rates, laws, u, unknowns);
        return Expr.each(constants.length, r -> reactions.get(r).speed(constants[r], u));
    }

    /** Evaluates the laws at some states, and returns whether any was invalid. */
    public boolean compute(double[][] u, int at, double[][] table, int tableAt, int count) {
        return compute(u, at, u, at, table, tableAt, count);
    }

    /** The same halfway between two. */
    boolean compute(double[][] a, int aAt, double[][] b, int bAt, double[][] table, int tableAt, int count) {
        this.count = count;
        boolean anyInvalid = false;
        for (int l = 0; l < calls.length; l++) {
            StateLaw law = laws.get(l);
            Call call = calls[l];
            boolean invalid = false;
            for (int lane = 0; call == null && lane < count; lane++) {
                int own = lane;
                int first = firstCoefficient[l];
                double[] u = IntStream.range(0, unknowns.species())
                        .mapToDouble(i -> (Aligned.get(a[i], aAt + own) + Aligned.get(b[i], bAt + own)) / 2)
                        .toArray();
                invalid |= byFunction(
                        l,
                        u,
                        IntStream.range(first, first + law.coefficients.size())
                                .mapToDouble(row -> Aligned.get(table[row], tableAt + own))
                                .toArray(),
                        lane);
            }
            if (invalid
                    || (call != null
                            && call.from(0, 0)
                                            .with(1 / law.unit())
                                            .with(law.substitute())
                                            .with(a, aAt)
                                            .with(b, bAt)
                                            .with(table, tableAt)
                                            .run(count)
                                    != 0)) {
                law.doubt();
                anyInvalid = true;
            }
        }
        return anyInvalid;
    }

    /** Adds the slopes at the same states. */
    public void differentiate() {
        for (Call call : calls) {
            if (call != null) {
                call.run(SLOPES, count);
            }
        }
    }

    private boolean byFunction(int index, double[] u, double[] given, int lane) {
        StateLaw law = laws.get(index);
        double value = law.at(u, given);
        boolean valid = law.admits(value);
        double limit = limit(law.kind);
        double[][] slopes =
                Differences.slopes(state -> new double[] {law.at(state, given)}, new double[] {value}, u, unknowns);
        Aligned.set(
                rows[index * width(unknowns)], lane, valid ? Math.min(limit, value / law.unit()) : law.substitute());
        for (int k = 0; k < slopes.length; k++) {
            double slope = slopes[k][0] / law.unit();
            Aligned.set(rows[index * width(unknowns) + 1 + k], lane, valid && Math.abs(slope) < limit ? slope : 0);
        }
        return !valid;
    }

    private static double limit(StateLaw.Kind kind) {
        return kind == StateLaw.Kind.RATE ? LIMIT : FLUX_LIMIT;
    }

    private static Routine routine(StateLaw law, int first, Unknowns unknowns) {
        return Routine.inDoubles(
                List.of("law", law.kind, law.steps(), law.inMixture, first, unknowns.isCompressible()), sketch -> {
                    sketch.allowLoopsOf(105);
                    Expr perUnit = sketch.number();
                    Expr substitute = sketch.number();
                    Port a = sketch.doubles();
                    Port b = sketch.doubles();
                    Port table = sketch.doubles();
                    Port out = sketch.doubles();
                    Expr[] u = Expr.each(
                            unknowns.species(),
                            i -> (law.isOfPair() ? a.get(i).plus(b.get(i)).times(0.5) : a.get(i)).held());
                    Expr total = unknowns.isCompressible() ? Expr.sum(u) : sketch.constant(1);
                    LaneFormula formula = new LaneFormula(
                            law.steps().toArray(new Step[0]),
                            perUnit.trace(),
                            input -> input < FIRST_COEFFICIENT
                                    ? u[law.inMixture.indexOf(input)].over(total)
                                    : table.get(first + input - FIRST_COEFFICIENT));
                    Expr value = (law.kind == StateLaw.Kind.DIFFUSIVITY ? formula.reciprocal() : formula.value())
                            .times(perUnit)
                            .rounded();
                    Expr zero = sketch.constant(0);
                    Expr limit = sketch.constant(limit(law.kind));
                    Expr room = limit.minus(value.apply(Op.ABS));
                    Expr validity = law.kind == StateLaw.Kind.FLUX
                            ? room
                            : room.ifPositive(law.isOfPair() ? value : value.plus(Double.MIN_NORMAL), zero);
                    out.set(validity.ifPositive(
                            value, law.kind == StateLaw.Kind.RATE ? value.ifPositive(limit, zero) : substitute));
                    sketch.reduce(validity.ifPositive(zero, sketch.constant(1)));

                    sketch.nextPhase();
                    Gradient gradient = new Gradient(value);
                    for (int k = 0; k < unknowns.conserved(); k++) {
                        Expr slope = unknowns.isCompressible() ? gradient.by(u[k]) : unknowns.slope(gradient, u, k);
                        out.set(
                                1 + k,
                                validity.ifPositive(
                                        limit.minus(slope.apply(Op.ABS)).ifPositive(slope, zero), zero));
                    }
                });
    }
}
