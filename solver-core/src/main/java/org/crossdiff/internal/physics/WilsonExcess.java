package org.crossdiff.internal.physics;

import java.util.List;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Logarithm;

/** Wilson's model of local compositions. */
record WilsonExcess(List<List<Double>> lambda) implements ExcessModel {
    @Override
    public Expr excess(Expr[] u) {
        return Expr.sum(
                        u.length,
                        i -> u[i].times(Logarithm.ofRatio(
                                Expr.sum(u.length, j -> u[j].times(lambda.get(i).get(j))), u[i].constant(1))))
                .negated();
    }
}
