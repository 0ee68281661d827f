package org.crossdiff.internal.linear.grid;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;

/** One level's matrix with its diagonal, and the stencil operations on one row. */
final class GridLevel {
    final GridMatrix matrix;
    final GridShape shape;
    final Halo halo;

    private final float[][] inverse;

    /** Times {@link #rowMass}, the cells' mass terms: one row for all, unless the matrix has a field of volumes. */
    private final float[] masses;

    GridLevel(GridMatrix matrix) {
        this.matrix = matrix;
        this.shape = matrix.shape;
        halo = new Halo(shape);
        inverse = matrix.blocks();
        masses = matrix.volumes.length > 0 ? matrix.volumes[0] : relativeExtents();
    }

    /** Sums and inverts a row's diagonal blocks. The inverse is zero off the cells, which keeps x zero there. */
    void factorRow(int j, int k, float anchor, RowScratch scratch) {
        int row = shape.row(j, k);
        float mass = rowMass(j, k) + anchor / Aligned.get(masses, massRow(j, k));
        for (int parity = 0; parity < 2; parity++) {
            int at = row + shape.inRow(parity);
            Call call = scratch.factor.with(mass).with(masses, massRow(j, k) + shape.inRow(parity));
            if (matrix.local.length > 0) {
                call.with(matrix.local, at);
            }
            for (int axis = 0; axis < shape.dimension(); axis++) {
                call.with(matrix.byTo[axis], at).with(matrix.byFrom[axis], at + shape.toNext(axis, parity));
            }
            call.with(inverse, at).run(shape.run(parity));
        }
        for (float[] entry : inverse) {
            shape.clearPadding(entry, row);
        }
    }

    /** Relaxes the cells of one colour in a row. */
    void relax(int j, int k, int colour, float weight, float[][] rhs, float[][] x, RowScratch scratch) {
        int parity = (colour + j + k) & 1;
        int at = shape.row(j, k) + shape.inRow(parity);
        Call call = scratch.relax.with(weight).with(rhs, at);
        for (int axis = 0; axis < shape.dimension(); axis++) {
            call.with(matrix.byFrom[axis], at).with(x, neighbour(j, k, parity, axis, -1));
            call.with(matrix.byTo[axis], at + shape.toNext(axis, parity)).with(x, neighbour(j, k, parity, axis, 1));
        }
        call.with(inverse, at).with(x, at).run(shape.run(parity));
        wrapRow(j, k, x);
    }

    /** Takes a row of A x from {@code scratch.sum}. */
    void subtractProduct(int j, int k, float[][] x, RowScratch scratch) {
        for (int parity = 0; parity < 2; parity++) {
            int at = shape.row(j, k) + shape.inRow(parity);
            Call call = scratch.residual.with(rowMass(j, k)).with(masses, massRow(j, k) + shape.inRow(parity));
            call.with(x, at).with(scratch.sum, shape.inRow(parity));
            if (matrix.local.length > 0) {
                call.with(matrix.local, at);
            }
            for (int axis = 0; axis < shape.dimension(); axis++) {
                int above = at + shape.toNext(axis, parity);
                call.with(matrix.byFrom[axis], at).with(matrix.byTo[axis], at);
                call.with(matrix.byFrom[axis], above).with(matrix.byTo[axis], above);
                call.with(x, neighbour(j, k, parity, axis, -1)).with(x, neighbour(j, k, parity, axis, 1));
            }
            call.run(shape.run(parity));
        }
    }

    /** Notes how far a Jacobi step from zero would move a row's cells. */
    void measure(int j, int k, float[][] rhs, RowScratch scratch) {
        float step = scratch.norms.largestStep(inverse, rhs, shape.row(j, k), shape.rowLength());
        scratch.roughness = Math.max(scratch.roughness, step);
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

    private float rowMass(int j, int k) {
        return (float)
                (matrix.volumes.length > 0 ? matrix.massFactor() : matrix.rowMass(j, k) * matrix.axes[0].extent[0]);
    }

    /** Returns where the neighbours of a run of cells start, one step in a direction. */
    private int neighbour(int j, int k, int parity, int axis, int direction) {
        return shape.row(
                        axis == 1 ? matrix.axes[1].wrapped(j + direction) : j,
                        axis == 2 ? matrix.axes[2].wrapped(k + direction) : k)
                + shape.inRow(axis == 0 ? parity + direction : parity);
    }
}
