package org.crossdiff.internal.physics;

import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Logarithm;

/** The scheme's entropy: the free energy of an ideal mixture, Σ u log u. */
public final class FreeEnergy {
    private FreeEnergy() {}

    /**
     * Returns one species' part about a reference fraction r: u log(u/r) - u + r. That is never negative, so a sum over
     * cells keeps its digits long after Σ u log u has stopped changing.
     */
    public static Expr about(Expr u, Expr r) {
        return u.times(Logarithm.inline(u, r)).plus(r.minus(u));
    }
}
