package org.crossdiff.internal.scheme;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.physics.MassAction;
import org.crossdiff.internal.problem.Equations;

/**
 * The terms of a step's equations that involve no face, summed over some cells in double precision. Each reaction keeps
 * its own sums, so that a fast one does not round a slow one away.
 */
final class CellSums {
    private final Equations equations;
    private final double[][] u;
    private final double[] volume;
    private final MassAction[] reactions;
    private final int balanced;
    private final int eliminated;

    /** The volume, each species' gain, and each reaction's extent followed by its derivatives. */
    private final double[] sums;

    private final double[] errors;

    CellSums(Equations equations, double[][] u, double[] volume) {
        this.u = u;
        this.equations = equations;
        this.volume = volume;
        reactions = equations.reactions().toArray(new MassAction[0]);
        balanced = equations.unknowns().balanced();
        eliminated = equations.unknowns().eliminated();
        sums = new double[(reactions.length + 1) * (balanced + 1)];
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

    int quantities() {
        return sums.length;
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

    void addCell(int position) {
        double size = Aligned.get(volume, position);
        add(0, size);
        for (int i = 0; i < balanced; i++) {
            double change = Aligned.get(u[i], position) - Aligned.get(equations.previous()[i], position);
            double supplied =
                    equations.supply().length > 0 ? Aligned.get(equations.supply()[i], position) : 0;
            add(1 + i, size * change - equations.dt() * supplied);
        }
        for (int r = 0; r < reactions.length; r++) {
            int at = (r + 1) * (balanced + 1);
            int[] order = reactions[r].order();
            double weight = equations.dt() * size * Aligned.get(reactions[r].rate(), position);
            add(at, weight * product(order, -1, position));
            double byEliminated = order[eliminated] == 0 ? 0 : order[eliminated] * product(order, eliminated, position);
            for (int k = 0; k < balanced; k++) {
                sums[at + 1 + k] +=
                        weight * ((order[k] == 0 ? 0 : order[k] * product(order, k, position)) - byEliminated);
            }
        }
    }

    private double product(int[] order, int lowered, int position) {
        double product = 1;
        for (int j = 0; j < order.length; j++) {
            for (int power = j == lowered ? 1 : 0; power < order[j]; power++) {
                product *= Aligned.get(u[j], position);
            }
        }
        return product;
    }

    /** Kahan's summation: uniform cells all round the same way. */
    private void add(int at, double value) {
        double term = value - errors[at];
        double sum = sums[at] + term;
        errors[at] = (sum - sums[at]) - term;
        sums[at] = sum;
    }
}
