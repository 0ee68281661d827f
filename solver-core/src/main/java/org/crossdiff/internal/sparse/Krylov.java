package org.crossdiff.internal.sparse;

import static java.util.Objects.requireNonNull;

import java.util.function.Function;
import no.uib.cipr.matrix.AbstractMatrix;
import no.uib.cipr.matrix.Matrix;
import no.uib.cipr.matrix.Vector;
import no.uib.cipr.matrix.sparse.BiCGstab;
import no.uib.cipr.matrix.sparse.GMRES;
import no.uib.cipr.matrix.sparse.IterativeSolver;
import no.uib.cipr.matrix.sparse.IterativeSolverNotConvergedException;
import no.uib.cipr.matrix.sparse.Preconditioner;
import org.jspecify.annotations.Nullable;

/** The bridge to MTJ's Krylov methods, for any kind of vector. The first solve makes the work vectors. */
public final class Krylov<V> {
    private final VectorSpace<V> space;
    private final Operator<V> operator;
    private final Function<Vector, IterativeSolver> method;
    private final DeferredVectors<V> vectors;
    private final DeferredVectors<V>.Sum rightSide;
    private final DeferredVectors<V>.Sum solution;
    private final DeferredVectors<V>.Sum product;

    /** Whether the method multiplies all that it has preconditioned, straight away. */
    private final boolean multipliesAtOnce;

    private final MtjOperator matrix = new MtjOperator();
    private @Nullable IterativeSolver solver;

    /** The iterations are those completed. Unless the target was reached, the solution is of no use. */
    public record Convergence(boolean reached, int iterations) {}

    /** The factor by which the residual is to fall, the iterations for that, and those after which it must be on its way there. */
    public record Aim(double reduction, int mostIterations, int patience) {}

    private Krylov(
            VectorSpace<V> space,
            Operator<V> operator,
            Function<Vector, IterativeSolver> method,
            boolean multipliesAtOnce) {
        this.space = space;
        this.multipliesAtOnce = multipliesAtOnce;
        vectors = new DeferredVectors<>(space);
        rightSide = vectors.create();
        solution = vectors.create();
        product = vectors.create();
        this.operator = operator;
        this.method = method;
    }

    /** It watches the residual, and an iteration applies the preconditioner twice. */
    public static <V> Krylov<V> biCgStab(VectorSpace<V> space, Operator<V> operator) {
        return new Krylov<>(space, operator, BiCGstab::new, true);
    }

    /** It watches the preconditioned residual. */
    public static <V> Krylov<V> gmres(VectorSpace<V> space, Operator<V> operator, int restart) {
        Netlib.preferJava();
        return new Krylov<>(space, operator, template -> new GMRES(template, restart), false);
    }

    /** Iterates from zero until the residual has fallen by the factor {@code reduction}. */
    public Convergence solve(V rhs, V x, double reduction, int mostIterations) {
        return solve(rhs, x, new Aim(reduction, mostIterations, mostIterations));
    }

    public Convergence solve(V rhs, V x, Aim aim) {
        vectors.reset();
        solution.storeIn(x);
        if (solver == null) {
            solver = method.apply(solution);
            solver.setPreconditioner(matrix);
        }
        ResidualMonitor monitor = new ResidualMonitor(aim, space.tolerableGrowth());
        solver.setIterationMonitor(monitor);
        matrix.atZero = true;
        try {
            solver.solve(matrix, rightSide.hold(rhs), solution);
            solution.values();
            return new Convergence(true, monitor.iterations());
        } catch (IterativeSolverNotConvergedException gaveUp) {
            if (!Double.isFinite(monitor.residual())) {
                vectors.wipe();
            }
            space.zero(x);
            return new Convergence(false, monitor.iterations());
        }
    }

    /** After BiCGstab has reached its aim, returns the residual that is left. */
    public V residual() {
        return requireNonNull(vectors.lastMeasured());
    }

    private final class MtjOperator extends AbstractMatrix implements Preconditioner {
        /** Both methods begin with the residual of the first guess, which needs no product. */
        private boolean atZero;

        MtjOperator() {
            super(DeferredVectors.SIZE, DeferredVectors.SIZE);
        }

        @Override
        public Vector mult(Vector x, Vector y) {
            if (multipliesAtOnce) {
                y.set(product);
                product.zero();
            } else {
                operator.multiply(vectors.of(x).values(), vectors.of(y).renew());
            }
            return y;
        }

        @Override
        public Vector multAdd(double factor, Vector x, Vector y) {
            if (atZero) {
                atZero = false;
                return y;
            }
            operator.multiply(vectors.of(x).values(), product.renew());
            y.add(factor, product);
            product.zero();
            return y;
        }

        @Override
        public Vector apply(Vector b, Vector x) {
            V given = vectors.of(b).values();
            if (multipliesAtOnce) {
                operator.preconditionAndMultiply(given, vectors.of(x).renew(), product.renew());
            } else {
                operator.precondition(given, vectors.of(x).renew());
            }
            return x;
        }

        @Override
        public Vector transApply(Vector b, Vector x) {
            throw new UnsupportedOperationException("BiCGstab and GMRES need no transpose");
        }

        @Override
        public void setMatrix(Matrix unused) {
            // The operator's owner prepares it.
        }
    }
}
