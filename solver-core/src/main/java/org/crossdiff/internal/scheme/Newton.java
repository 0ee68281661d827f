package org.crossdiff.internal.scheme;

import org.crossdiff.internal.assembly.Domain;
import org.crossdiff.internal.assembly.TermSizes;
import org.crossdiff.internal.assembly.Wanted;
import org.crossdiff.internal.lanes.Fields;
import org.crossdiff.internal.linear.CorrectionSolver;
import org.crossdiff.internal.linear.CorrectionSolver.Evidence;
import org.crossdiff.internal.linear.CorrectionSolver.Target;
import org.crossdiff.internal.problem.Equations;
import org.crossdiff.internal.problem.Shift;
import org.crossdiff.internal.scheme.Stopwatch.Phase;
import org.jspecify.annotations.Nullable;

/**
 * Inexact Newton in the fractions: the fast path. It stops on an estimate of the error, the Jacobian's inverse applied
 * roughly to the true residual of the very state that it returns; or from a guess within {@link Bounds#linear}, to the
 * linear residual. That estimate is in fractions, so its round-off floor stays near 1e-16 however long the step, where
 * the residual's grows with dt D/h².
 */
final class Newton {
    /** An old Jacobian contracts by about the distance moved since; beyond this a new one pays. */
    private static final double STALE = 1e-3;

    /** Fractions under this share of the last error are noise, whose steep face values would wreck multigrid. */
    private static final double NOISE = 1e-3;

    /** Fractions this many times the negligible ones have all but their whole slopes. */
    private static final double CLEAR_OF_FADING = 500;

    private static final double LOOSEST_FORCING = 0.04;

    /** The share of the goal that a linear solve may leave as its own error. */
    private static final double LINEAR_SHARE = 0.8;

    private static final double PLAIN_FORCING = 1e-3;
    /** With a pressure even plain diffusion is not linear, and is iterated down to this error. */
    private static final double PLAIN_ENOUGH = 0.2;

    private static final int MAX_PLAIN_ROUNDS = 12;
    private static final int MAX_ITERATIONS = 40;
    private static final int MAX_CLOSINGS = 12;

    /** Iterations without halving the best estimate, after which another start or the rescue is the better bet. */
    private static final int PATIENCE = 4;

    /** An estimate this many times the best one shows that the iteration, or its multigrid, has diverged. */
    private static final double DIVERGED = 1e4;

    final Domain.Assembly assembly;

    private final PartBalances parts;
    private final Trial trial;
    private final EmptyCells emptyCells;
    private final @Nullable PressureLead pressures;
    private final Stopwatch stopwatch;
    private final Effort effort;
    private final float[][] correction;

    private final boolean centres;

    /** A step that is solved less well than this only leads up to another. */
    private final double finalTolerance;

    /** What a pass found at an iterate: the estimate of its error, and its dissipation if that was wanted. */
    private record Evaluation(double error, double dissipation) {}

    /** A converged state's measures, and the equations as they were last linearised. */
    record Solution(Equations equations, Census census, double dissipation) {}

    /**
     * How to iterate.
     *
     * @param tolerance the error that may be left
     * @param blindness the factor by which the solver's estimate may fall short
     */
    record Means(CorrectionSolver solver, double tolerance, double blindness, Drowned drowned) {}

    /** Picks the means for the iterations from a state. */
    interface Choice {
        static Choice of(Means means) {
            return new Choice() {
                @Override
                public Means at(double[][] u) {
                    return means;
                }

                @Override
                public Means atRest() {
                    return means;
                }
            };
        }

        Means at(double[][] u);

        /** Returns those for a state whose pressure, and so its velocity, is yet to be found. */
        Means atRest();
    }

    /** What is done for closed parts that the linear solver cannot move as a whole. */
    enum Drowned {
        NONE,

        /** A correction is kept from changing their masses. In a small pore it could do so by more than there is. */
        CENTRE,

        /** The same, and every iterate has their balances closed. */
        CLOSE
    }

    /**
     * What the iterates must keep to.
     *
     * @param hopeless an error at which to give up at once
     * @param linear a guess this near needs one correction, whose linear residual then stands for the true one
     */
    record Bounds(double entropyCeiling, double hopeless, double linear) {
        static Bounds under(double entropyCeiling) {
            return new Bounds(entropyCeiling, Double.POSITIVE_INFINITY, 0);
        }

        Bounds checkingAll() {
            return new Bounds(entropyCeiling, hopeless, 0);
        }
    }

