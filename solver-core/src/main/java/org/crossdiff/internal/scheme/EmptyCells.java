package org.crossdiff.internal.scheme;

import org.crossdiff.internal.assembly.Equations;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.parallel.Workers;

/**
 * Guards Newton's error estimate where a species is all but absent. The face value is so steep there that the linear
 * model settles any imbalance by a tiny change, even one that would turn the fraction negative. So the imbalance itself
 * must be small in such cells.
 */
final class EmptyCells {
    /** In tolerances: the fractions that count as absent, and the imbalance that they may have. */
    private static final double MARGIN = 10;

    private static final double ROUND_OFF = 1e-14;

    private final Equations equations;
    private final double[] volume;
    private final CellPass pass;

    EmptyCells(Equations equations, Layout layout, Workers workers) {
        this.equations = equations;
        volume = layout.volume;
        pass = new CellPass(workers, layout.length, 0, 1, 0);
    }

    /** Judges the residual just assembled. */
    boolean areBalanced(Census census, double tolerance) {
        if (census.minFraction > MARGIN * tolerance) {
            return true;
        }
        pass.run((at, count, scratch) -> Aligned.add(scratch.sums[0], 0, unbalanced(at, count, MARGIN * tolerance)));
        return pass.sum(0) == 0;
    }

    private int unbalanced(int from, int count, double limit) {
        int last = equations.unknowns;
        double[] scales = equations.scales;
        double perVolume = limit * equations.rowFactor();
        int found = 0;
        for (int at = from; at < from + count; at++) {
            double allowed = perVolume * Aligned.get(volume, at) + ROUND_OFF;
            double sum = 0;
            for (int i = 0; i < last; i++) {
                double residual = Aligned.get(equations.rhs[i], at);
                sum += residual * scales[i];
                found += Math.abs(residual) > allowed && Aligned.get(equations.u[i], at) < limit * scales[i] ? 1 : 0;
            }
            found += Math.abs(sum) > allowed && Aligned.get(equations.u[last], at) < limit ? 1 : 0;
        }
        return found;
    }
}
