package org.crossdiff.internal.sparse;

import java.util.Arrays;

/**
 * A square matrix of dense blocks in compressed rows: one block for each cell, and two for each pair of cells that a
 * face joins. Blocks are row-major in {@link #values}; vectors hold {@code blockSize} consecutive entries for a cell.
 */
public final class BlockMatrix {
    final Pattern pattern;
    final int blockSize;
    final double[] values;

    /** Faces whose {@code to} is not below {@code cells} get no blocks. Faces that join the same pair share theirs. */
    public BlockMatrix(int cells, int[] from, int[] to, int blockSize) {
        this(new Pattern(cells, from, to), blockSize);
    }

    BlockMatrix(Pattern pattern, int blockSize) {
        this.pattern = pattern;
        this.blockSize = blockSize;
        this.values = new double[Math.multiplyExact(pattern.column.length, blockSize * blockSize)];
    }

    public static long bytesNeeded(long cells, long faces, int blockSize) {
        return (cells + 2 * faces) * (8L * blockSize * blockSize + 4) + 8 * cells;
    }

    public int cells() {
        return pattern.cells;
    }

    public int blockSize() {
        return blockSize;
    }

    /** The live storage, for adding to blocks at the offsets that {@link #offset} gives. */
    public double[] values() {
        return values;
    }

    public void clear() {
        Arrays.fill(values, 0);
    }

    /** Where the block of a cell's equations and a cell's unknowns starts; they must be the same or neighbours. */
    public int offset(int rowCell, int columnCell) {
        return pattern.slot(rowCell, columnCell) * blockSize * blockSize;
    }

    /** Where the blocks of a cell's equations start. They end where those of the next cell start. */
    public int rowOffset(int cell) {
        return pattern.rowStart[cell] * blockSize * blockSize;
    }

    /** Returns, block after block, the sum of the weights of the faces that join its two cells. */
    public double[] sumByBlock(int[] from, int[] to, double[] weight) {
        return pattern.sumBySlot(from, to, weight);
    }

    /** Adds to one entry of a block. Threads may add to different blocks at once. */
    public void add(int rowCell, int columnCell, int row, int column, double value) {
        values[offset(rowCell, columnCell) + row * blockSize + column] += value;
    }

    /** Sets the given cells' rows of {@code y} to those of A x. */
    void multiply(double[] x, double[] y, int first, int end) {
        Arrays.fill(y, first * blockSize, end * blockSize, 0);
        residual(y, x, y, first, end);
        for (int row = first * blockSize; row < end * blockSize; row++) {
            y[row] = -y[row];
        }
    }

    /** Sets the given cells' rows of {@code into}, which may be {@code b}, to those of b - A x. */
    void residual(double[] b, double[] x, double[] into, int first, int end) {
        System.arraycopy(b, first * blockSize, into, first * blockSize, (end - first) * blockSize);
        for (int cell = first; cell < end; cell++) {
            subtractProducts(pattern.rowStart[cell], pattern.rowStart[cell + 1], x, into, cell * blockSize);
        }
    }

    /** Subtracts from a short vector the products of some blocks of one row with their parts of {@code x}. */
    void subtractProducts(int firstSlot, int endSlot, double[] x, double[] y, int yAt) {
        if (blockSize == 2) {
            subtractProductsOfTwo(firstSlot, endSlot, x, y, yAt);
            return;
        }
        if (blockSize == 3) {
            subtractProductsOfThree(firstSlot, endSlot, x, y, yAt);
            return;
        }
        for (int slot = firstSlot; slot < endSlot; slot++) {
            SmallMatrix.subtractProduct(
                    blockSize, values, slot * blockSize * blockSize, x, pattern.column[slot] * blockSize, y, yAt);
        }
    }

    private void subtractProductsOfTwo(int firstSlot, int endSlot, double[] x, double[] y, int yAt) {
        double first = y[yAt];
        double second = y[yAt + 1];
        for (int slot = firstSlot; slot != endSlot; slot++) {
            int xAt = 2 * pattern.column[slot];
            first -= SmallMatrix.dot2(values, 4 * slot, x, xAt);
            second -= SmallMatrix.dot2(values, 4 * slot + 2, x, xAt);
        }
        y[yAt] = first;
        y[yAt + 1] = second;
    }

    private void subtractProductsOfThree(int firstSlot, int endSlot, double[] x, double[] y, int yAt) {
        double first = y[yAt];
        double second = y[yAt + 1];
        double third = y[yAt + 2];
        for (int slot = firstSlot; slot < endSlot; slot++) {
            int xAt = 3 * pattern.column[slot];
            first -= SmallMatrix.dot3(values, 9 * slot, x, xAt);
            second -= SmallMatrix.dot3(values, 9 * slot + 3, x, xAt);
            third -= SmallMatrix.dot3(values, 9 * slot + 6, x, xAt);
        }
        y[yAt] = first;
        y[yAt + 1] = second;
        y[yAt + 2] = third;
    }
}
