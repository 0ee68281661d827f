package org.crossdiff.internal.assembly;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.DoubleOps;
import org.crossdiff.internal.physics.MassAction;

/** One thread's completion of a block of cells' equations: storage, given fluxes and reactions. */
final class CellTerms {
    private final Equations equations;
    private final double[] volume;
    private final DoubleOps ops;
    private final ReactionRates rates;

    /** An array, as an iterator would be allocated for every block. */
    private final MassAction[] reactions;

    private final double[] rate = Aligned.doubles(BLOCK);
    private final double[] byLast = Aligned.doubles(BLOCK);
    private final double[][] column;

    CellTerms(Equations equations, double[] volume, DoubleOps ops) {
        this.equations = equations;
        this.volume = volume;
        this.ops = ops;
        rates = new ReactionRates(ops);
        reactions = equations.reactions.toArray(new MassAction[0]);
        column = Aligned.doubles(equations.unknowns, BLOCK);
    }

    /** Writes the right side, given what flows out through faces, which it overwrites; and the reactions' blocks. */
    void finish(double[][] outflow, int at, float[][] local, int count) {
        for (MassAction reaction : reactions) {
            rates.rate(reaction, equations.u, at, rate, count);
            for (int i = 0; i < equations.unknowns; i++) {
                if (reaction.change()[i] != 0) {
                    ops.multiplyAdd(
                            outflow[i],
                            0,
                            -equations.dt * reaction.change()[i],
                            rate,
                            0,
                            volume,
                            at,
                            outflow[i],
                            0,
                            count);
                }
            }
        }
        for (int i = 0; i < equations.unknowns; i++) {
            if (equations.supply.length > 0) {
                ops.combine(outflow[i], 0, -equations.dt, equations.supply[i], at, 1, outflow[i], 0, count);
            }
            ops.imbalance(
                    equations.rhs[i],
                    -equations.rowFactor() / equations.scales[i],
                    volume,
                    equations.u[i],
                    equations.previous[i],
                    at,
                    outflow[i],
                    count);
        }
        for (int k = 0; equations.wantsJacobian && local.length > 0 && k < equations.unknowns; k++) {
            reactionColumn(k, at, local, count);
        }
    }

    private void reactionColumn(int k, int at, float[][] local, int count) {
        int unknowns = equations.unknowns;
        for (double[] entry : column) {
            Aligned.fill(entry, 0, count, 0);
        }
        for (MassAction reaction : reactions) {
            if (reaction.order()[k] == 0 && reaction.order()[unknowns] == 0) {
                continue;
            }
            rates.derivative(reaction, k, equations.u, at, rate, count);
            rates.derivative(reaction, unknowns, equations.u, at, byLast, count);
            ops.combine(rate, 0, 1, rate, 0, -1, byLast, 0, count);
            for (int i = 0; i < unknowns; i++) {
                ops.combine(column[i], 0, -equations.dt * reaction.change()[i], rate, 0, 1, column[i], 0, count);
            }
        }
        for (int i = 0; i < unknowns; i++) {
            ops.narrowProduct(
                    local[i * unknowns + k],
                    at,
                    equations.rowFactor() * equations.scales[k] / equations.scales[i],
                    volume,
                    at,
                    column[i],
                    count);
        }
    }
}
