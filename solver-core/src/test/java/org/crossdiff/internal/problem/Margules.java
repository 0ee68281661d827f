package org.crossdiff.internal.problem;

import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.physics.ExcessModel;

/** The two-suffix Margules model for the first two species. */
record Margules(double a) implements ExcessModel {
    @Override
    public Expr excess(Expr[] u) {
        return u[0].times(u[1]).times(a);
    }
}
