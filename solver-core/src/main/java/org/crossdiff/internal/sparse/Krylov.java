package org.crossdiff.internal.sparse;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import no.uib.cipr.matrix.AbstractMatrix;
import no.uib.cipr.matrix.AbstractVector;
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
    /** MTJ only checks that sizes agree, and never reads an element. */
    private static final int SIZE = 1;

    private final VectorSpace<V> space;
    private final Operator<V> operator;
    private final Function<Vector, IterativeSolver> method;
    private final List<V> work = new ArrayList<>();
    private final MtjOperator matrix = new MtjOperator();
    private @Nullable IterativeSolver solver;

    /** The iterations are those completed. Unless the target was reached, the solution is of no use. */
    public record Convergence(boolean reached, int iterations) {}

    /** The factor by which the residual is to fall, the iterations for that, and those for its first halving. */
    public record Aim(double reduction, int mostIterations, int patience) {}

    private Krylov(VectorSpace<V> space, Operator<V> operator, Function<Vector, IterativeSolver> method) {
        this.space = space;
        this.operator = operator;
        this.method = method;
    }

    /** It watches the residual, and an iteration applies the preconditioner twice. */
    public static <V> Krylov<V> biCgStab(VectorSpace<V> space, Operator<V> operator) {
        return new Krylov<>(space, operator, BiCGstab::new);
    }

    /** It watches the preconditioned residual. */
    public static <V> Krylov<V> gmres(VectorSpace<V> space, Operator<V> operator, int restart) {
        Netlib.preferJava();
        return new Krylov<>(space, operator, template -> new GMRES(template, restart));
    }

    /** Iterates from zero until the residual has fallen by the factor {@code reduction}. */
    public Convergence solve(V rhs, V x, double reduction, int mostIterations) {
        return solve(rhs, x, new Aim(reduction, mostIterations, mostIterations));
    }

    public Convergence solve(V rhs, V x, Aim aim) {
        Vector solution = new MtjVector(x).zero();
        if (solver == null) {
            solver = method.apply(solution);
            solver.setPreconditioner(matrix);
        }
        ResidualMonitor monitor = new ResidualMonitor(aim, space.tolerableGrowth());
        solver.setIterationMonitor(monitor);
        matrix.atZero = true;
        try {
            solver.solve(matrix, new MtjVector(rhs), solution);
            return new Convergence(true, monitor.iterations());
        } catch (IterativeSolverNotConvergedException gaveUp) {
            if (!Double.isFinite(monitor.residual())) {
                // NaN may have reached padding, which no operator rewrites.
                work.forEach(space::zero);
                space.zero(x);
            }
            return new Convergence(false, monitor.iterations());
        }
    }

    @SuppressWarnings("unchecked") // MTJ hands back only the vectors it was given, and their copies.
    private V valuesOf(Vector vector) {
        return ((MtjVector) vector).values;
    }

    private final class MtjOperator extends AbstractMatrix implements Preconditioner {
        /** Both methods begin with the residual of the first guess, which needs no product. */
        private boolean atZero;

        private @Nullable Vector product;

        MtjOperator() {
            super(SIZE, SIZE);
        }

        @Override
        public Vector mult(Vector x, Vector y) {
            operator.multiply(valuesOf(x), valuesOf(y));
            return y;
        }

        @Override
        public Vector multAdd(double factor, Vector x, Vector y) {
            if (atZero) {
                atZero = false;
                return y;
            }
            if (product == null) {
                product = y.copy();
            }
            return y.add(factor, mult(x, product));
        }

        @Override
        public Vector apply(Vector b, Vector x) {
            operator.precondition(valuesOf(b), valuesOf(x));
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

    @SuppressWarnings("serial")
    private final class MtjVector extends AbstractVector {
        private final V values;

        MtjVector(V values) {
            super(SIZE);
            this.values = values;
        }

        @Override
        public Vector copy() {
            V copy = space.create();
            work.add(copy);
            return new MtjVector(copy).set(this);
        }

        @Override
        public Vector zero() {
            space.zero(values);
            return this;
        }

        @Override
        public Vector scale(double factor) {
            return set(factor, this);
        }

        @Override
        public Vector set(Vector other) {
            return set(1, other);
        }

        @Override
        public Vector set(double factor, Vector other) {
            space.set(values, factor, valuesOf(other));
            return this;
        }

        @Override
        public Vector add(Vector other) {
            return add(1, other);
        }

        @Override
        public Vector add(double factor, Vector other) {
            space.add(values, factor, valuesOf(other));
            return this;
        }

        @Override
        public double dot(Vector other) {
            return space.dot(values, valuesOf(other));
        }

        @Override
        protected double norm2() {
            return Math.sqrt(dot(this));
        }
    }
}
