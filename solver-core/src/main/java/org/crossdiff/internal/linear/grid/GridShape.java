package org.crossdiff.internal.linear.grid;

import org.crossdiff.internal.lanes.Aligned;

/**
 * Where a grid's cells lie in a field. A row holds its even cells and then its odd ones, so each colour of a red-black
 * sweep is a contiguous run, and so are its neighbours in every direction. Runs are padded to whole vectors. Ghost cells
 * surround the grid, and a face has the position of the cell above it.
 */
public final class GridShape {
    private final int dimension;
    private final int[] counts = {1, 1, 1};
    private final int half;
    private final int planeStride;
    private final int origin;
    private final long length;

    public GridShape(int... cells) {
        dimension = cells.length;
        System.arraycopy(cells, 0, counts, 0, dimension);
        half = Aligned.padded(counts[0] / 2 + 2);
        long plane = 2L * half * (dimension > 1 ? counts[1] + 2 : 1);
        length = plane * (dimension > 2 ? counts[2] + 2 : 1);
        planeStride = (int) plane;
        origin = (dimension > 1 ? 2 * half : 0) + (dimension > 2 ? planeStride : 0);
    }

    public int dimension() {
        return dimension;
    }

    public int count(int axis) {
        return counts[axis];
    }

    /** Returns the positions in a field, which may be more than an array can hold. */
    public long positions() {
        return length;
    }

    int cells() {
        return counts[0] * counts[1] * counts[2];
    }

    public int length() {
        return Math.toIntExact(length);
    }

    public int rowLength() {
        return 2 * half;
    }

    /** Returns the distance between neighbours along axis 1 or 2. */
    public int stride(int axis) {
        return axis == 1 ? 2 * half : planeStride;
    }

    public int row(int j, int k) {
        return origin + j * 2 * half + k * planeStride;
    }

    /** Returns the place of cell i in its row, for i from -1 to the count. */
    public int inRow(int i) {
        return (i & 1) * half + (i >> 1);
    }

    /** Returns the distance from the cells of one parity to the next ones along an axis, and so to their upper faces. */
    public int toNext(int axis, int parity) {
        return axis == 0 ? inRow(parity + 1) - inRow(parity) : stride(axis);
    }

    /** Returns the padded number of cells of one parity in a row. */
    public int run(int parity) {
        return Aligned.padded(cells(parity));
    }

    /** Returns the padded number of faces across axis 0 that have the positions of one parity. */
    public int faceRun(int parity) {
        return Aligned.padded((counts[0] + 2 - parity) / 2);
    }

    /** Zeroes the positions of a row that hold no cell. */
    public void clearPadding(float[] field, int row) {
        for (int parity = 0; parity < 2; parity++) {
            Aligned.fill(field, row + inRow(parity) + cells(parity), half - cells(parity), 0);
        }
    }

    private int cells(int parity) {
        return (counts[0] + 1 - parity) / 2;
    }

    /** Slabs are the layers across the last axis: rows in 2D and planes in 3D. Threads share a grid out by them. */
    int slabAxis() {
        return dimension == 3 ? 2 : 1;
    }

    int slabs() {
        return counts[slabAxis()];
    }

    int rowsInSlab() {
        return dimension == 3 ? counts[1] : 1;
    }

    int j(int slab, int row) {
        return dimension == 3 ? row : slab;
    }

    int k(int slab) {
        return dimension == 3 ? slab : 0;
    }
}
