package org.crossdiff.internal.linear.grid;

import org.crossdiff.internal.kernel.Aligned;
import org.crossdiff.internal.kernel.BlockOps;
import org.crossdiff.internal.kernel.FloatOps;

/** One level's matrix with its diagonal, and the stencil operations on one row. */
final class GridLevel {
    final GridMatrix matrix;
    final GridShape shape;

    private final BlockOps blocks;
    private final float[][] diagonal;
    private final float[][] inverse;
    private final float[] relativeExtents;

    /** Only the finest level takes residuals; the others invert their diagonal in place. */
    GridLevel(GridMatrix matrix, BlockOps blocks, boolean finest) {
        this.matrix = matrix;
        this.shape = matrix.shape;
        this.blocks = blocks;
        inverse = matrix.blocks();
        diagonal = finest ? matrix.blocks() : inverse;
        relativeExtents = Aligned.floats(shape.rowLength());
        double[] extent = matrix.axes[0].extent;
        for (int i = 0; i < extent.length; i++) {
            Aligned.set(relativeExtents, shape.inRow(i), (float) (extent[i] / extent[0]));
        }
    }

    /** Sums and inverts a row's diagonal blocks. The inverse is zero off the cells, which keeps x zero there. */
    void factorRow(int j, int k, float anchor, RowScratch scratch) {
        FloatOps ops = blocks.floats();
        int size = matrix.blockSize;
        int row = shape.row(j, k);
        float mass = (float) (matrix.rowMass(j, k) * matrix.axes[0].extent[0]) + anchor;
        for (int entry = 0; entry < size * size; entry++) {
            float[] out = diagonal[entry];
            for (int parity = 0; parity < 2; parity++) {
                int at = row + shape.inRow(parity);
                int count = shape.run(parity);
                float weight = entry % (size + 1) == 0 ? mass : 0;
                ops.combine(out, at, weight, relativeExtents, at - row, 1, matrix.local.length > 0 ? matrix.local[entry] : scratch.zero, matrix.local.length > 0 ? at : 0, count);
                for (int axis = 0; axis < shape.dimension(); axis++) {
                    int above = axis == 0 ? row + shape.inRow(parity + 1) : at + shape.stride(axis);
                    ops.addBoth(out, at, matrix.byTo[axis][entry], at, matrix.byFrom[axis][entry], above, count);
                }
            }
            if (out != inverse[entry]) {
                Aligned.copy(inverse[entry], row, out, row, shape.rowLength());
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
        addNeighbours(j, k, parity, rhs, at, x, scratch.balance);
        blocks.product(x, at, 1 - weight, weight, inverse, at, scratch.balance, 0, shape.run(parity));
        wrapRow(j, k, x);
    }

    /** Leaves base - A x for the cells of one parity in {@code scratch.balance}. */
    void residual(int j, int k, int parity, float[][] base, int baseAt, float[][] x, RowScratch scratch) {
        int at = shape.row(j, k) + shape.inRow(parity);
        addNeighbours(j, k, parity, base, baseAt, x, scratch.balance);
        blocks.product(scratch.balance, 0, 1, -1, diagonal, at, x, at, shape.run(parity));
    }

    /** Notes how far a Jacobi step would move the cells at {@code at} for this residual. */
    void measure(int at, int count, float[][] residual, int residualAt, RowScratch scratch) {
        scratch.roughness = Math.max(scratch.roughness, blocks.largestOfProduct(inverse, at, residual, residualAt, scratch.work, count));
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

    private void addNeighbours(int j, int k, int parity, float[][] base, int baseAt, float[][] x, float[][] out) {
        int row = shape.row(j, k);
        int inRow = shape.inRow(parity);
        int at = row + inRow;
        int count = shape.run(parity);
        int east = row + shape.inRow(parity + 1);
        blocks.addProducts(out, base, baseAt, matrix.byFrom[0], at, x, row + shape.inRow(parity - 1), matrix.byTo[0], east, x, east, count);
        for (int axis = 1; axis < shape.dimension(); axis++) {
            int index = axis == 1 ? j : k;
            int stride = shape.stride(axis);
            int lower = at + (matrix.axes[axis].wrapped(index - 1) - index) * stride;
            int upper = at + (matrix.axes[axis].wrapped(index + 1) - index) * stride;
            blocks.addProducts(out, out, 0, matrix.byFrom[axis], at, x, lower, matrix.byTo[axis], at + stride, x, upper, count);
        }
    }
}
