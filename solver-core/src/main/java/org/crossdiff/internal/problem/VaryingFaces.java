package org.crossdiff.internal.problem;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Slope;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Sketch.Port;
import org.crossdiff.internal.physics.ActivityLaw;
import org.crossdiff.internal.physics.Carrier;
import org.crossdiff.internal.physics.FaceFriction;
import org.crossdiff.internal.physics.MixtureLaws;

/** One thread's {@link MixtureLaws} on a block of faces: the frictions at their midpoints, and the activities on either side. */
public final class VaryingFaces {
    private static final double[][] NO_TABLE = new double[0][];

    /** For one port. */
    public final double[][] rows;

    private final LawRows frictions;
    private final ActivityRows[] sides;

    /**
     * The same in a trace.
     *
     * @param fall by species, that of its log γ less the last species'
     * @param fallOfLast which only the dissipation needs
     */
    public record Traced(FaceFriction friction, Expr[] fall, Expr fallOfLast) {
        /**
         * Reads a port that has the rows.
         *
         * @param constant the excess frictions of the pairs without a law
         * @param share how much of the laws applies
         */
        public static Traced from(
                Port rows,
                MixtureLaws.Form form,
                Unknowns unknowns,
                Carrier.Side a,
                Carrier.Side b,
                Expr[][] constant,
                Expr share) {
            int species = unknowns.species();
            Expr zero = share.constant(0);
            Expr[] middle = Expr.each(
                    species,
                    i -> zero.withSlopes(() ->
                            List.of(new Slope(a.u()[i], zero.constant(0.5)), new Slope(b.u()[i], zero.constant(0.5)))));
            Expr[][] pairs = Arrays.stream(constant).map(Expr[]::clone).toArray(Expr[][]::new);
            int next = 0;
            for (List<Integer> pair : form.pairs()) {
                Expr excess = share.times(
                        LawRows.read(rows, next, middle, unknowns).plus(unknowns.isCompressible() ? 0 : -1));
                pairs[pair.get(0)][pair.get(1)] = excess;
                pairs[pair.get(1)][pair.get(0)] = excess;
                next += LawRows.width(unknowns);
            }
            FaceFriction friction = FaceFriction.split(pairs, unknowns.isCompressible());
            if (!form.hasActivity()) {
                return new Traced(friction, Expr.each(species, i -> zero), zero);
            }
            Expr[] atA = ActivityRows.read(rows, next, a.u());
            Expr[] atB = ActivityRows.read(rows, next + ActivityRows.width(species), b.u());
            int last = species - 1;
            return new Traced(
                    friction,
                    Expr.each(species, i -> i == last ? zero : share.times(atA[i].minus(atB[i]))),
                    atA[last].minus(atB[last]));
        }

        /** Returns a carrier's numbers with this face's greatest friction, times a factor. */
        public Expr[] carrying(Expr[] numbers, Expr factor) {
            return Expr.each(numbers.length, k -> k == 0 ? friction.greatest().times(factor) : numbers[k]);
        }
    }

    public VaryingFaces(MixtureLaws laws, Unknowns unknowns, Kernels kernels) {
        frictions = new LawRows(laws.laws(), 0, unknowns, kernels);
        ActivityLaw activity = laws.activity();
        sides = activity == null
                ? new ActivityRows[0]
                : new ActivityRows[] {new ActivityRows(activity, kernels), new ActivityRows(activity, kernels)};
        rows = Stream.concat(
                        Arrays.stream(frictions.rows), Arrays.stream(sides).flatMap(side -> Arrays.stream(side.rows)))
                .toArray(double[][]::new);
    }

    /** Returns whether any friction was invalid. */
    public boolean computeFrictions(double[][] a, int aAt, double[][] b, int bAt, int count) {
        return frictions.compute(a, aAt, b, bAt, NO_TABLE, 0, count);
    }

    public void compute(double[][] a, int aAt, double[][] b, int bAt, int count) {
        computeFrictions(a, aAt, b, bAt, count);
        if (sides.length > 0) {
            sides[0].compute(a, aAt, count);
            sides[1].compute(b, bAt, count);
        }
    }

    /** Adds the slopes on the same faces. */
    public void differentiate() {
        frictions.differentiate();
        for (ActivityRows side : sides) {
            side.differentiate();
        }
    }
}
