package org.crossdiff.internal.problem;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Gradient;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.formula.Slope;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.Sketch.Port;
import org.crossdiff.internal.physics.ActivityLaw;
import org.jspecify.annotations.Nullable;

/** One thread's {@link ActivityLaw#logCoefficients}, and their slopes, on a block of states. */
public final class ActivityRows {
    private static final int SLOPES = 1;
    private static final double LIMIT = 1e30;

    /** The coefficients, then the lower triangle of the differences' slopes, which are symmetric. */
    public final double[][] rows;

    private final ActivityLaw law;
    private final Unknowns unknowns;
    private final int species;
    private final @Nullable Call call;
    private int count;

    public ActivityRows(ActivityLaw law, Kernels kernels) {
        this.law = law;
        species = law.inMixture().size();
        unknowns = new Unknowns(species);
        rows = Aligned.doubles(width(species), BLOCK);
        call = law.model() == null
                ? null
                : kernels.call(routine(law, unknowns)).from(1, 0).with(rows, 0);
    }

    static int width(int species) {
        return species + species * (species - 1) / 2;
    }

    private static int slopeRow(int species, int i, int k) {
        return species + Math.max(i, k) * (Math.max(i, k) + 1) / 2 + Math.min(i, k);
    }

    /** Returns the coefficients as functions of the state, from a port that has the rows from {@code first} on. The last has no slopes. */
    static Expr[] read(Port port, int first, Expr[] u) {
        int last = u.length - 1;
        return Expr.each(
                u.length,
                i -> i == last
                        ? port.get(first + i)
                        : port.get(first + i)
                                .withSlopes(() -> IntStream.range(0, last)
                                        .mapToObj(k -> new Slope(u[k], port.get(first + slopeRow(u.length, i, k))))
                                        .toList()));
    }

    /** Returns the excess free energy, Σ u log γ, from a port that has the rows. */
    public static Expr excess(Port port, Expr[] u) {
        return tamed(port.get(u.length - 1).plusProducts(u, port.first(u.length - 1)));
    }

    private static Expr tamed(Expr value) {
        return value.constant(LIMIT).minus(value.apply(Op.ABS)).ifPositive(value, value.constant(0));
    }

    private static double tamed(double value) {
        return Math.abs(value) < LIMIT ? value : 0;
    }

    /** Where the model is undefined, the rows hold zeros, but for the last species' coefficient. */
    public boolean isDefined(int lane) {
        return Double.isFinite(Aligned.get(rows[species - 1], lane));
    }

    public void compute(double[][] u, int at, int count) {
        this.count = count;
        if (call != null) {
            call.from(0, 0).with(u, at).run(count);
            return;
        }
        for (int lane = 0; lane < count; lane++) {
            int position = at + lane;
            double[] state = IntStream.range(0, species)
                    .mapToDouble(i -> Aligned.get(u[i], position))
                    .toArray();
            double[] values = law.logCoefficients(state);
            double[][] slopes = Differences.slopes(law::logCoefficients, values, state, unknowns);
            for (int i = 0; i < species; i++) {
                Aligned.set(
                        rows[i],
                        lane,
                        i == species - 1 ? values[i] + 0 * Arrays.stream(values).sum() : tamed(values[i]));
                for (int k = 0; k <= i && i < species - 1; k++) {
                    Aligned.set(rows[slopeRow(species, i, k)], lane, tamed((slopes[k][i] + slopes[i][k]) / 2));
                }
            }
        }
    }

    /** Adds the slopes at the same states. */
    public void differentiate() {
        if (call != null) {
            call.run(SLOPES, count);
        }
    }

    /** Returns one of those, with 0 for the last species. */
    double slope(int i, int k, int lane) {
        return Math.max(i, k) == species - 1 ? 0 : Aligned.get(rows[slopeRow(species, i, k)], lane);
    }

    private static Routine routine(ActivityLaw law, Unknowns unknowns) {
        return Routine.inDoubles(List.of("activity", law), sketch -> {
            sketch.allowLoopsOf(140);
            int species = unknowns.species();
            Expr[] u = sketch.doubles().first(species);
            Port out = sketch.doubles();
            Expr[] values = law.logCoefficients(u);
            for (int i = 0; i < species; i++) {
                out.set(i, i == species - 1 ? values[i] : tamed(values[i]));
            }
            sketch.nextPhase();
            for (int i = 0; i < species - 1; i++) {
                Gradient gradient = new Gradient(values[i]);
                for (int k = 0; k <= i; k++) {
                    out.set(slopeRow(species, i, k), tamed(unknowns.slope(gradient, u, k)));
                }
                sketch.cut();
            }
        });
    }
}
