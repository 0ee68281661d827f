package org.crossdiff.internal.linear;

/**
 * Repeats multigrid cycles while they contract quickly, and otherwise hands the system to a Krylov solver. A cycle
 * reads the matrix once and gives its own error estimate, whereas a Krylov method adds a product and a dozen passes over
 * its vectors to each cycle; that pays only where cycles are slow.
 */
public final class CycleSolver implements CorrectionSolver {
    private static final double SLOWEST_CONTRACTION = 0.6;

    /** Single precision supports no deeper reduction; Newton's next iteration goes on from a fresh residual. */
    private static final double DEEPEST_REDUCTION = 1e-6;

    /** Cycles that stall after this much have met rounding, not a hard matrix. */
    private static final double USEFUL_REDUCTION = 1e-2;

    private final BlockSystem system;
    private final CorrectionSolver fallback;
    private double estimate;
    private boolean stalled;

    public CycleSolver(BlockSystem system, CorrectionSolver fallback) {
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
    public Result solve(float[][] rhs, float[][] x, double target) {
        double goal = Math.max(target, DEEPEST_REDUCTION * estimate);
        double error = estimate;
        int cycles = 0;
        while (!stalled) {
            boolean surelyLast = SLOWEST_CONTRACTION * error <= goal;
            double next = system.cycle(rhs, x, cycles++ == 0, !surelyLast);
            if (surelyLast || next <= goal) {
                return new Result(true, cycles, Math.min(goal, surelyLast ? error : next));
            }
            boolean slow = !(next <= SLOWEST_CONTRACTION * error);
            if (slow && next <= USEFUL_REDUCTION * estimate) {
                return new Result(true, cycles, next);
            }
            stalled = slow && !(cycles == 1 && next <= error);
            error = next;
        }
        fallback.estimate(rhs, 0);
        Result result = fallback.solve(rhs, x, target);
        return new Result(result.converged(), cycles + result.iterations(), result.error());
    }
}
