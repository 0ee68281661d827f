package org.crossdiff.cli.compare;

import org.crossdiff.cli.stored.Alignment;
import org.jspecify.annotations.Nullable;

/**
 * The norms of one column's difference. L1 and L2 are means, so that they have the column's units on any domain.
 *
 * @param compared the places where both sides have a value
 * @param outside the places where one side has a value but the other does not reach
 */
record Difference(String name, double l1, double l2, double max, int compared, int outside) {

    /** The norm that a tolerance applies to. */
    enum Norm {
        L1,
        L2,
        MAX
    }

    static Difference between(String name, double[] first, double[] second, double @Nullable [] weights) {
        double total = 0;
        double sum = 0;
        double squares = 0;
        double max = 0;
        int compared = 0;
        int outside = 0;
        for (int i = 0; i < first.length; i++) {
            if (Double.isNaN(first[i]) || Double.isNaN(second[i])) {
                continue;
            }
            if (first[i] == Alignment.OUTSIDE || second[i] == Alignment.OUTSIDE) {
                outside++;
                continue;
            }
            double weight = weights == null ? 1 : weights[i];
            double gap = Math.abs(first[i] - second[i]);
            total += weight;
            sum += weight * gap;
            squares += weight * gap * gap;
            max = Math.max(max, gap);
            compared++;
        }
        return new Difference(name, sum / total, Math.sqrt(squares / total), max, compared, outside);
    }

    double in(Norm norm) {
        return switch (norm) {
            case L1 -> l1;
            case L2 -> l2;
            case MAX -> max;
        };
    }
}
