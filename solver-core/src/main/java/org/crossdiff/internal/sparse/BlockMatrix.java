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
    final BlockLoops loops;

    /** The block with which the values begin. */
    int firstBlock;

    /** Faces whose {@code to} is not below {@code cells} get no blocks. Faces that join the same pair share theirs. */
    public BlockMatrix(int cells, int[] from, int[] to, int blockSize) {
        this(new Pattern(cells, from, to), blockSize);
    }

    BlockMatrix(Pattern pattern, int blockSize) {
        this(pattern, blockSize, pattern.column.length);
    }

    private BlockMatrix(Pattern pattern, int blockSize, int blocks) {
        this.pattern = pattern;
        this.blockSize = blockSize;
        loops = LoopCopies.forSize(blockSize);
        this.values = new double[Math.multiplyExact(blocks, blockSize * blockSize)];
    }

    /** Returns a matrix of the same pattern that holds the rows of only one tile at a time, and so stays in the cache. */
    public BlockMatrix window(int size, Tiles tiles) {
        int most = 0;
        for (int tile = 0; tile < tiles.count(); tile++) {
            most = Math.max(most, pattern.rowStart[tiles.first(tile + 1)] - pattern.rowStart[tiles.first(tile)]);
        }
        return new BlockMatrix(pattern, size, most + 1);
    }

    /** Has a {@link #window} hold the rows from this cell on. */
    public void moveTo(int first) {
        firstBlock = pattern.rowStart[first];
    }

    /** Where a block of a {@link #window} starts that belongs to no row. */
    public int spareOffset() {
        return values.length - blockSize * blockSize;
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
        return (pattern.slot(rowCell, columnCell) - firstBlock) * blockSize * blockSize;
    }

    public int diagonalOffset(int cell) {
        return (pattern.diagonal[cell] - firstBlock) * blockSize * blockSize;
    }

    /** Where the blocks of a cell's equations start. They end where those of the next cell start. */
    public int rowOffset(int cell) {
        return (pattern.rowStart[cell] - firstBlock) * blockSize * blockSize;
    }

    /** Returns, block after block, the sum of the weights of the faces that join its two cells. */
    public double[] sumByBlock(int[] from, int[] to, double[] weight) {
        return pattern.sumBySlot(from, to, weight);
    }

    /** Adds to one entry of a block. Threads may add to different blocks at once. */
    public void add(int rowCell, int columnCell, int row, int column, double value) {
        values[offset(rowCell, columnCell) + row * blockSize + column] += value;
    }
}
