package org.crossdiff.internal.linear;

import no.uib.cipr.matrix.sparse.BiCGstab;
import no.uib.cipr.matrix.sparse.DefaultIterationMonitor;
import no.uib.cipr.matrix.sparse.GMRES;
import no.uib.cipr.matrix.sparse.IterativeSolver;
import no.uib.cipr.matrix.sparse.IterativeSolverNotConvergedException;
import org.crossdiff.internal.lanes.FloatOps;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.sparse.Netlib;
import org.jspecify.annotations.Nullable;

/** MTJ's BiCGstab or GMRES, preconditioned by multigrid. Its work vectors are made by the first solve. */
public final class KrylovSolver implements CorrectionSolver {
    public static final int GMRES_RESTART = 12;

    /** Single precision supports no deeper reduction; Newton's next iteration goes on from a fresh residual. */
    private static final double DEEPEST_REDUCTION = 1e-4;

    private static final double LEAST_REDUCTION = 0.3;
    private static final double DIVERGENCE = 1e4;
    private static final int MAX_ITERATIONS = 40;

    private final BlockSystem system;
    private final boolean gmres;
    private final MultigridOperator operator;
    private final TiledVector.Space space;
    private @Nullable IterativeSolver solver;
    private double estimate;

    public KrylovSolver(BlockSystem system, boolean gmres, FloatOps ops, Workers workers) {
        this.system = system;
        this.gmres = gmres;
        operator = new MultigridOperator(system);
        space = new TiledVector.Space(ops, workers, system.length());
    }

    @Override
    public void prepare(double reach) {
        system.prepare(reach);
    }

    @Override
    public double estimate(float[][] rhs, double enough) {
        estimate = system.begin(rhs);
        return estimate;
    }

    @Override
    public Result solve(float[][] rhs, float[][] x, double target) {
        TiledVector solution = new TiledVector(space, x).zero();
        if (estimate == 0) {
            return new Result(true, 0, 0);
        }
        if (solver == null) {
            Netlib.preferJava();
            solver = gmres ? new GMRES(solution, GMRES_RESTART) : new BiCGstab(solution);
            solver.setPreconditioner(operator);
        }
        double reduction = Math.min(LEAST_REDUCTION, Math.max(DEEPEST_REDUCTION, target / estimate));
        DefaultIterationMonitor monitor = new DefaultIterationMonitor(MAX_ITERATIONS, reduction, 1e-30, DIVERGENCE);
        solver.setIterationMonitor(monitor);
        try {
            solver.solve(operator, new TiledVector(space, rhs), solution);
            return new Result(true, Math.max(1, monitor.iterations()), reduction * estimate);
        } catch (IterativeSolverNotConvergedException stalled) {
            if (!Double.isFinite(stalled.getResidual())) {
                // NaN may have reached ghost positions, which no cycle rewrites.
                solver = null;
                solution.zero();
            }
            return new Result(false, monitor.iterations(), estimate);
        }
    }
}
