package org.crossdiff.internal.linear.grid;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.linear.Storage;

/** One level's matrix with its diagonal, and the stencil operations on one row. */
final class GridLevel {
    static final float[][] NO_RIGHT_SIDE = new float[0][];

    final GridMatrix matrix;
    final GridShape shape;
    final Halo halo;

    private final float[][] inverse;

    /** Times {@link #rowMass} of a factor, the cells' mass terms: one row for all, unless the matrix has a field of volumes. */
    private final float[] masses;

    GridLevel(GridMatrix matrix) {
        this.matrix = matrix;
        this.shape = matrix.shape;
        halo = new Halo(shape);
        inverse = matrix.blocks();
        masses = matrix.volumes.length > 0 ? matrix.volumes[0] : relativeExtents();
    }

    /** Returns what a pass of the smoother reads of each row. */
    long bytesInRow() {
        int size = matrix.blockSize;
        return (long) Float.BYTES * shape.rowLength() * size * (size * (2 * shape.dimension() + 1) + 2);
    }

    /** Sums and inverts a row's diagonal blocks, with so many anchors. The inverse is zero off the cells, which keeps x zero there. */
    void factorRow(int j, int k, double anchors, RowScratch scratch) {
        int row = shape.row(j, k);

        for (int parity = 0; parity < 2; parity++) {
            int at = row + shape.inRow(parity);
            Call call = scratch.factor.with(anchoredMass(j, k, 0, anchors));
            if (matrix.form.hasPressure()) {
                call.with(anchoredMass(j, k, matrix.blockSize - 1, anchors));
            }
            call.with(masses, massRow(j, k) + shape.inRow(parity));
            if (matrix.local.length > 0) {
                call.with(matrix.local, at);
            }
            for (int axis = 0; axis < shape.dimension(); axis++) {
                call.with(matrix.byTo[axis], at).with(matrix.byFrom[axis], at + shape.toNext(axis, parity));
            }
            call.with(inverse, at).run(shape.run(parity));
        }
    }

    /** Relaxes the cells of one colour in some rows of a plane. The relaxation must have its fields and its weight. */
    void relax(int colour, int k, int firstJ, int endJ, float[][] x, RowScratch scratch) {
        boolean wraps = shape.isPeriodic(1);
        int from = wraps && firstJ == 0 ? 1 : firstJ;
        int to = wraps && endJ == shape.count(1) ? Math.max(from, endJ - 1) : endJ;
        if (from > firstJ) {
            relaxEveryOtherRow(colour, k, 0, 1, scratch.relax);
        }
        for (int j = from; j < Math.min(from + 2, to); j++) {
            relaxEveryOtherRow(colour, k, j, (to - j + 1) / 2, scratch.relax);
        }
        if (to < endJ) {
            relaxEveryOtherRow(colour, k, to, 1, scratch.relax);
        }
        if (shape.isPeriodic(0)) {
            for (int j = firstJ; j < endJ; j++) {
                wrapRow(j, k, x);
            }
        }
    }

    /** Has a thread's relaxation work on these fields. */
    void bindRelaxation(float[][] rhs, float[][] x, RowScratch scratch) {
        Call call = scratch.relax.from(0, 0).with(rhs, 0);
        for (int axis = 0; axis < shape.dimension(); axis++) {
            call.with(matrix.byFrom[axis], 0)
                    .with(x, 0)
                    .with(matrix.byTo[axis], 0)
                    .with(x, 0);
        }
        call.with(inverse, 0).with(x, 0).from(0, 0);
    }

    private void relaxEveryOtherRow(int colour, int k, int j, int rows, Call call) {
        int parity = (colour + j + k) & 1;
        int at = shape.row(j, k) + shape.inRow(parity);
        call.at(at);
        for (int axis = 0; axis < shape.dimension(); axis++) {
            call.at(at).at(neighbour(j, k, parity, axis, -1));
            call.at(at + shape.toNext(axis, parity)).at(neighbour(j, k, parity, axis, 1));
        }
        call.at(at).at(at).runMany(shape.run(parity), rows, 2 * shape.rowLength());
    }