    Newton(Setup setup, TermSizes sizes, Trial trial, Effort effort) {

        this.trial = trial;
        this.effort = effort;

        finalTolerance = setup.tolerance();
        centres = !setup.domain().layout().materials.isEmpty();
        stopwatch = setup.stopwatch();
        assembly = setup.domain().assembly(sizes);
        pressures = setup.unknowns().hasPressure() ? new PressureLead(setup) : null;
        parts = new PartBalances(setup, sizes, trial.parts);
        emptyCells = new EmptyCells(setup.domain().layout(), setup.workers());

        correction = Fields.floats(sizes.blockSize(), setup.domain().layout().length, setup.workers());
    }

    /**
     * Moves the guess to the solution with the least friction between all species. That spreads each species further
     * than it will really go, and Newton's method finds the way back, whereas from too little it runs negative. Returns the
     * equations in the unit that the pressure turns out to need, or null if it fails.
     */
    @Nullable
    Equations diffusePlainly(Equations step, double[][] u, Choice choice) {
        Equations equations = step.withPlainDiffusion();
        keepPartsClosed(equations, u, choice.atRest());
        for (int round = 0; round < MAX_PLAIN_ROUNDS; round++) {
            Means means = round == 0 && pressures != null ? choice.atRest() : choice.at(u);
            double error = evaluate(equations, u, means.solver, Wanted.JACOBIAN, 0).error;
            if (round > 0 && error <= PLAIN_ENOUGH) {
                break;
            }
            boolean solved = Double.isFinite(error)
                    && findCorrection(means, new Target(Math.max(means.tolerance, PLAIN_FORCING * error), false))
                            .converged();
            if (solved && pressures != null && pressures.leads(correction, round == 0)) {
                trial.move(u, pressures.alone(correction, equations, u), u);
                trial.settle(u);
                equations = pressures.inUnitOf(u, equations);
                continue;
            }
            if (solved) {
                trial.move(u, Shift.of(correction, equations), u);
            }
            trial.settle(u);
            if (!solved && !(error <= means.tolerance)) {
                return null;
            }
            if (pressures == null || error <= PLAIN_ENOUGH) {
                break;
            }
        }
        return step.withUnits(equations.units());
    }

