package org.crossdiff.internal.linear.grid;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.BlockOps;
import org.crossdiff.internal.lanes.FloatOps;

/** One level's matrix with its diagonal, and the stencil operations on one row. */
final class GridLevel {
    final GridMatrix matrix;
    final GridShape shape;
    final Halo halo;

    private final BlockOps blocks;
    private final float[][] inverse;

    /** Times {@link #rowMass}, the cells' mass terms: one row for all, unless the matrix has a field of volumes. */
    private final float[] masses;

    GridLevel(GridMatrix matrix, BlockOps blocks) {
        this.matrix = matrix;
        this.shape = matrix.shape;
        this.blocks = blocks;
        halo = new Halo(shape);
        inverse = matrix.blocks();
        masses = matrix.volumes.length > 0 ? matrix.volumes[0] : relativeExtents();
    }

    /** Sums and inverts a row's diagonal blocks. The inverse is zero off the cells, which keeps x zero there. */
    void factorRow(int j, int k, float anchor, RowScratch scratch) {
        FloatOps ops = blocks.floats();
        int size = matrix.blockSize;
        int row = shape.row(j, k);
        int massRow = massRow(j, k);
        float mass = rowMass(j, k) + anchor / Aligned.get(masses, massRow);
        for (int entry = 0; entry < size * size; entry++) {
            float[] out = inverse[entry];
            for (int parity = 0; parity < 2; parity++) {
                int at = row + shape.inRow(parity);
                int count = shape.run(parity);
                float weight = entry % (size + 1) == 0 ? mass : 0;
                ops.combine(
                        out,
                        at,
                        weight,
                        masses,
                        massRow + at - row,
                        1,
                        matrix.local.length > 0 ? matrix.local[entry] : scratch.zero,
                        matrix.local.length > 0 ? at : 0,
                        count);
                for (int axis = 0; axis < shape.dimension(); axis++) {
                    int above = at + shape.toNext(axis, parity);
                    ops.addBoth(out, at, matrix.byTo[axis][entry], at, matrix.byFrom[axis][entry], above, count);
                }
            }
        }
        blocks.invert(inverse, row, shape.rowLength());
        for (float[] entry : inverse) {
            shape.clearPadding(entry, row);
        }
    }

    /** Relaxes the cells of one colour in a row. */
    void relax(int j, int k, int colour, float weight, float[][] rhs, float[][] x, RowScratch scratch) {
        int parity = (colour + j + k) & 1;
        int at = shape.row(j, k) + shape.inRow(parity);
        for (int axis = 0; axis < shape.dimension(); axis++) {
            blocks.addProducts(
                    scratch.balance,
                    axis == 0 ? rhs : scratch.balance,
                    axis == 0 ? at : 0,
                    matrix.byFrom[axis],
                    at,
                    x,
                    neighbour(j, k, parity, axis, -1),
                    matrix.byTo[axis],
                    at + shape.toNext(axis, parity),
                    x,
                    neighbour(j, k, parity, axis, 1),
                    shape.run(parity));
        }
        blocks.product(x, at, 1 - weight, weight, inverse, at, scratch.balance, 0, shape.run(parity));
        wrapRow(j, k, x);
    }

    /**
     * Leaves base - A x for the cells of one parity in {@code scratch.balance}. It sums the faces' flows, since a
     * diagonal in single precision would lose the mass term and the weak axes of stretched cells.
     */
    void residual(int j, int k, int parity, float[][] base, int baseAt, float[][] x, RowScratch scratch) {
        int at = shape.row(j, k) + shape.inRow(parity);
        int count = shape.run(parity);
        float[][] out = scratch.balance;
        for (int i = 0; i < x.length; i++) {
            blocks.floats()
                    .multiplyAdd(
                            out[i],
                            0,
                            -rowMass(j, k),
                            masses,
                            massRow(j, k) + shape.inRow(parity),
                            x[i],
                            at,
                            base[i],
                            baseAt,
                            count);
        }
        if (matrix.local.length > 0) {
            blocks.product(out, 0, 1, -1, matrix.local, at, x, at, count);
        }
        for (int axis = 0; axis < shape.dimension(); axis++) {
            int above = at + shape.toNext(axis, parity);
            int lower = neighbour(j, k, parity, axis, -1);
            int upper = neighbour(j, k, parity, axis, 1);
            for (int entry = 0; entry < inverse.length; entry++) {
                float[] sum = out[entry / x.length];
                blocks.floats()
                        .addInflow(
                                sum,
                                sum,
                                0,
                                matrix.byFrom[axis][entry],
                                matrix.byTo[axis][entry],
                                at,
                                above,
                                x[entry % x.length],
                                lower,
                                at,
                                upper,
                                count);
            }
        }
    }

    /** Notes how far a Jacobi step would move the cells at {@code at} for this residual. */
    void measure(int at, int count, float[][] residual, int residualAt, RowScratch scratch) {
        scratch.roughness = Math.max(
                scratch.roughness, blocks.largestOfProduct(inverse, at, residual, residualAt, scratch.work, count));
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
