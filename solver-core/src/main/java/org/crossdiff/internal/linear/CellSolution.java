package org.crossdiff.internal.linear;

import org.crossdiff.internal.lanes.Aligned;

/** What a direct solver found: cell after cell, each with all its components. */
public final class CellSolution {
    private CellSolution() {}

    public static double largest(double[] solution) {
        double largest = 0;
        for (double value : solution) {
            largest = Math.max(largest, Math.abs(value));
        }
        return largest;
    }

    /** Writes it as a correction, at the cells' positions. */
    public static CorrectionSolver.Result deliver(double[] solution, int[] positions, float[][] x) {
        for (int k = 0; k < solution.length; k++) {
            Aligned.set(x[k % x.length], positions[k / x.length], (float) solution[k]);
        }
        return new CorrectionSolver.Result(true, 1, 0);
    }
}
