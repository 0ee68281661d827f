package org.crossdiff.internal.problem;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.crossdiff.internal.physics.Compositions;

/** Differentiates a function of the fractions numerically. It steps towards each pure species, and so never leaves the compositions. */
final class Differences {
    private static final double STEP = 0x1p-24;

    private Differences() {}

    /** Returns the slopes as {@code [free species][value]}; see {@link LawRows#width}. */
    static double[][] slopes(UnaryOperator<double[]> function, double[] values, double[] u, Unknowns unknowns) {
        double total = Arrays.stream(u).sum();
        double[][] towards = new double[u.length][];
        for (int k = 0; k < u.length; k++) {
            double[] pure = new double[u.length];
            pure[k] = total;
            towards[k] = function.apply(Compositions.towards(u, pure, STEP));
        }
        double[] base = unknowns.isCompressible() ? values : towards[u.length - 1];
        return Arrays.stream(towards, 0, unknowns.conserved())
                .map(moved -> IntStream.range(0, values.length)
                        .mapToDouble(i -> (moved[i] - base[i]) / (STEP * total))
                        .toArray())
                .toArray(double[][]::new);
    }
}
