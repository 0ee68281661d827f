package org.crossdiff.internal.scheme;

import org.crossdiff.internal.domain.Equations;
import org.crossdiff.internal.domain.FixedFlows;
import org.crossdiff.internal.domain.Point;
import org.crossdiff.internal.rescue.Outcome;
import org.crossdiff.internal.scheme.Stopwatch.Phase;
import org.jspecify.annotations.Nullable;

/** Solves the equations of one step by ever more careful means: from a forecast, from plain diffusion, by the rescue. */
final class StepSolver {
    /** The rescue is never looser than this, and is tried once more at the next if its answer breaks an invariant. */
    private static final double LOOSEST_RESCUE = 1e-8;

    private static final double TIGHTEST_RESCUE = 1e-14;

    /** No fraction is this far off: such an estimate comes from a Jacobian that the linear solver cannot handle. */
    private static final double HOPELESS_FORECAST = 5;

    private final Setup setup;
    private final Equations equations;
    private final Trial trial;
    private final Effort effort;
    private final Newton newton;
    private final FixedFlows fixedFlows;
    private @Nullable RescueLink rescue;

    /** A solved step; its fractions are in {@code equations.u}. */
    record Solved(Census census, double dissipation, double[][] toFixedNodes, boolean rescued) {}

    StepSolver(Setup setup, Equations equations, Trial trial, Effort effort) {
        this.setup = setup;
        this.equations = equations;
        this.trial = trial;
        this.effort = effort;
        newton = new Newton(setup, equations, trial, effort);
        fixedFlows = new FixedFlows(setup.domain().layout(), equations, setup.kernels());
    }

    /** Solves from the state {@code start}; {@code span} is the time from that state to the solution. */
    Solved solve(double[][] start, Trend trend, double span, double entropyCeiling) {
        Newton.Solution solution = null;
        if (!trend.changes().isEmpty()) {
            guess(start, trend.extrapolation(trend.bestDegree(span), span));
            solution = newton.solve(setup.tolerance(), entropyCeiling, HOPELESS_FORECAST);
        }
        if (solution == null) {
            guess(start, Shift.NONE);
            solution = newton.diffusePlainly(setup.tolerance())
                    ? newton.solve(setup.tolerance(), entropyCeiling, Double.POSITIVE_INFINITY)
                    : null;
        }
        if (solution != null) {
            return new Solved(solution.census(), solution.dissipation(), fixedFlows.compute(), false);
        }
        guess(start, Shift.NONE);
        try {
            return rescue(Math.min(setup.tolerance(), LOOSEST_RESCUE), entropyCeiling);
        } catch (OutOfMemoryError full) {
            rescue = null;
            throw new StepFailure(
                    "it needs the rescue solver, which does not fit in the heap; give Java more memory (-Xmx) or use fewer cells");
        } finally {
            setup.stopwatch().lap(Phase.RESCUE);
        }
    }

    private void guess(double[][] start, Shift shift) {
        trial.guess(start, shift, equations.u);
        setup.stopwatch().lap(Phase.PREDICTION);
    }

    private Solved rescue(double tolerance, double entropyCeiling) {
        if (rescue == null) {
            rescue = new RescueLink(setup.domain().graph(), equations, setup.workers());
        }
        Outcome outcome = rescue.solve(setup.forcing().fixed, tolerance);
        effort.newton += outcome.newtonIterations();
        effort.linear += outcome.linearIterations();
        if (outcome.converged()) {
            trial.move(equations.u, Shift.NONE, equations.u);
            Census census = trial.settleAndMeasure(equations.u);
            if (trial.keepsMasses(census)
                    && trial.staysUnder(census, equations.dt * outcome.dissipation(), entropyCeiling)) {
                return new Solved(census, outcome.dissipation(), outcome.outflow(), true);
            }
            if (tolerance > TIGHTEST_RESCUE) {
                return rescue(TIGHTEST_RESCUE, entropyCeiling);
            }
            throw new StepFailure("round-off keeps its solution from "
                    + (trial.keepsMasses(census) ? "lowering the entropy" : "keeping the masses")
                    + "; try another time.step");
        }
        throw failure(outcome, rescue.position(Math.max(0, outcome.worstCell())));
    }

    private StepFailure failure(Outcome outcome, int position) {
        int[] positions = setup.domain().layout().positions;
        int cell = 0;
        while (positions[cell] != position) {
            cell++;
        }
        String remedy = equations.supply.length > 0
                ? "a given flux may be drawing more of a species than there is: lower it, or fix the fractions there instead"
                : "try a narrower span of friction coefficients, a start with small fractions in place of zeros, or a looser solver.tolerance";
        return new StepFailure("the residual of " + setup.species().name(Math.max(0, outcome.worstSpecies()))
                + " is still " + outcome.worstResidual() + " in cell " + cell + " ("
                + Point.centre(setup.mesh(), cell).describe(setup.mesh().dimension()) + "); " + remedy);
    }
}
