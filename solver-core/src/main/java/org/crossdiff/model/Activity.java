package org.crossdiff.model;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** How far a mixture is from ideal. Rows and columns are in the order of its species, and diagonals are ignored. */
public sealed interface Activity {
    /** The excess free energy over RT is Σ_i u_i (Σ_j τ_ji G_ji u_j)/(Σ_k G_ki u_k), with G_ij = exp(−α_ij τ_ij). */
    record Nrtl(List<List<Double>> tau, List<List<Double>> alpha) implements Activity {}

    /** It is −Σ_i u_i log Σ_j Λ_ij u_j. */
    record Wilson(List<List<Double>> lambda) implements Activity {}

    /** It is a formula in the fractions, from {@code Formulas.law}. */
    record Excess(Law formula) implements Activity {}

    /** It is Σ u log γ, from a function of the fractions that returns every log γ. They must obey the Gibbs-Duhem relation. */
    record LogCoefficients(UnaryOperator<double[]> function) implements Activity {}

    /** Returns the NRTL model from τ_ij and α_ij, as {@code [i][j]}. */
    static Activity nrtl(double[][] tau, double[][] alpha) {
        return new Nrtl(table("activity.tau", tau, 0), table("activity.alpha", alpha, 0));
    }

    /** Returns Wilson's model from Λ_ij, as {@code [i][j]}. */
    static Activity wilson(double[][] lambda) {
        return new Wilson(table("activity.lambda", lambda, 1));
    }

    private static List<List<Double>> table(String setting, double[][] values, double diagonal) {
        if (Arrays.stream(values).anyMatch(row -> row.length != values.length)) {
            throw new InvalidInputException(
                    setting, "the table is not square; give it a row and a column for each species");
        }
        return IntStream.range(0, values.length)
                .mapToObj(i -> IntStream.range(0, values.length)
                        .mapToObj(j -> i == j ? diagonal : values[i][j])
                        .toList())
                .toList();
    }
}