    /** Iterates from the guess in {@code u}; returns null if it gives up. */
    @Nullable
    Solution solve(Equations step, double[][] u, Means means, Bounds bounds) {
        CorrectionSolver solver = means.solver;
        keepPartsClosed(step.withNegligible(Math.max(step.negligible(), NOISE * STALE)), u, means);
        Goal goal = new Goal(means.tolerance, means.blindness);
        Census census = null;
        double moved = Double.POSITIVE_INFINITY;
        double last = Double.POSITIVE_INFINITY;
        double best = Double.POSITIVE_INFINITY;
        double promised = Double.POSITIVE_INFINITY;
        int sinceBest = 0;
        boolean isLinear = step.isLinear();
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            Equations equations = step.withNegligible(NOISE * Math.min(Math.max(last, goal.value()), STALE));
            boolean fresh = isLinear ? iteration == 0 : moved > STALE;
            boolean mayBeNear = iteration == 0 && bounds.linear > 0;
            Evaluation found =
                    evaluate(equations, u, solver, new Wanted(fresh, census != null || mayBeNear), goal.value());
            double error = found.error;
            goal.heedProgress(error, last);
            if (census != null && goal.isMet(error, last)) {
                // Across very thin cells, differences in the last bit dissipate more than the entropy can show.
                boolean lastBit = solver instanceof ExactCorrection && goal.isExhausted(error);
                if (trial.keepsMasses(u, census)
                        && trial.staysUnder(
                                census, lastBit ? 0 : equations.dt() * found.dissipation, bounds.entropyCeiling)
                        && (means.tolerance > finalTolerance
                                || emptyCells.areBalanced(
                                        equations, u, assembly.rightSide(), census, finalTolerance))) {
                    return new Solution(equations, census, found.dissipation);
                }
                goal.undercut(error);
            }
            if (!fresh && error > Math.max(goal.value(), last / 5)) {
                fresh = true;
                error = evaluate(equations, u, solver, Wanted.JACOBIAN, goal.value()).error;
            }
            sinceBest = error < best / 2 ? 0 : sinceBest + 1;
            best = sinceBest == 0 ? error : best;
            if (!Double.isFinite(error)
                    || sinceBest > PATIENCE
                    || error > Math.min(bounds.hopeless, DIVERGED * Math.max(best, STALE))) {
                return null;
            }
            moved = fresh ? error : moved + error;
            // Solving further than the last iteration's true gain is waste where convergence is only linear.
            double gain = iteration < 2 || last == 0 ? 0 : error / last / 10;
            double nonlinear = isLinear ? 0 : Math.min(LOOSEST_FORCING, Math.max(moved, gain)) * error;
            // A residual's norm hardly sees small cells. If progress is slow, ask for more by what it overlooked.
            double overlooked = error > last / 10 ? Math.max(1, error / promised) : 1;
            double target = Math.max(LINEAR_SHARE * goal.value(), nonlinear) / overlooked;
            boolean near = mayBeNear && error <= bounds.linear;
            CorrectionSolver.Result linear = correct(equations, u, means, new Target(target, near));
            if (!linear.converged() && error > goal.value()) {
                return null;
            }
            goal.heedCorrection(linear);
            promised = linear.evidence() == Evidence.RESIDUAL ? linear.error() : Double.POSITIVE_INFINITY;
            moved += keepPartsClosed(equations, u, means);
            census = settle(u, Math.max(linear.error(), nonlinear) <= 3 * goal.value() || goal.isNearRoundOff(error));
            if (near
                    && census != null
                    && census.minFraction > CLEAR_OF_FADING * equations.negligible()
                    && linear.evidence() == Evidence.ESTIMATE
                    && linear.error() <= LINEAR_SHARE * goal.value()
                    && trial.keepsMasses(u, census)
                    && trial.staysUnder(census, equations.dt() * found.dissipation, bounds.entropyCeiling)) {
                return new Solution(equations, census, found.dissipation);
            }
            last = error;
        }
        return null;
    }

    /** Shifts each part towards closing its balances, and returns the largest shift. The trial state is left to settle. */
    double closeParts(Equations equations, double[][] u, boolean openOnesToo) {
        double shift = parts.solve(equations, u, openOnesToo);
        if (Double.isFinite(shift)) {
            parts.spread(correction);
            trial.move(u, Shift.of(correction, equations), u);
        }
        return shift;
    }

    /** A linear solver that cannot move a part as a whole needs a right side that does not ask for it. Returns the distance moved. */
    private double keepPartsClosed(Equations equations, double[][] u, Means means) {
        if (means.drowned != Drowned.CLOSE) {
            return 0;
        }
        trial.settle(u);
        double moved = 0;
        double shift = Double.POSITIVE_INFINITY;
        for (int round = 0; round < MAX_CLOSINGS && shift * shift > means.tolerance / 100; round++) {
            shift = closeParts(equations, u, false);
            trial.settle(u);
            moved += shift;
        }
        return moved;
    }

    /** Measures only an iterate that is likely to be the last. */
    private @Nullable Census settle(double[][] u, boolean measure) {
        Census census = null;
        if (measure) {
            census = trial.settleAndMeasure(u);
        } else {
            trial.settle(u);
        }
        stopwatch.lap(Phase.UPDATE);
        return census;
    }

    private Evaluation evaluate(
            Equations equations, double[][] u, CorrectionSolver solver, Wanted wanted, double enough) {
        double dissipation = assembly.assemble(equations.at(u), u, wanted);
        stopwatch.lap(Phase.ASSEMBLY);
        if (solver instanceof ExactCorrection exact) {
            exact.linearise(equations, u);
        } else if (wanted.jacobian()) {
            solver.prepare(equations.reach());
            stopwatch.lap(Phase.PRECONDITIONER);
        }
        double estimate = solver.estimate(assembly.rightSide(), enough);
        stopwatch.lap(Phase.LINEAR);
        return new Evaluation(estimate, dissipation);
    }

    /** Applies one correction, unless the linear solver fails. */
    private CorrectionSolver.Result correct(Equations equations, double[][] u, Means means, Target target) {
        CorrectionSolver.Result result = findCorrection(means, target);
        if (result.converged()) {
            trial.move(u, Shift.of(correction, equations), u);
        }
        return result;
    }

    private CorrectionSolver.Result findCorrection(Means means, Target target) {
        CorrectionSolver.Result result = means.solver.solve(assembly.rightSide(), correction, target);
        effort.newton++;
        effort.linear += result.iterations();
        stopwatch.lap(Phase.LINEAR);
        if (result.converged() && means.drowned != Drowned.NONE && centres) {
            parts.centre(correction);
        }
        return result;
    }
}
