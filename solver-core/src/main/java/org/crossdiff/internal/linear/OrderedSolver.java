package org.crossdiff.internal.linear;

import java.util.Arrays;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.sparse.Closure;
import org.crossdiff.internal.sparse.ScaledSolver;
import org.crossdiff.internal.sparse.ScaledSystem;

/**
 * BiCGstab on levels that are smoothed by incomplete factors. Those take the cells in order, and so carry a change far
 * downstream, where a coloured sweep moves it by one cell. A cycle costs some twenty of the usual ones, which pays only in a fast
 * flow. Coarse levels blur such a flow, so the estimate is a whole solve.
 */
public final class OrderedSolver implements CorrectionSolver {
    private static final double REDUCTION = 1e-3;
    private static final int ALL_LEVELS = 30;

    private final CopiedMatrix copy;
    private final ScaledSystem system;
    private final ScaledSolver solver;
    private final double[] solution;
    private int counted;

    /** Cells are merged along the greatest of the faces' weights. */
    public OrderedSolver(CopiedMatrix copy, int[] from, int[] to, double[] weights, Workers workers) {
        this.copy = copy;
        system = ScaledSystem.of(copy.matrix);
        Arrays.fill(system.weight(), 1);
        solution = new double[copy.unknowns()];
        solver = new ScaledSolver(
                system,
                new Closure(copy.matrix.cells(), copy.matrix.blockSize()),
                solution,
                copy.matrix.sumByBlock(from, to, weights),
                workers);
    }

    @Override
    public boolean isDirect() {
        return true;
    }

    @Override
    public void prepare(double reach) {
        copy.refresh();
        solver.reset();
        counted = 0;
    }

    @Override
    public double estimate(float[][] rhs, double enough) {
        copy.gather(rhs, system.rightSide());
        return solver.solve(REDUCTION, ALL_LEVELS) ? CellSolution.largest(solution) : Double.NaN;
    }

    @Override
    public Result solve(float[][] rhs, float[][] x, Target target) {
        CellSolution.deliver(solution, copy.positions, x);
        int iterations = solver.iterations() - counted;
        counted = solver.iterations();
        return new Result(true, iterations, REDUCTION * CellSolution.largest(solution));
    }
}
