package org.crossdiff.internal.physics;

import java.util.List;
import org.crossdiff.internal.formula.Expr;

/** The non-random two-liquid model of Renon and Prausnitz. */
record NrtlExcess(List<List<Double>> tau, List<List<Double>> alpha) implements ExcessModel {
    @Override
    public Expr excess(Expr[] u) {
        return Expr.sum(
                u.length,
                i -> u[i].times(Expr.sum(u.length, j -> u[j].times(tau.get(j).get(i) * weight(j, i)))
                        .over(Expr.sum(u.length, k -> u[k].times(weight(k, i))))));
    }

    double weight(int i, int j) {
        return StrictMath.exp(-alpha.get(i).get(j) * tau.get(i).get(j));
    }
}
