package org.crossdiff.internal.linear;

import org.crossdiff.internal.linear.BlockSystem.Then;

/**
 * Repeats multigrid cycles while they contract quickly, and otherwise hands the system to a Krylov solver. A cycle
 * reads the matrix once and gives its own error estimate, whereas a Krylov method adds a product and a dozen passes over
 * its vectors to each cycle; that pays only where cycles are slow.
 */
public final class CycleSolver implements CorrectionSolver {
    private static final double SLOWEST_CONTRACTION = 0.6;

    /** While every cycle does this well, the estimate is sound, and a pass to check it would be waste. */
    private static final double QUICK_CONTRACTION = 0.2;

    /** Single precision supports no deeper reduction; Newton's next iteration goes on from a fresh residual. */
    private static final double DEEPEST_REDUCTION = 1e-6;

    /** Cycles that stall after this much have met rounding, not a hard matrix. */
    private static final double USEFUL_REDUCTION = 1e-2;

    /** A cycle that should reach the goal with this to spare is not followed by an estimate; Newton's method makes its own. */
    private static final double MARGIN = 1.2;

    /** That of a cycle after the first, on an ordinary case. */
    private static final double USUAL_CONTRACTION = 0.06;

    /** The rough error, which the coarse levels do not see, falls no faster than this. */
    private static final double ROUGH_CONTRACTION = 0.03;

    private final BlockSystem system;
    private final KrylovSolver fallback;
    private double estimate;
    private boolean stalled;

    public CycleSolver(BlockSystem system, KrylovSolver fallback) {
        this.system = system;
        this.fallback = fallback;
    }

    @Override
    public void prepare(double reach) {
        system.prepare(reach);
        stalled = false;
    }

    @Override
    public double estimate(float[][] rhs, double enough) {
        estimate = system.begin(rhs);
        return estimate;
    }

    @Override
    public Result solve(float[][] rhs, float[][] x, Target target) {
        double goal = Math.max(target.error(), DEEPEST_REDUCTION * estimate);
        double error = estimate;
        double expected = SLOWEST_CONTRACTION;
        int cycles = 0;
        boolean quick = true;
        while (!stalled) {
            boolean last = target.checked() ? error <= goal : expected * error <= goal;
            double next =
                    system.cycle(rhs, x, cycles++ == 0, last ? Then.STOP : target.checked() ? Then.CHECK : Then.GO_ON);
            if (!target.checked()) {
                next = Math.max(next, ROUGH_CONTRACTION * error);
            }
            quick &= last || next <= QUICK_CONTRACTION * error;
            boolean slow = !(next <= SLOWEST_CONTRACTION * error);
            if (last || next <= goal || (slow && next <= USEFUL_REDUCTION * estimate)) {
                double left = last ? Math.min(goal, error) : next;
                Evidence evidence = target.checked() && (last || !slow) ? Evidence.ESTIMATE : Evidence.HABIT;
                return new Result(true, cycles, left, quick ? 1 : fallback.largest(x) / estimate, evidence);
            }
            stalled = slow && !(cycles == 1 && next <= error);
            // The first cycle says little about the later ones.
            expected =
                    Math.min(SLOWEST_CONTRACTION, Math.max(USUAL_CONTRACTION, cycles > 1 ? MARGIN * next / error : 0));
            error = next;
        }
        fallback.estimate(rhs, 0);
        return fallback.solve(rhs, x, target).after(cycles);
    }
}
