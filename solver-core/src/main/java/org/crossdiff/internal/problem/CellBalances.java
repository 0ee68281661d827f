package org.crossdiff.internal.problem;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import org.crossdiff.internal.assembly.CellTerms;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.DoubleOps;
import org.crossdiff.internal.physics.MassAction;

/** A cell's storage, given fluxes and reactions, for one thread. */
final class CellBalances implements CellTerms {
    private final int balanced;
    private final int eliminated;
    private final double[] volume;
    private final double[][] supply;
    private final DoubleOps ops;
    private final ReactionRates rates;

    /** An array, as an iterator would be allocated for every block. */
    private final MassAction[] reactions;

    private final double[] rate = Aligned.doubles(BLOCK);
    private final double[] byEliminated = Aligned.doubles(BLOCK);
    private final double[][] column;

    private double[][] previous = new double[0][];
    private double[] units = new double[0];
    private double dt;
    private double rowFactor;

    private double[][] u = new double[0][];
    private int at;
    private int count;

    CellBalances(Unknowns unknowns, Laws.Sources sources, double[] volume, DoubleOps ops) {
        balanced = unknowns.balanced();
        eliminated = unknowns.eliminated();
        this.volume = volume;
        this.ops = ops;
        supply = sources.supply();
        rates = new ReactionRates(ops);
        reactions = sources.reactions().toArray(new MassAction[0]);
        column = Aligned.doubles(balanced, BLOCK);
    }

    /** Takes the coefficients for a pass. */
    CellBalances of(Equations equations) {
        previous = equations.previous();
        units = equations.units();
        dt = equations.dt();
        rowFactor = equations.rowFactor();
        return this;
    }

    @Override
    public void finish(double[][] u, int at, double[][] outflow, float[][] rightSide, int count) {
        this.u = u;
        this.at = at;
        this.count = count;
        for (MassAction reaction : reactions) {
            rates.rate(reaction, u, at, rate, count);
            for (int i = 0; i < balanced; i++) {
                if (reaction.change()[i] != 0) {
                    ops.multiplyAdd(
                            outflow[i], 0, -dt * reaction.change()[i], rate, 0, volume, at, outflow[i], 0, count);
                }
            }
        }
        for (int i = 0; i < balanced; i++) {
            if (supply.length > 0) {
                ops.combine(outflow[i], 0, -dt, supply[i], at, 1, outflow[i], 0, count);
            }
            ops.imbalance(rightSide[i], -rowFactor / units[i], volume, u[i], previous[i], at, outflow[i], count);
        }
    }

    @Override
    public void derivatives(float[][] local) {
        for (int k = 0; k < balanced; k++) {
            reactionColumn(k, local);
        }
    }

    private void reactionColumn(int k, float[][] local) {
        for (double[] entry : column) {
            Aligned.fill(entry, 0, count, 0);
        }
        for (MassAction reaction : reactions) {
            if (reaction.order()[k] == 0 && reaction.order()[eliminated] == 0) {
                continue;
            }
            rates.derivative(reaction, k, u, at, rate, count);
            rates.derivative(reaction, eliminated, u, at, byEliminated, count);
            ops.combine(rate, 0, 1, rate, 0, -1, byEliminated, 0, count);
            for (int i = 0; i < balanced; i++) {
                ops.combine(column[i], 0, -dt * reaction.change()[i], rate, 0, 1, column[i], 0, count);
            }
        }
        for (int i = 0; i < balanced; i++) {
            ops.narrowProduct(
                    local[i * balanced + k], at, rowFactor * units[k] / units[i], volume, at, column[i], count);
        }
    }
}
