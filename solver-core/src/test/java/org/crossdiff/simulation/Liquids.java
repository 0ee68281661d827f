package org.crossdiff.simulation;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.crossdiff.model.Activity;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Law;
import org.crossdiff.model.Mixture;
import org.crossdiff.model.Reaction;

/** Laws for the tests of them. */
final class Liquids {
    static final List<String> PAIR = List.of("A", "B");
    static final List<String> TRIPLE = List.of("A", "B", "C");
    static final double[][] TAU = {{0, 0.9, 0.3}, {0.7, 0, -0.4}, {0.5, 0.2, 0}};
    static final double[][] LAMBDA = {{1, 0.3, 0.8}, {0.5, 1, 1.4}, {0.6, 0.9, 1}};
    static final double ALPHA = 0.3;

    private Liquids() {}

    static Law law(String text) {
        return Formulas.law(text, TRIPLE, Map.of());
    }

    static Mixture.Builder vignes() {
        return Mixture.of("A", "B", "C")
                .diffusivity("A", "B", law("2^A * 4.5^(C/2)"))
                .diffusivity("A", "C", law("3^C * 4^A * 1.5^(B/2)"))
                .friction("B", "C", law("2^C / 1.5^B"));
    }

    static Activity nrtl() {
        double[] row = {ALPHA, ALPHA, ALPHA};
        return Activity.nrtl(TAU, new double[][] {row, row, row});
    }

    /** The textbook's closed form. */
    static double[] nrtlLogs(double[] u) {
        IntToDoubleFunction sum = i -> IntStream.range(0, 3)
                .mapToDouble(k -> u[k] * Math.exp(-ALPHA * TAU[k][i]))
                .sum();
        IntToDoubleFunction mean = i -> IntStream.range(0, 3)
                        .mapToDouble(k -> u[k] * TAU[k][i] * Math.exp(-ALPHA * TAU[k][i]))
                        .sum()
                / sum.applyAsDouble(i);
        return IntStream.range(0, 3)
                .mapToDouble(i -> mean.applyAsDouble(i)
                        + IntStream.range(0, 3)
                                .mapToDouble(j -> u[j]
                                        * Math.exp(-ALPHA * TAU[i][j])
                                        / sum.applyAsDouble(j)
                                        * (TAU[i][j] - mean.applyAsDouble(j)))
                                .sum())
                .toArray();
    }

    /** Likewise. */
    static double[] wilsonLogs(double[] u) {
        IntToDoubleFunction sum =
                i -> IntStream.range(0, 3).mapToDouble(j -> LAMBDA[i][j] * u[j]).sum();
        return IntStream.range(0, 3)
                .mapToDouble(i -> 1
                        - Math.log(sum.applyAsDouble(i))
                        - IntStream.range(0, 3)
                                .mapToDouble(k -> u[k] * LAMBDA[k][i] / sum.applyAsDouble(k))
                                .sum())
                .toArray();
    }

    static Mixture.Builder margules(double a) {
        return Mixture.of("A", "B")
                .diffusivity("A", "B", 1)
                .activity(new Activity.Excess(Formulas.law("a*A*B", PAIR, Map.of("a", a))));
    }

    static Reaction turning(Field rate) {
        return new Reaction(Map.of("A", 1), Map.of("B", 1), rate);
    }

    static Boundary wall(Reaction reaction) {
        return Boundary.flux("right", Map.of()).withReaction(reaction);
    }

    /** Finds where a rising function is zero. */
    static double root(DoubleUnaryOperator function, double from, double to) {
        double low = from;
        double high = to;
        for (int round = 0; round < 200; round++) {
            double middle = (low + high) / 2;
            if (function.applyAsDouble(middle) < 0) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
