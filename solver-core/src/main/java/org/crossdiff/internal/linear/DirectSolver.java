package org.crossdiff.internal.linear;

import org.crossdiff.internal.sparse.BandSolver;

/** Copies a system into MTJ's banded LU. */
public final class DirectSolver implements CorrectionSolver {
    private final CopiedMatrix copy;
    private final BandSolver band;
    private final double[] solution;
    private boolean factored;

    public DirectSolver(CopiedMatrix copy) {
        this.copy = copy;
        band = new BandSolver(copy.matrix);
        solution = new double[copy.unknowns()];
    }

    /** Returns the heap that the factors take, or {@link Long#MAX_VALUE} if no array can hold them. */
    public long bytes() {
        return band.isAddressable() ? band.bytes() : Long.MAX_VALUE;
    }

    @Override
    public boolean isDirect() {
        return true;
    }

    @Override
    public void prepare(double reach) {
        copy.refresh();
        factored = solution.length == 0 || band.factor();
    }

    @Override
    public double estimate(float[][] rhs, double enough) {
        if (!factored) {
            return Double.NaN;
        }
        copy.gather(rhs, solution);
        if (solution.length > 0) {
            band.solve(solution, solution);
        }
        return CellSolution.largest(solution);
    }

    @Override
    public Result solve(float[][] rhs, float[][] x, Target target) {
        return CellSolution.deliver(solution, copy.positions, x);
    }
}
