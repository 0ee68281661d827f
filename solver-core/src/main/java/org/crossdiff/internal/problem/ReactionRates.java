package org.crossdiff.internal.problem;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.DoubleOps;
import org.crossdiff.internal.physics.MassAction;

/** Mass-action rates per volume, and their exact derivatives, on a block of cells. */
public final class ReactionRates {
    private static final double[] ZERO = Aligned.constant(0);

    private final DoubleOps ops;

    public ReactionRates(DoubleOps ops) {
        this.ops = ops;
    }

    public void rate(MassAction reaction, double[][] u, int at, double[] out, int count) {
        product(reaction, -1, 1, u, at, out, count);
    }

    void derivative(MassAction reaction, int species, double[][] u, int at, double[] out, int count) {
        product(reaction, species, reaction.order()[species], u, at, out, count);
    }

    private void product(
            MassAction reaction, int lowered, double factor, double[][] u, int at, double[] out, int count) {
        ops.combine(out, 0, factor, reaction.rate(), at, 0, ZERO, 0, count);
        if (factor == 0) {
            return;
        }
        for (int j = 0; j < reaction.order().length; j++) {
            for (int power = j == lowered ? 1 : 0; power < reaction.order()[j]; power++) {
                ops.multiplyAdd(out, 0, 1, out, 0, u[j], at, ZERO, 0, count);
            }
        }
    }
}
