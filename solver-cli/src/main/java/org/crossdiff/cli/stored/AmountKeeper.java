package org.crossdiff.cli.stored;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Nudges fields of fractions to a given overall composition. */
final class AmountKeeper {
    private static final int ROUNDS = 30;
    private static final double ROUND_OFF = 1e-15;

    private AmountKeeper() {}

    /** Changes {@code fractions[species][cell]} until they sum to 1 in each cell, and their weighted sums are in proportion to the amounts. */
    static void match(double[][] fractions, double[] weights, double[] amounts) {
        double whole = Arrays.stream(amounts).sum();
        double[] wanted = Arrays.stream(amounts).map(amount -> amount / whole).toArray();
        double[] factors = new double[wanted.length];
        Arrays.fill(factors, 1);
        double[] means = rescale(fractions, factors, weights);
        // Scaling keeps a species out of the cells that have none, but cannot always get all the way.
        for (int round = 0; round < ROUNDS && excess(means, wanted) > ROUND_OFF; round++) {
            for (int i = 0; i < factors.length; i++) {
                factors[i] = means[i] > 0 ? wanted[i] / means[i] : 1;
            }
            means = rescale(fractions, factors, weights);
        }
        double blend = excess(means, wanted);
        for (int i = 0; i < wanted.length && blend > ROUND_OFF; i++) {
            double added = Math.max(0, wanted[i] - (1 - blend) * means[i]);
            double[] field = fractions[i];
            Arrays.setAll(field, cell -> (1 - blend) * field[cell] + added);
        }
    }

    /** Returns the largest share of its amount that any species has too much. */
    private static double excess(double[] means, double[] wanted) {
        return IntStream.range(0, means.length)
                .mapToDouble(i -> means[i] > 0 ? 1 - wanted[i] / means[i] : 0)
                .max()
                .orElseThrow();
    }

    /** Returns the new means. */
    private static double[] rescale(double[][] fractions, double[] factors, double[] weights) {
        for (int cell = 0; cell < weights.length; cell++) {
            double sum = 0;
            for (int i = 0; i < factors.length; i++) {
                sum += factors[i] * fractions[i][cell];
            }
            for (int i = 0; i < factors.length; i++) {
                fractions[i][cell] *= factors[i] / sum;
            }
        }
        double volume = Arrays.stream(weights).sum();
        return Arrays.stream(fractions)
                .mapToDouble(field -> IntStream.range(0, weights.length)
                                .mapToDouble(cell -> weights[cell] * field[cell])
                                .sum()
                        / volume)
                .toArray();
    }
}
