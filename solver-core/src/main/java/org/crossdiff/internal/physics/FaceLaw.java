package org.crossdiff.internal.physics;

import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.LinearLaw;

/**
 * The Maxwell-Stefan law on a face, from side a to side b, in units of the least friction c* and the distance d:
 *
 * <pre>j_i + Σ_k e_ik (w_k j_i - w_i j_k) = force_i,</pre>
 *
 * where j = c* d J, e = (c - c*)/c* is the excess friction, and w is the {@link LogMean}, which is not normalised.
 * In the dusty gas the first term has the wall's friction as a factor, and e is the whole of c/c*. A flow adds its
 * {@link Convection} to j.
 */
public final class FaceLaw {
    /** Between two pure species every w is 0. */
    private static final double NO_CONTACT = 1e-30;

    private FaceLaw() {}

    /**
     * Returns what activities add to each species' force, over its w: the fall of its log γ, less the mean of those falls, which makes
     * the forces sum to zero.
     */
    public static Expr[] activityForces(Expr[] fall, Expr[] w) {
        Expr mean = Expr.dot(w, fall).over(Expr.sum(w).plus(NO_CONTACT));
        return Expr.each(fall.length, i -> fall[i].minus(mean));
    }

    /** Returns the law's left side for species i, given its row of e. */
    public static Expr friction(int i, Expr own, Expr[] excess, Expr[] w, Expr[] j) {
        return j[i].times(resistance(own, excess, w)).minus(w[i].times(drag(excess, j)));
    }

    /** Returns what a species' own flux meets. */
    public static Expr resistance(Expr own, Expr[] excess, Expr[] w) {
        return own.plusProducts(excess, w);
    }

    /** Returns how hard the others' fluxes pull a species along. */
    public static Expr drag(Expr[] excess, Expr[] j) {
        return Expr.dot(excess, j);
    }

    /** Solves the law. The fluxes sum to zero, so the last one's equation is left out; the rest need no pivoting. */
    public static Expr[] flux(Expr least, Expr[][] excess, Expr[] w, Expr[] force) {
        LinearLaw law = new LinearLaw(
                w[0].trace(),
                w.length - 1,
                (i, j) -> friction(i, least, excess[i], w, withLast(j)).minus(force[i]));
        return withLast(law.solution());
    }

    /** Solves the law of the dusty gas, whose fluxes are all free. */
    public static Expr[] flux(Expr[] own, Expr[][] excess, Expr[] w, Expr[] force) {
        return new LinearLaw(
                        w[0].trace(),
                        w.length,
                        (i, j) -> friction(i, own[i], excess[i], w, j).minus(force[i]))
                .solution();
    }

    /** Returns all that the total fluxes dissipate, Σ j (μ_a - μ_b), in the unit of {@link #dissipation}. The drop is w times that fall. */
    public static Expr production(Expr[] j, Expr[] drop, Expr[] w) {
        return Expr.sum(j.length, i -> w[i].ifPositive(j[i].times(drop[i].over(w[i])), w[i].constant(0)))
                .times(2);
    }

    /**
     * Returns the face's part of D in the entropy inequality, (c*&#47;2) m d |J|² + (α/2) τ |√a - √b|², over τ/(2 c*).
     *
     * @param gapWeight α c*
     */
    public static Expr dissipation(Expr[] j, Expr[] rootGaps, Expr gapWeight) {
        return Expr.dot(j, j).plus(gapWeight.times(Expr.sum(rootGaps)));
    }

    private static Expr[] withLast(Expr[] j) {
        return Expr.each(j.length + 1, i -> i < j.length ? j[i] : Expr.sum(j).negated());
    }
}
