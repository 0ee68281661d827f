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
    private final int blockSize;

    /** In the order of {@link ListedCells#quantities}. */
    private final double[] sums;

    private final double[] errors;

    CellSums(Equations equations) {
        blockSize = equations.unknowns().blockSize();
        sums = new double[ListedCells.quantities(equations)];
        errors = new double[sums.length];
    }

    double volume() {
        return sums[0];
    }

    /** Returns what the cells hold more than before, less what given fluxes brought. */
    double gain(int row) {
        return sums[1 + row];
    }

    double extent(int reaction) {
        return sums[(reaction + 1) * (blockSize + 1)];
    }

    /** Returns the extent's derivative by one of the block's unknowns. */
    double slope(int reaction, int unknown) {
        return sums[(reaction + 1) * (blockSize + 1) + 1 + unknown];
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
