package org.crossdiff.internal.scheme;

import org.crossdiff.internal.domain.Domain;
import org.crossdiff.internal.domain.Equations;
import org.crossdiff.internal.domain.FixedFlows;
import org.crossdiff.internal.domain.Point;
import org.crossdiff.internal.kernel.Fields;
import org.crossdiff.internal.rescue.Outcome;
import org.crossdiff.internal.scheme.Stopwatch.Phase;
import org.jspecify.annotations.Nullable;

/** Solves the equations of one step by ever more careful means: from a forecast, from plain diffusion, by the rescue. */
final class StepSolver {
    /** Forecasts from states that have barely begun to mix are worse than plain diffusion. */
    private static final int FORECAST_AFTER = 1;

    private final Setup setup;
    private final Equations equations;
    private final Trial trial;
    private final Newton newton;
    private final FixedFlows fixedFlows;
    private @Nullable RescueLink rescue;

    /** A solved step; its fractions are in {@code equations.u}. */
    static final class Solved {
        final Census census;
        final double dissipation;
        final double[][] toFixedNodes;
        final boolean rescued;

        Solved(Census census, double dissipation, double[][] toFixedNodes, boolean rescued) {
            this.census = census;
            this.dissipation = dissipation;
            this.toFixedNodes = toFixedNodes;
            this.rescued = rescued;
        }
    }

    StepSolver(Setup setup, Equations equations, Trial trial) {
        this.setup = setup;
        this.equations = equations;
        this.trial = trial;
        Domain domain = setup.domain();
        Domain.Assembly assembly = domain.assembly(equations);
        equations.rhs = Fields.floats(equations.unknowns, domain.layout().length, setup.workers());
        equations.negligible = Double.parseDouble(System.getProperty("negl", "1e-2")) * Math.min(setup.tolerance(), 1e-9);
        float[][] correction = Fields.floats(equations.unknowns, domain.layout().length, setup.workers());
        newton = new Newton(equations, assembly, setup.linearSolver().apply(assembly), correction, trial, setup.stopwatch());
        fixedFlows = new FixedFlows(domain.layout(), equations, setup.kernels());
    }

    /** Returns the Newton iterations since the last call. */
    int takeIterations() {
        int taken = newton.iterations;
        newton.iterations = 0;
        return taken;
    }

    int takeLinearIterations() {
        int taken = newton.linearIterations;
        newton.linearIterations = 0;
        return taken;
    }

    /** Solves from the state {@code start}; {@code span} is the time from that state to the solution. */
    Solved solve(double[][] start, Trend trend, double span, double entropyCeiling) {
        Newton.Solution solution = null;
        if (trend.changes().size() >= FORECAST_AFTER) {
            guess(start, trend.extrapolation(trend.bestDegree(span), span));
            solution = newton.solve(setup.tolerance(), entropyCeiling);
        }
        if (solution == null) {
            guess(start, Shift.NONE);
            solution = newton.diffusePlainly(setup.tolerance()) ? newton.solve(setup.tolerance(), entropyCeiling) : null;
        }
        if (solution == null) {
            return rescue(start, entropyCeiling);
        }
        return new Solved(solution.census(), solution.dissipation(), fixedFlows.compute(), false);
    }

    private void guess(double[][] start, Shift shift) {
        trial.guess(start, shift, equations.u);
        setup.stopwatch().lap(Phase.PREDICTION);
    }

    private Solved rescue(double[][] start, double entropyCeiling) {
        guess(start, Shift.NONE);
        double tolerance = setup.tolerance();
        try {
            if (rescue == null) {
                rescue = new RescueLink(setup.domain().graph(), equations, setup.workers());
            }
            while (true) {
                Outcome outcome = rescue.solve(setup.forcing().fixed, tolerance);
                newton.iterations += outcome.newtonIterations();
                newton.linearIterations += outcome.linearIterations();
                if (!outcome.converged()) {
                    throw failure(outcome, rescue);
                }
                trial.move(equations.u, Shift.NONE, equations.u);
                Census census = trial.settleAndMeasure(equations.u);
                if (trial.keepsMasses(census) && trial.staysUnder(census, equations.dt * outcome.dissipation(), entropyCeiling)) {
                    return new Solved(census, outcome.dissipation(), outcome.outflow(), true);
                }
                if (tolerance < 1e-13) {
                    throw failure(outcome, rescue);
                }
                tolerance /= 1000;
            }
        } catch (OutOfMemoryError full) {
            rescue = null;
            throw new StepFailure("it needs the rescue solver, which does not fit in the heap; give Java more memory (-Xmx) or use fewer cells");
        } finally {
            setup.stopwatch().lap(Phase.RESCUE);
        }
    }

    private StepFailure failure(Outcome outcome, RescueLink link) {
        int[] positions = setup.domain().layout().positions;
        int cell = 0;
        while (positions[cell] != link.position(Math.max(0, outcome.worstCell()))) {
            cell++;
        }
        String remedy = equations.supply.length > 0
                ? "a given flux may be drawing more of a species than there is: lower it, or fix the fractions there instead"
                : "try a narrower span of friction coefficients, a start with small fractions in place of zeros, or a looser solver.tolerance";
        return new StepFailure("the residual of " + setup.species().name(Math.max(0, outcome.worstSpecies())) + " is still " + outcome.worstResidual() + " in cell " + cell + " (" + Point.centre(setup.mesh(), cell).describe(setup.mesh().dimension()) + "); " + remedy);
    }
}
