package org.crossdiff.internal.physics;

import java.util.List;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.LaneFormula;
import org.crossdiff.internal.formula.Step;

/** A user's formula for the excess free energy. */
record FormulaExcess(List<Step> steps) implements ExcessModel {
    /** Keeps a power such as A^1.5 clear of its corner. */
    private static final double LEAST_FRACTION = 1e-30;

    @Override
    public Expr excess(Expr[] u) {
        return new LaneFormula(steps.toArray(new Step[0]), u[0].trace(), i -> u[i].plus(LEAST_FRACTION)).value();
    }
}
