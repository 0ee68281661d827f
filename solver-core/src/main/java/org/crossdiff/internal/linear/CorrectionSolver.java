package org.crossdiff.internal.linear;

/** Solves for Newton's correction. */
public interface CorrectionSolver {
    /** Returns whether the estimate is the solution's true size, but for round-off. */
    default boolean isDirect() {
        return false;
    }

    /** Takes in a newly assembled matrix; see {@link BlockSystem#prepare}. */
    void prepare(double reach);

    /**
     * Returns an estimate of the solution's maximum norm, which is not finite if the matrix is unusable. It may be a
     * mere upper bound when that is below {@code enough}.
     */
    double estimate(float[][] rhs, double enough);

    /** Solves for the right side just estimated. */
    Result solve(float[][] rhs, float[][] x, Target target);

    /** The error to come down to, and whether what is left should be {@linkplain Evidence#ESTIMATE estimated}. */
    record Target(double error, boolean checked) {}

    /** How the error that a solve leaves is known. */
    enum Evidence {
        /** From how solves usually go. */
        HABIT,
        /** From the fall of a residual's 2-norm. */
        RESIDUAL,
        /** As well as {@link #estimate} knows it. */
        ESTIMATE
    }

    /**
     * The iterations spent, and the error thought to be left. A solution that has not converged must not be used.
     *
     * @param shortfall the solution's maximum norm over its estimate; 1 where there was no cause to measure it
     */
    record Result(boolean converged, int iterations, double error, double shortfall, Evidence evidence) {
        public Result(boolean converged, int iterations, double error) {
            this(converged, iterations, error, 1, Evidence.HABIT);
        }

        Result after(int earlierIterations) {
            return new Result(converged, earlierIterations + iterations, error, shortfall, evidence);
        }
    }
}
