package org.crossdiff.internal.scheme;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.problem.Equations;
import org.crossdiff.internal.problem.ListedCells;

/**
 * The terms of a step's equations that involve no face, summed over some cells in double precision. Each reaction keeps
 * its own sums, so that a fast one does not round a slow one away.
 */
final class CellSums {
    private final int balanced;

    /** In the order of {@link ListedCells#quantities}. */
    private final double[] sums;

    private final double[] errors;

    CellSums(Equations equations) {
        balanced = equations.unknowns().balanced();
        sums = new double[ListedCells.quantities(equations)];
        errors = new double[sums.length];
    }

    double volume() {
        return sums[0];
    }

    /** Returns what the cells hold more than before, less what given fluxes brought. */
    double gain(int species) {
        return sums[1 + species];
    }

    double extent(int reaction) {
        return sums[(reaction + 1) * (balanced + 1)];
    }

    /** Returns the extent's derivative by a species that takes the eliminated one's place. */
    double slope(int reaction, int species) {
        return sums[(reaction + 1) * (balanced + 1) + 1 + species];
    }

    void clear() {
        Arrays.fill(sums, 0);
        Arrays.fill(errors, 0);
    }

    void putInto(Reduction reduction, int tile) {
        for (int at = 0; at < sums.length; at++) {
            reduction.put(at, tile, sums[at]);
        }
    }

    /** Takes the totals of such a reduction, by quantity. */
    void setAll(IntToDoubleFunction totals) {
        Arrays.setAll(sums, totals);
    }

    void add(ListedCells cells, int lane) {
        for (int at = 0; at < sums.length; at++) {
            add(at, cells.get(at, lane));
        }
    }

    /** Kahan's summation: uniform cells all round the same way. */
    private void add(int at, double value) {
        double term = value - errors[at];
        double sum = sums[at] + term;
        errors[at] = (sum - sums[at]) - term;
        sums[at] = sum;
    }
}
