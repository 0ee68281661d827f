package org.crossdiff.internal.physics;

import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Gradient;

/** How far a mixture is from ideal. A model gives its excess free energy, and all else follows by differentiation. */
@FunctionalInterface
public interface Activity {
    Activity IDEAL = u -> u[0].constant(0);

    /** Returns the excess free energy over RT at these fractions. */
    Expr excess(Expr[] u);

    /** Returns log γ_i = G + ∂G/∂u_i - Σ u_j ∂G/∂u_j, at fractions that are inputs or held values. */
    default Expr[] logCoefficients(Expr[] u) {
        Expr excess = excess(u);
        Gradient gradient = new Gradient(excess);
        Expr[] slopes = Expr.each(u.length, i -> gradient.by(u[i]));
        Expr common = excess.minus(Expr.dot(u, slopes));
        return Expr.each(u.length, i -> common.plus(slopes[i]));
    }
}