    /** Has a thread's residual be that of x. */
    void bindResidual(float[][] x, RowScratch scratch) {
        Call call = scratch.residual
                .from(Stencils.FIRST_MATRIX_PORT, 0)
                .with(masses, 0)
                .with(x, 0);
        if (matrix.local.length > 0) {
            call.with(matrix.local, 0);
        }
        for (int axis = 0; axis < shape.dimension(); axis++) {
            call.with(matrix.byFrom[axis], 0).with(matrix.byTo[axis], 0);
            call.with(matrix.byFrom[axis], 0)
                    .with(matrix.byTo[axis], 0)
                    .with(x, 0)
                    .with(x, 0);
        }
        call.from(0, 0);
    }

    /** Writes a row of the bound residual, or with no right side of A x. */
    void residualRow(int j, int k, float[][] rhs, float[][] out, RowScratch scratch) {
        for (int parity = 0; parity < 2; parity++) {
            int at = shape.row(j, k) + shape.inRow(parity);
            Call call = rhs.length == 0
                    ? scratch.residual.with(-1).with(scratch.rows, 0)
                    : scratch.residual.with(1).with(rhs, at);
            residual(j, k, parity, call.with(scratch.rows, 0).with(out, at));
        }
    }

    /** Runs the bound residual on one parity of a row, once the call has its sign, right side, sum and result. */
    void residual(int j, int k, int parity, Call call) {
        int at = shape.row(j, k) + shape.inRow(parity);
        call.with(rowMass(j, k, matrix.storage().species()));
        if (matrix.form.hasPressure()) {
            call.with(rowMass(j, k, matrix.storage().pressure()));
        }
        call.at(massRow(j, k) + shape.inRow(parity)).at(at);
        if (matrix.local.length > 0) {
            call.at(at);
        }
        for (int axis = 0; axis < shape.dimension(); axis++) {
            int above = at + shape.toNext(axis, parity);
            call.at(at).at(at).at(above).at(above);
            call.at(neighbour(j, k, parity, axis, -1)).at(neighbour(j, k, parity, axis, 1));
        }
        call.run(shape.run(parity));
    }

    /** Notes how far a Jacobi step for a residual would move the cells from a position on. */
    void measure(int at, float[][] residual, int residualAt, int count, RowScratch scratch) {
        scratch.roughness =
                Math.max(scratch.roughness, scratch.norms.largestStep(inverse, at, residual, residualAt, count));
    }

    /** Refreshes a periodic row's two ghost cells. Other axes wrap by row and need none. */
    void wrapRow(int j, int k, float[][] x) {
        if (matrix.axes[0].isPeriodic()) {
            int row = shape.row(j, k);
            int count = shape.count(0);
            for (float[] component : x) {
                Aligned.set(component, row + shape.inRow(-1), Aligned.get(component, row + shape.inRow(count - 1)));
                Aligned.set(component, row + shape.inRow(count), Aligned.get(component, row));
            }
        }
    }

    private float[] relativeExtents() {
        float[] row = Aligned.floats(shape.rowLength());
        double[] extent = matrix.axes[0].extent;
        for (int i = 0; i < extent.length; i++) {
            Aligned.set(row, shape.inRow(i), (float) (extent[i] / extent[0]));
        }
        return row;
    }

    private int massRow(int j, int k) {
        return matrix.volumes.length > 0 ? shape.row(j, k) : 0;
    }

    private float rowMass(int j, int k, double factor) {
        Axis[] axes = matrix.axes;
        return (float)
                (matrix.volumes.length > 0
                        ? factor
                        : factor * axes[1].extent[j] * axes[2].extent[k] * axes[0].extent[0]);
    }

    private float anchoredMass(int j, int k, int row, double anchors) {
        Storage storage = matrix.storage();
        return rowMass(j, k, storage.of(matrix.form, row))
                + (float) (storage.anchor(matrix.form, row) * anchors) / Aligned.get(masses, massRow(j, k));
    }

    /** Returns where the neighbours of a run of cells start, one step in a direction. */
    private int neighbour(int j, int k, int parity, int axis, int direction) {
        return shape.row(
                        axis == 1 ? matrix.axes[1].wrapped(j + direction) : j,
                        axis == 2 ? matrix.axes[2].wrapped(k + direction) : k)
                + shape.inRow(axis == 0 ? parity + direction : parity);
    }
}
