package org.crossdiff.internal.sparse;

/**
 * The blocks of (P + L)(I + U), in the order in which a solve reads them: each cell's row of L and the inverse of its P, and
 * then the rows of U, from the last cell back.
 */
final class Factors {
    final int[] start;
    final int[] column;

    /** By block, that of the matrix from which it starts; -1 for fill. */
    final int[] origin;

    final double[] values;

    /** The filled pattern holds all of the matrix's that lies within tiles, and nothing between them. */
    Factors(BlockMatrix matrix, Pattern filled, Tiles tiles) {
        start = new int[2 * filled.cells + 1];
        for (int row = 0; row < filled.cells; row++) {
            start[row + 1] = start[row] + filled.diagonal[row] + 1 - filled.rowStart[row];
        }
        for (int cell = filled.cells - 1; cell >= 0; cell--) {
            start[upperRow(cell) + 1] = start[upperRow(cell)] + filled.rowStart[cell + 1] - 1 - filled.diagonal[cell];
        }
        column = new int[filled.column.length];
        origin = new int[column.length];
        values = new double[Math.multiplyExact(column.length, matrix.blockSize * matrix.blockSize)];
        tiles.forEach((first, end) -> {
            for (int cell = first; cell < end; cell++) {
                place(cell, filled, matrix.pattern);
            }
        });
    }

    int upperRow(int cell) {
        return start.length - 2 - cell;
    }

    private void place(int cell, Pattern filled, Pattern source) {
        int given = source.rowStart[cell];
        for (int slot = filled.rowStart[cell]; slot < filled.rowStart[cell + 1]; slot++) {
            while (given + 1 < source.rowStart[cell + 1] && source.column[given] < filled.column[slot]) {
                given++;
            }
            int block = slot <= filled.diagonal[cell]
                    ? start[cell] + slot - filled.rowStart[cell]
                    : start[upperRow(cell)] + filled.rowStart[cell + 1] - 1 - slot;
            column[block] = filled.column[slot];
            origin[block] = source.column[given] == filled.column[slot] ? given : -1;
        }
    }
}
