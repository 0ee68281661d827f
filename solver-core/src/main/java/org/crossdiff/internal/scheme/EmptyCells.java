package org.crossdiff.internal.scheme;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.problem.Equations;
import org.crossdiff.internal.problem.Unknowns;

/**
 * Guards Newton's error estimate where a species is all but absent. The face value is so steep there that the linear
 * model settles any imbalance by a tiny change, even one that would turn the fraction negative. So the imbalance itself
 * must be small in such cells.
 */
final class EmptyCells {
    /** In tolerances: the fractions that count as absent, and the imbalance that they may have. */
    private static final double MARGIN = 10;

    private static final double ROUND_OFF = 1e-14;

    private final double[] volume;
    private final CellPass pass;

    EmptyCells(Layout layout, Workers workers) {

        volume = layout.volume;
        pass = new CellPass(workers, layout, 1, 0);
    }

    /** Judges the right side that was assembled at {@code u}. */
    boolean areBalanced(Equations equations, double[][] u, float[][] rhs, Census census, double tolerance) {
        if (census.minFraction > MARGIN * tolerance || equations.isLinear()) {
            return true;
        }
        double limit = MARGIN * tolerance;
        double perVolume = limit * equations.rowFactor();
        double[] units = equations.units();
        Unknowns unknowns = equations.unknowns();
        double ofTotal = equations.rowFactor() / equations.totalFactor();
        pass.run((from, count, scratch) -> {
            int found = 0;
            for (int at = from; at < from + count; at++) {
                double allowed = perVolume * Aligned.get(volume, at) + ROUND_OFF;

                for (int i = 0; i < unknowns.balanced(); i++) {
                    double residual = Aligned.get(rhs[i], at);

                    found += Math.abs(residual) > allowed && Aligned.get(u[i], at) < limit * units[i] ? 1 : 0;
                }
                if (Aligned.get(u[unknowns.eliminated()], at) < limit
                        && Math.abs(unknowns.eliminatedAt(rhs, units, ofTotal, at)) > allowed) {
                    found++;
                }
            }
            Aligned.add(scratch.sums[0], 0, found);
        });
        return pass.sum(0) == 0;
    }
}
