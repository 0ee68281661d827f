package org.crossdiff.internal.physics;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Gradient;
import org.crossdiff.internal.text.StateFormula;
import org.crossdiff.model.Activity;
import org.crossdiff.model.InvalidInputException;
import org.jspecify.annotations.Nullable;

/**
 * A user's activity model in the solver's order of species. It is either traced or a function.
 *
 * @param inMixture by species, its index in the mixture
 */
public record ActivityLaw(
        @Nullable ExcessModel model, @Nullable UnaryOperator<double[]> function, List<Integer> inMixture) {
    /** Refuses a model that does not fit the mixture. */
    public static ActivityLaw of(Activity activity, List<Integer> inMixture) {
        int species = inMixture.size();
        if (activity instanceof Activity.Nrtl given) {
            require("activity.tau", given.tau(), species, Double.NEGATIVE_INFINITY, "finite");
            require("activity.alpha", given.alpha(), species, Double.NEGATIVE_INFINITY, "finite");
            NrtlExcess model = new NrtlExcess(given.tau(), given.alpha());
            if (IntStream.range(0, species * species)
                    .anyMatch(
                            pair -> !(Math.abs(StrictMath.log(model.weight(pair / species, pair % species))) < 100))) {
                throw new InvalidInputException(
                        "activity.tau",
                        "a product of alpha and tau is over 100; tau is an energy over RT, so divide it by that");
            }
            return new ActivityLaw(model, null, inMixture);
        }
        if (activity instanceof Activity.Wilson given) {
            require("activity.lambda", given.lambda(), species, 0, "positive and finite");
            return new ActivityLaw(new WilsonExcess(given.lambda()), null, inMixture);
        }
        if (activity instanceof Activity.LogCoefficients given) {
            return new ActivityLaw(null, given.function(), inMixture);
        }
        if (((Activity.Excess) activity).formula() instanceof StateFormula formula
                && formula.coefficients().isEmpty()) {
            return new ActivityLaw(new FormulaExcess(formula.steps()), null, inMixture);
        }
        throw new InvalidInputException(
                "activity.excess",
                "the excess must be a formula in the fractions alone, without x, y, z or t; in Java, a function can give the logarithms of the activity coefficients instead");
    }

    private static void require(String setting, List<List<Double>> table, int species, double floor, String wanted) {
        if (table.size() != species || table.stream().anyMatch(row -> row.size() != species)) {
            throw new InvalidInputException(
                    setting, "there are " + species + " species; give a row and a column for each");
        }
        table.stream()
                .flatMap(List::stream)
                .filter(value -> !(value > floor && Double.isFinite(value)))
                .findFirst()
                .ifPresent(value -> {
                    throw new InvalidInputException(setting, "a value is " + value + "; keep them " + wanted);
                });
    }

    /**
     * Returns each species' log γ less that of the last, and then that of the last itself. With log γ_i = G + ∂G/∂u_i - Σ u_j ∂G/∂u_j, the
     * differences are the slopes of G along the sum of 1. The fractions must be inputs or held values.
     */
    public Expr[] logCoefficients(Expr[] u) {
        int last = u.length - 1;
        Expr excess = requireNonNull(model).excess(Expr.each(u.length, i -> u[inMixture.indexOf(i)]));
        Gradient gradient = new Gradient(excess);
        Expr[] over = Expr.each(last, i -> gradient.by(u[i]).minus(gradient.by(u[last])));
        return Expr.each(u.length, i -> i < last ? over[i] : excess.minus(Expr.dot(over, u)));
    }

    /** The same from the function. */
    public double[] logCoefficients(double[] u) {
        double[] fractions = new double[u.length];
        IntStream.range(0, u.length).forEach(i -> fractions[inMixture.get(i)] = u[i]);
        double[] given = requireNonNull(function).apply(fractions);
        double ofLast = given[inMixture.get(u.length - 1)];
        return IntStream.range(0, u.length)
                .mapToDouble(i -> i < u.length - 1 ? given[inMixture.get(i)] - ofLast : ofLast)
                .toArray();
    }
}
