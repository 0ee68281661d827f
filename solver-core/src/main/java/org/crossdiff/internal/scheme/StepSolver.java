package org.crossdiff.internal.scheme;

import java.util.Locale;
import org.crossdiff.internal.assembly.Equations;
import org.crossdiff.internal.assembly.FixedFlows;
import org.crossdiff.internal.linear.CorrectionSolver;
import org.crossdiff.internal.scheme.Stopwatch.Phase;
import org.jspecify.annotations.Nullable;

/**
 * Solves the equations of one step by ever more careful means: from a forecast, from plain diffusion, both again with
 * exact corrections where the mesh has bottlenecks, and by the rescue.
 */
final class StepSolver {
    /** No fraction is this far off: such an estimate comes from a Jacobian that the linear solver cannot handle. */
    private static final double HOPELESS_FORECAST = 5;

    /** The share of the tolerance that Newton's method leaves for closing the parts' balances. */
    private static final double CLOSING_SHARE = 0.25;

    /** Masses are restored to about this, and the parts' balances may ask for as much. */
    private static final double LEAST_SHIFT = 2e-13;

    /** The most multiplications for an exact correction: about a minute's worth. */
    private static final double MOST_PRODUCTS = 3e10;

    /** About what the rescue costs instead, for each entry of a cell's block. */
    private static final double RESCUE_PRODUCTS = 3e3;

    private static final int MAX_ROUNDS = 12;

    private final Setup setup;
    private final Equations equations;
    private final Trial trial;
    private final Books books;
    private final Effort effort;
    private final Scales scales;
    private final Conditioning conditioning;
    private final Newton newton;
    private final CorrectionSolver usual;
    private final FixedFlows fixedFlows;
    private @Nullable ExactCorrection exact;
    private double declined;
    private @Nullable RescuedStep rescue;

    /**
     * What a step starts from.
     *
     * @param forecast the change from {@code state} to try first, if there is a history
     * @param enough by species, a level below which it need not be resolved
     * @param mayReorder whether {@link ScarceLastSpecies} may end the step
     */
    record Start(
            double[][] state,
            Census census,
            @Nullable Shift forecast,
            double entropyCeiling,
            double[] enough,
            boolean mayReorder) {}

    StepSolver(Setup setup, Equations equations, Trial trial, Books books, Effort effort) {
        this.setup = setup;
        this.equations = equations;
        this.trial = trial;
        this.books = books;
        this.effort = effort;
        scales = new Scales(setup, equations);
        conditioning = new Conditioning(setup.domain(), equations, trial.parts);
        newton = new Newton(setup, equations, trial, effort);
        usual = setup.linearSolver().apply(newton.assembly);
        fixedFlows = new FixedFlows(setup.domain().layout(), equations, setup.kernels());
    }

    Solved solve(Start start) {
        scales.begin(start.enough);
        double blindness = conditioning.blindness(usual.isDirect(), setup.tolerance());
        Solved solved = Double.isFinite(blindness)
                ? byNewton(start, new Newton.Means(usual, blindness, conditioning.drownsReactions()))
                : null;
        if (solved != null) {
            return solved;
        }
        try {
            return byCarefulMeans(start);
        } catch (OutOfMemoryError full) {
            rescue = null;
            exact = null;
            declined = 0;
            throw new StepFailure(
                    "it needs the rescue solver, which does not fit in the heap; give Java more memory (-Xmx) or use fewer cells");
        }
    }

    private Solved byCarefulMeans(Start start) {
        boolean trustsRescue = !conditioning.troublesDoublePrecision();
        double cells = setup.domain().layout().positions.length;
        double worthwhile = Math.min(MOST_PRODUCTS, RESCUE_PRODUCTS * cells * equations.unknowns * equations.unknowns);
        Newton.Means means =
                conditioning.troublesSinglePrecision() ? exactMeans(trustsRescue ? worthwhile : MOST_PRODUCTS) : null;
        Solved solved = means == null ? null : byNewton(start, means);
        if (solved != null) {
            return solved;
        }
        if (trustsRescue || means != null) {
            if (rescue == null) {
                rescue = new RescuedStep(setup, equations, trial, books, effort);
            }
            guess(start, Shift.NONE);
            solved = rescue.solve(scales, start.entropyCeiling);
        }
        if (!trustsRescue && means != null) {
            solved = converge(start, means, Double.POSITIVE_INFINITY);
        }
        if (solved == null) {
            throw new StepFailure(String.format(
                    Locale.ROOT,
                    "solver.tolerance cannot be met, as some cells are joined %.0e times more strongly to each other than to the rest;"
                            + " widen the thinnest cells or the narrowest passage, or use fewer cells or shorter steps",
                    conditioning.contrast()));
        }
        return new Solved(solved.census(), solved.dissipation(), solved.entry(), true);
    }

    /** Returns null if a solve would take more multiplications than this, whatever earlier steps could afford. */
    private Newton.@Nullable Means exactMeans(double mostProducts) {
        if (exact == null && mostProducts > declined) {
            exact = ExactCorrection.of(setup, equations, mostProducts).orElse(null);
            declined = mostProducts;
        }
        return exact == null || exact.products() > mostProducts ? null : new Newton.Means(exact, 1, false);
    }

    private @Nullable Solved byNewton(Start start, Newton.Means means) {
        Solved solved = null;
        if (start.forecast != null) {
            scales.expect(start.census, false);
            guess(start, start.forecast);
            solved = converge(start, means, HOPELESS_FORECAST);
        }
        if (solved == null) {
            scales.expect(start.census, true);
            guess(start, Shift.NONE);
            solved = newton.diffusePlainly(means) ? converge(start, means, Double.POSITIVE_INFINITY) : null;
        }
        return solved;
    }

    private void guess(Start start, Shift shift) {
        trial.guess(start.state, shift, equations.u);
        setup.stopwatch().lap(Phase.PREDICTION);
    }

    /** Repeats Newton's method until it has converged in the right units, and the balances of all parts agree. */
    private @Nullable Solved converge(Start start, Newton.Means means, double hopeless) {
        for (int round = 0; round < MAX_ROUNDS; round++) {
            Newton.Solution solution = newton.solve(means, start.entropyCeiling, hopeless);
            if (solution == null) {
                return null;
            }
            int plentiful = Scales.betterLast(solution.census());
            if (plentiful >= 0) {
                if (start.mayReorder) {
                    throw new ScarceLastSpecies(plentiful);
                }
                return null;
            }
            Solved solved = scales.follow(solution.census()) ? null : balanced(solution);
            if (solved != null) {
                return solved;
            }
        }
        return null;
    }

    /** Returns null if the balances call for more of Newton's method. */
    private @Nullable Solved balanced(Newton.Solution solution) {
        Census census = solution.census();
        if (setup.forcing().isClosed()) {
            return new Solved(census, solution.dissipation(), null, false);
        }
        Books.Entry entry = books.draft(fixedFlows.compute(), census);
        if (entry.excess() > 1 || trial.parts.count() > 1) {
            double shift = newton.closeParts();
            census = trial.settleAndMeasure(equations.u);
            entry = books.draft(fixedFlows.compute(), census);
            if (!(shift <= Math.max(CLOSING_SHARE * setup.tolerance(), LEAST_SHIFT))
                    || entry.unexplained() >= 0
                    || !trial.keepsMasses(equations.u, census)) {
                return null;
            }
        }
        setup.stopwatch().lap(Phase.UPDATE);
        return new Solved(census, solution.dissipation(), entry, false);
    }
}
