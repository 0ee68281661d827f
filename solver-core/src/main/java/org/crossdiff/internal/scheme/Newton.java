package org.crossdiff.internal.scheme;

import org.crossdiff.internal.domain.Domain;
import org.crossdiff.internal.domain.Equations;
import org.crossdiff.internal.linear.CorrectionSolver;
import org.crossdiff.internal.scheme.Stopwatch.Phase;
import org.jspecify.annotations.Nullable;

/**
 * Inexact Newton in the fractions: the fast path. It stops on an estimate of the error, the Jacobian's inverse applied
 * roughly to the true residual of the very state that it returns. That estimate is in fractions, so its round-off floor
 * stays near 1e-16 however long the step, where the residual's grows with dt D/h².
 */
final class Newton {
    /** The estimate is good to some tens of per cent. */
    private static final double SAFETY = 0.6;

    private static final double ROUND_OFF = 4e-15;

    /** Below this, an estimate that no longer falls has met the floor. */
    private static final double NEAR_ROUND_OFF = 1e-12;

    /** An old Jacobian contracts by about the distance moved since; beyond this a new one pays. */
    private static final double STALE = 1e-3;

    private static final double LOOSEST_FORCING = 0.03;
    private static final int MAX_ITERATIONS = 40;

    /** Iterations without halving the best estimate, after which the rescue is the better bet. */
    private static final int PATIENCE = 5;

    private final Equations equations;
    private final Domain.Assembly assembly;
    private final CorrectionSolver solver;
    private final Trial trial;
    private final Stopwatch stopwatch;
    private final float[][] correction;

    int iterations;
    int linearIterations;

    /** A converged state's measures. */
    record Solution(Census census, double dissipation) {}

    Newton(Equations equations, Domain.Assembly assembly, CorrectionSolver solver, float[][] correction, Trial trial, Stopwatch stopwatch) {
        this.equations = equations;
        this.assembly = assembly;
        this.solver = solver;
        this.correction = correction;
        this.trial = trial;
        this.stopwatch = stopwatch;
    }

    /**
     * Moves the guess to the solution with the least friction between all species. That spreads each species further
     * than it will really go, and Newton's method finds the way back, whereas from too little it runs negative.
     */
    boolean diffusePlainly(double tolerance) {
        equations.setPlainDiffusion(true);
        try {
            double error = evaluate(true, false, 0);
            boolean solved = Double.isFinite(error) && correct(Math.max(tolerance, PLAIN_REDUCTION * error)) >= 0;
            trial.settle(equations.u);
            return solved;
        } finally {
            equations.setPlainDiffusion(false);
        }
    }

    private static final double PLAIN_REDUCTION = Double.parseDouble(System.getProperty("plain", "1e-3"));
    private static final boolean TRACE = Boolean.getBoolean("trace");

    /** Iterates from the guess in {@code equations.u}; returns null if it gives up. */
    @Nullable Solution solve(double tolerance, double entropyCeiling) {
        double goal = Math.max(SAFETY * tolerance, ROUND_OFF);
        Census census = null;
        double moved = Double.POSITIVE_INFINITY;
        double last = Double.POSITIVE_INFINITY;
        double best = Double.POSITIVE_INFINITY;
        int sinceBest = 0;
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            boolean fresh = moved > STALE;
            double error = evaluate(fresh, census != null, goal);
            if (TRACE) System.err.printf("   it %d fresh %b census %b error %.2e linear %d%n", iteration, fresh, census != null, error, linearIterations);
            boolean atFloor = error <= ROUND_OFF || (error <= NEAR_ROUND_OFF && error > last / 2);
            if (census != null && (error <= goal || atFloor)) {
                if (trial.keepsMasses(census) && trial.staysUnder(census, equations.dt * dissipation, entropyCeiling)) {
                    return new Solution(census, dissipation);
                }
                goal = Math.max(ROUND_OFF, Math.min(goal, error) / 30);
            }
            if (!fresh && error > Math.max(goal, last / 5)) {
                fresh = true;
                error = evaluate(true, false, goal);
            }
            sinceBest = error < best / 2 ? 0 : sinceBest + 1;
            best = sinceBest == 0 ? error : best;
            if (!Double.isFinite(error) || sinceBest > PATIENCE) {
                return null;
            }
            moved = fresh ? error : moved + error;
            double nonlinear = Math.min(LOOSEST_FORCING, moved) * error;
            double linear = correct(Math.max(0.7 * goal, nonlinear));
            if (linear < 0) {
                return null;
            }
            if (Math.max(linear, nonlinear) <= 3 * goal || error <= NEAR_ROUND_OFF) {
                census = trial.settleAndMeasure(equations.u);
            } else {
                census = null;
                trial.settle(equations.u);
            }
            stopwatch.lap(Phase.UPDATE);
            last = error;
        }
        return null;
    }

    private double dissipation;

    /** Assembles at the current state and returns the estimate of its error. */
    private double evaluate(boolean jacobian, boolean withDissipation, double enough) {
        equations.wantsJacobian = jacobian;
        equations.wantsDissipation = withDissipation;
        dissipation = assembly.assemble();
        stopwatch.lap(Phase.ASSEMBLY);
        if (jacobian) {
            solver.prepare(Math.sqrt(equations.spread()));
            stopwatch.lap(Phase.PRECONDITIONER);
        }
        double estimate = solver.estimate(equations.rhs, enough);
        stopwatch.lap(Phase.LINEAR);
        return estimate;
    }

    /** Applies one correction; returns the linear error left, or -1 if the linear solver failed. */
    private double correct(double target) {
        CorrectionSolver.Result result = solver.solve(equations.rhs, correction, target);
        iterations++;
        linearIterations += result.iterations();
        stopwatch.lap(Phase.LINEAR);
        if (!result.converged()) {
            return -1;
        }
        trial.move(equations.u, Shift.of(correction, equations.scales), equations.u);
        return result.error();
    }
}
