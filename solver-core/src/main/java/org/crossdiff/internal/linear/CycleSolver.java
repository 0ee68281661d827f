package org.crossdiff.internal.linear;

import java.util.function.Supplier;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.linear.BlockSystem.Then;
import org.crossdiff.internal.parallel.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Repeats multigrid cycles while they contract quickly, and otherwise hands the system to a Krylov solver. A cycle
 * reads the matrix once and gives its own error estimate, whereas a Krylov method adds a product and a dozen passes over
 * its vectors to each cycle; that pays only where cycles are slow.
 */
public final class CycleSolver implements CorrectionSolver {
    private static final Habit AT_REST = new Habit(0.06, 0.6, false);
    private static final Habit IN_FLOW = new Habit(0.15, 0.4, true);
    /** While every cycle does this well, the estimate is sound, and a pass to check it would be waste. */
    private static final double QUICK_CONTRACTION = 0.2;

    /** Single precision supports no deeper reduction; Newton's next iteration goes on from a fresh residual. */
    private static final double DEEPEST_REDUCTION = 1e-6;

    /** Cycles that stall after this much have met rounding, not a hard matrix. */
    private static final double USEFUL_REDUCTION = 1e-2;

    /** A cycle that should reach the goal with this to spare is not followed by an estimate; Newton's method makes its own. */
    private static final double MARGIN = 1.2;

    /** The rough error, which the coarse levels do not see, falls no faster than this. */
    private static final double ROUGH_CONTRACTION = 0.03;

    private final BlockSystem system;
    private final FloatSpace space;
    private final Habit habit;
    private final Supplier<CorrectionSolver> newFallback;
    private @Nullable CorrectionSolver fallback;
    private double estimate;
    private boolean stalled;

    /**
     * How cycles contract.
     *
     * @param usual that of a cycle after the first, on an ordinary case
     * @param slowest beyond which the fallback does better
     * @param wary whether the rough error may fall slowly too, and the first cycle foretells the others
     */
    private record Habit(double usual, double slowest, boolean wary) {}

    private CycleSolver(
            BlockSystem system, Habit habit, Supplier<CorrectionSolver> newFallback, Kernels kernels, Workers workers) {
        this.system = system;
        this.habit = habit;
        this.newFallback = newFallback;
        space = new FloatSpace(system, kernels, workers);
    }

    public static CycleSolver of(BlockSystem system, Kernels kernels, Workers workers) {
        return new CycleSolver(
                system, AT_REST, () -> new KrylovSolver(system, false, kernels, workers), kernels, workers);
    }

    /** A flow's residual says little of its error, so the fallback is one that watches the cycles' steps. */
    public static CycleSolver forFlow(BlockSystem system, Kernels kernels, Workers workers) {
        return new CycleSolver(system, IN_FLOW, () -> new AndersonSolver(system, kernels, workers), kernels, workers);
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
        double expected = habit.slowest;
        int cycles = 0;
        boolean quick = true;
        while (!stalled) {
            boolean last = target.checked() ? error <= goal : expected * error <= goal;
            double next = system.cycle(
                    rhs, x, cycles++ == 0, last ? Then.STOP : target.checked() || habit.wary ? Then.CHECK : Then.GO_ON);
            if (!target.checked()) {
                next = Math.max(next, ROUGH_CONTRACTION * error);
            }
            quick &= last || next <= QUICK_CONTRACTION * error;
            boolean slow = !(next <= habit.slowest * error);
            if (last || next <= goal || (slow && next <= USEFUL_REDUCTION * estimate)) {
                double left = last ? Math.min(goal, error) : next;
                Evidence evidence = target.checked() && (last || !slow) ? Evidence.ESTIMATE : Evidence.HABIT;
                return new Result(true, cycles, left, quick ? 1 : space.largest(x) / estimate, evidence);
            }
            stalled = slow && !(cycles == 1 && next <= error);
            // At rest, the first cycle says little about the later ones.
            expected = Math.min(
                    habit.slowest, Math.max(habit.usual, cycles > 1 || habit.wary ? MARGIN * next / error : 0));
            error = next;
        }
        fallback = fallback == null ? newFallback.get() : fallback;
        fallback.estimate(rhs, 0);
        return fallback.solve(rhs, x, target).after(cycles);
    }
}
