package org.crossdiff.internal.scheme;

import java.util.Arrays;
import java.util.Locale;
import org.crossdiff.internal.assembly.TermSizes;
import org.crossdiff.internal.assembly.Wanted;
import org.crossdiff.internal.linear.CorrectionSolver;
import org.crossdiff.internal.problem.Equations;
import org.crossdiff.internal.problem.Shift;
import org.crossdiff.internal.scheme.Stopwatch.Phase;
import org.jspecify.annotations.Nullable;

/**
 * Solves the equations of one step by ever more careful means: from a forecast, from plain diffusion, both again with
 * ordered sweeps in a fast flow or with exact corrections where the mesh has bottlenecks, and by the rescue.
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
    private static final int MOST_CLOSINGS = 4;

    /**
     * With no fraction below this, and no reaction, the Jacobian holds to this share of a correction under its square. It
     * is faded near empty cells, and its rounding can swamp what fast reactions conserve.
     */
    private static final double LEAST_SMOOTH_FRACTION = 1e-3;

    /** A correction of so many tolerances then leaves a twentieth of one that the Jacobian does not foretell. */
    private static final double MOST_TOLERANCES = 50;

    /** A correction of this share of the step's change moves the dissipation by less than that share. */
    private static final double MOST_OF_CHANGE = 1e-5;

    private final Setup setup;

    private final Trial trial;
    private final Books books;
    private final Effort effort;
    private final Reach reach;
    private final Conditioning conditioning;
    private final Newton newton;
    private final CorrectionSolver usual;
    private final FastFlows fastFlows;
    private final FixedFlows fixedFlows;
    private @Nullable ExactCorrection exact;
    private double declined;
    private @Nullable RescuedStep rescue;

    /**
     * What a step starts from.
     *
     * @param forecast the change from {@code state} to try first, if there is a history
     * @param enough by species, a level below which it need not be resolved
     * @param tolerance the error that it may leave
     * @param mayReorder whether {@link ScarceLastSpecies} may end the step
     */
    record Start(
            double[][] state,
            Census census,
            @Nullable Forecast forecast,
            double entropyCeiling,
            double[] enough,
            double tolerance,
            boolean mayReorder) {}

    /** One step to solve, into {@code u}. */
    record Task(Equations equations, double[][] u, Start start, Scales scales) {
        /** See {@link Scales#expected}. */
        Equations inUnits(Census census, boolean rise) {
            return equations.withUnits(scales.expected(census, rise));
        }
    }

    StepSolver(Setup setup, TermSizes sizes, Trial trial, Books books, Effort effort) {
        this.setup = setup;

        this.trial = trial;
        this.books = books;
        this.effort = effort;
        reach = new Reach(setup);
        conditioning = new Conditioning(setup.domain(), trial.parts);
        newton = new Newton(setup, sizes, trial, effort);
        usual = setup.linearSolver().apply(newton.assembly);
        fastFlows = new FastFlows(setup, newton.assembly);
        fixedFlows = new FixedFlows(setup.domain().layout(), sizes);
    }

    /** Like {@link #solve}, but returns null where that would turn to slower means. */
    @Nullable
    Solved solveQuickly(Equations equations, double[][] u, Start start) {
        double blindness = conditioning.blindness(equations, usual.isDirect(), start.tolerance);
        if (!Double.isFinite(blindness)) {
            return null;
        }
        Task task = task(equations, u, start);
        Newton.Drowned drowned = conditioning.drowned(equations);
        Newton.Means plain = new Newton.Means(usual, start.tolerance, blindness, drowned);
        if (usual.isDirect()
                || !equations.unknowns().carrier().flows()
                || setup.holding() == Setup.Holding.TOO_LARGE_TO_GATHER) {
            return byNewton(task, Newton.Choice.of(plain));
        }
        FastFlows.ByPeclet choice = fastFlows.new ByPeclet(equations, plain);
        Solved solved = byNewton(task, choice);
        return solved != null || choice.choseOrdered() || !fastFlows.isTroublesome(equations, u)
                ? solved
                : byNewton(task, Newton.Choice.of(fastFlows.ordered(plain)));
    }

    private Task task(Equations equations, double[][] u, Start start) {
        return new Task(equations, u, start, new Scales(setup, reach, equations.dt(), start.enough));
    }

    /** Leaves the solution in {@code u}. */
    Solved solve(Equations equations, double[][] u, Start start) {
        try {
            Solved solved = solveQuickly(equations, u, start);
            return solved != null ? solved : byCarefulMeans(task(equations, u, start));
        } catch (OutOfMemoryError full) {
            if (setup.holding() != Setup.Holding.WHOLE) {
                throw full;
            }
            rescue = null;
            exact = null;
            fastFlows.release();
            declined = 0;
            throw new StepFailure(
                    "it needs the rescue solver, or that for fast flows, which does not fit in the heap; give Java more memory (-Xmx) or use fewer cells");
        }
    }

    private Solved byCarefulMeans(Task task) {
        if (setup.holding() == Setup.Holding.TOO_LARGE_TO_GATHER) {
            throw new StepFailure(
                    "it needs the rescue solver, which works on one rank, and the case does not fit that rank's heap;"
                            + " start with small fractions in place of zeros, take shorter or adaptive steps, or give the first rank more memory (-Xmx)");
        }
        setup.requireWholeMesh();
        Equations equations = task.equations;
        int size = equations.sizes().blockSize();
        boolean trustsRescue = !conditioning.troublesDoublePrecision(equations);
        double cells = (double) setup.domain().layout().cells;
        double worthwhile = Math.min(MOST_PRODUCTS, RESCUE_PRODUCTS * cells * size * size);
        Newton.Means means = conditioning.troublesSinglePrecision(equations)
                ? exactMeans(task, trustsRescue ? worthwhile : MOST_PRODUCTS)
                : null;
        Solved solved = means == null ? null : byNewton(task, Newton.Choice.of(means));
        if (solved != null) {
            return solved;
        }
        if (trustsRescue || means != null) {
            if (rescue == null) {
                rescue = new RescuedStep(setup, equations, trial, books, effort);
            }
            guess(task, task.start.forecast == null ? Shift.NONE : task.start.forecast.shift());
            solved = rescue.solve(task);
            if (!trustsRescue && means != null) {
                solved = converge(
                        task,
                        task.inUnits(solved.census(), false),
                        means,
                        Newton.Bounds.under(task.start.entropyCeiling));
            }
        }
        if (solved == null) {
            throw new StepFailure(String.format(
                    Locale.ROOT,
                    "solver.tolerance cannot be met, as some cells are joined %.0e times more strongly to each other than to the rest;"
                            + " widen the thinnest cells or the narrowest passage, or use fewer cells or shorter steps",
                    conditioning.contrast(equations)));
        }
        return new Solved(
                solved.census(),
                equations.countsProduction() ? production(task) : solved.dissipation(),
                solved.entry(),
                true);
    }

    /** The rescue knows only the dissipation of diffusion alone. */
    private double production(Task task) {
        fixedFlows.compute(task.equations, task.u);
        return ofInnerFaces(task.equations, newton.assembly.assemble(task.equations, task.u, new Wanted(false, true)));
    }

    /** Returns null if a solve would take more multiplications than this, whatever earlier steps could afford. */
    private Newton.@Nullable Means exactMeans(Task task, double mostProducts) {
        if (exact == null && mostProducts > declined) {
            exact = ExactCorrection.of(setup, task.equations.sizes(), mostProducts)
                    .orElse(null);
            declined = mostProducts;
        }
        return exact == null || exact.products() > mostProducts
                ? null
                : new Newton.Means(exact, task.start.tolerance, 1, Newton.Drowned.NONE);
    }

    private @Nullable Solved byNewton(Task task, Newton.Choice choice) {
        Start start = task.start;
        if (start.forecast != null) {
            guess(task, start.forecast.shift());
            Newton.Means means = choice.at(task.u);
            Newton.Bounds bounds = new Newton.Bounds(
                    start.entropyCeiling, HOPELESS_FORECAST, linearReach(task, start.forecast, means));
            Solved solved = converge(task, task.inUnits(start.census, false), means, bounds);
            if (solved != null) {
                return solved;
            }
        }
        // Until Newton's method has measured the error of this guess, any fraction in it may be noise.
        Equations equations = task.inUnits(start.census, true).withNegligible(1);
        guess(task, Shift.NONE);
        Equations begun = equations.isLinear() ? equations : newton.diffusePlainly(equations, task.u, choice);
        return begun == null
                ? null
                : converge(task, begun, choice.at(task.u), Newton.Bounds.under(task.start.entropyCeiling));
    }

    /** Returns how far from the forecast the Jacobian can be taken on trust; 0 if the forecast is unlikely to be so near. */
    private double linearReach(Task task, Forecast forecast, Newton.Means means) {
        double reach = Math.min(MOST_TOLERANCES * means.tolerance(), MOST_OF_CHANGE * forecast.size());
        boolean trusted = means.solver() == usual
                && means.blindness() == 1
                && task.equations.reactions().isEmpty()
                && !task.equations.hasSurfaceLaws()
                && task.start.census.minFraction >= LEAST_SMOOTH_FRACTION;
        return trusted && forecast.miss() <= reach ? Math.min(reach, LEAST_SMOOTH_FRACTION * LEAST_SMOOTH_FRACTION) : 0;
    }

    private void guess(Task task, Shift shift) {
        trial.guess(task.start.state, shift, task.u);
        setup.stopwatch().lap(Phase.PREDICTION);
    }

    /** Repeats Newton's method until it has converged in the right units, and the balances of all parts agree. */
    private @Nullable Solved converge(Task task, Equations first, Newton.Means means, Newton.Bounds bounds) {
        Start start = task.start;
        Equations equations = first.withUnits(setup.unknowns().withHeadroom(first.units()));
        for (int round = 0; round < MAX_ROUNDS; round++) {
            Newton.Solution solution =
                    newton.solve(equations, task.u, means, round == 0 ? bounds : bounds.checkingAll());
            if (solution == null) {
                return null;
            }
            int plentiful = setup.unknowns().betterToEliminate(solution.census().mass, solution.census().peak);
            if (plentiful >= 0) {
                if (start.mayReorder) {
                    throw new ScarceLastSpecies(plentiful);
                }
                return null;
            }
            double[] units = task.scales.lowered(equations.units(), solution.census());
            Solved solved =
                    Arrays.equals(units, equations.units()) ? balanced(solution, task.u, means.tolerance()) : null;
            if (solved != null) {
                return solved;
            }
            equations = solution.equations().withUnits(units);
        }
        return null;
    }

    /** Returns null if the balances call for more of Newton's method. */
    private @Nullable Solved balanced(Newton.Solution solution, double[][] u, double tolerance) {
        Equations equations = solution.equations();
        Census census = solution.census();
        if (setup.forcing().isClosed()) {
            return new Solved(census, solution.dissipation(), null, false);
        }
        Books.Entry entry = books.draft(equations, u, fixedFlows.compute(equations, u), census);
        if (!(entry.excess() <= 1) || trial.parts.total() > 1) {
            double shift = newton.closeParts(equations, u, true);
            // What a rough solution leaves of its balances would be magnified by the long step that it is for.
            double last = shift;
            for (int round = 0;
                    tolerance > setup.tolerance() && last > setup.tolerance() && round < MOST_CLOSINGS;
                    round++) {
                trial.settle(u);
                last = newton.closeParts(equations, u, true);
            }
            census = trial.settleAndMeasure(u);
            entry = books.draft(equations, u, fixedFlows.compute(equations, u), census);
            if (!(shift <= Math.max(CLOSING_SHARE * tolerance, LEAST_SHIFT))
                    || entry.unexplained() >= 0
                    || !trial.keepsMasses(u, census)) {
                return null;
            }
        }
        setup.stopwatch().lap(Phase.UPDATE);
        return new Solved(census, ofInnerFaces(equations, solution.dissipation()), entry, false);
    }

    /** The production counts no others. The flows to fixed nodes must be those of the same state. */
    private double ofInnerFaces(Equations equations, double dissipation) {
        if (!equations.countsProduction()) {
            return dissipation;
        }
        double inner = dissipation - fixedFlows.dissipation();
        // With activities, a flow across the boundary can carry more free energy in than the faces dissipate.
        return equations.friction().laws().activity() == null ? Math.max(0, inner) : inner;
    }
}
