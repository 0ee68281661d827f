package org.crossdiff.internal.linear;

import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.sparse.Krylov;
import org.crossdiff.internal.sparse.Operator;

/** BiCGstab or GMRES, preconditioned by one multigrid cycle. */
public final class KrylovSolver implements CorrectionSolver {
    public static final int GMRES_RESTART = 12;

    /** Single precision supports no deeper reduction; Newton's next iteration goes on from a fresh residual. */
    private static final double DEEPEST_REDUCTION = 1e-4;

    private static final double LEAST_REDUCTION = 0.3;
    private static final int MAX_ITERATIONS = 40;

    /** A residual that lags by then seldom catches up: the cycle is of no use on that matrix. */
    private static final int PATIENCE = 5;

    private final BlockSystem system;
    private final boolean gmres;
    private final FloatSpace space;
    private final Krylov<float[][]> method;
    private double estimate;

    /** Both methods first precondition the right side itself, which the estimate has begun. */
    private boolean begun;

    public KrylovSolver(BlockSystem system, boolean gmres, Kernels kernels, Workers workers) {
        this.system = system;
        this.gmres = gmres;
        space = new FloatSpace(system, kernels, workers);
        Operator<float[][]> operator = new Operator<>() {
            @Override
            public void multiply(float[][] x, float[][] product) {
                system.multiply(x, product);
            }

            @Override
            public void precondition(float[][] rhs, float[][] x) {
                if (begun) {
                    system.cycle(rhs, x, true, BlockSystem.Then.STOP);
                } else {
                    system.precondition(rhs, x);
                }
                begun = false;
            }

            @Override
            public void preconditionAndMultiply(float[][] rhs, float[][] x, float[][] product) {
                if (begun) {
                    system.cycleAndMultiply(rhs, x, product);
                } else {
                    system.preconditionAndMultiply(rhs, x, product);
                }
                begun = false;
            }
        };
        method = gmres ? Krylov.gmres(space, operator, GMRES_RESTART) : Krylov.biCgStab(space, operator);
    }

    @Override
    public void prepare(double reach) {
        system.prepare(reach);
    }

    @Override
    public double estimate(float[][] rhs, double enough) {
        estimate = system.begin(rhs);
        begun = true;
        return estimate;
    }

    @Override
    public Result solve(float[][] rhs, float[][] x, Target target) {
        if (estimate == 0) {
            space.zero(x);
            return new Result(true, 0, 0);
        }
        double reduction = Math.min(LEAST_REDUCTION, Math.max(DEEPEST_REDUCTION, target.error() / estimate));
        Krylov.Convergence found = method.solve(rhs, x, new Krylov.Aim(reduction, MAX_ITERATIONS, PATIENCE));
        int iterations = Math.max(1, found.iterations());
        if (!found.reached()) {
            return new Result(false, iterations, estimate);
        }
        double shortfall = space.largest(x) / estimate;
        // GMRES keeps no residual to estimate the error from.
        return target.checked() && !gmres
                ? new Result(true, iterations, system.begin(method.residual()), shortfall, Evidence.ESTIMATE)
                : new Result(true, iterations, reduction * estimate, shortfall, Evidence.RESIDUAL);
    }
}
