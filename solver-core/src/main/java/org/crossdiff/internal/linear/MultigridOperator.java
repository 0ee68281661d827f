package org.crossdiff.internal.linear;

import no.uib.cipr.matrix.AbstractMatrix;
import no.uib.cipr.matrix.Matrix;
import no.uib.cipr.matrix.Vector;
import no.uib.cipr.matrix.sparse.Preconditioner;
import org.jspecify.annotations.Nullable;

/** A {@link BlockSystem} as MTJ's matrix and as its preconditioner, one multigrid cycle. */
final class MultigridOperator extends AbstractMatrix implements Preconditioner {
    private final BlockSystem system;
    private @Nullable Vector product;

    MultigridOperator(BlockSystem system) {
        super(system.length(), system.length());
        this.system = system;
    }

    @Override
    public Vector mult(Vector x, Vector y) {
        system.multiply(((TiledVector) x).values, ((TiledVector) y).values);
        return y;
    }

    @Override
    public Vector multAdd(double factor, Vector x, Vector y) {
        if (product == null) {
            product = y.copy();
        }
        return y.add(factor, mult(x, product));
    }

    @Override
    public Vector apply(Vector b, Vector x) {
        system.begin(((TiledVector) b).values);
        system.cycle(((TiledVector) b).values, ((TiledVector) x).values, true, false);
        return x;
    }

    @Override
    public Vector transApply(Vector b, Vector x) {
        throw new UnsupportedOperationException("BiCGstab and GMRES need no transpose");
    }

    @Override
    public void setMatrix(Matrix matrix) {
        // The system prepares its own levels.
    }
}
