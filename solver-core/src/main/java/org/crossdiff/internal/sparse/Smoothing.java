package org.crossdiff.internal.sparse;

import org.crossdiff.internal.parallel.Workers;

/**
 * How thorough the incomplete factors are, from cheapest to dearest. Central differences of a strong drift are far from
 * diagonally dominant, and need fill and wide tiles.
 */
enum Smoothing {
    FILLED(1, Integer.MAX_VALUE),
    DENSE(3, 4),
    DENSEST(5, 1);

    private final int rounds;
    private final int mostTiles;

    Smoothing(int rounds, int mostTiles) {
        this.rounds = rounds;
        this.mostTiles = mostTiles;
    }

    /** The most blocks that the factors may hold: so many times the matrix's, and a few more for a small matrix. */
    double mostBlocks(double blocks, int blockSize) {
        return Math.min(8.0 * rounds * blocks, Math.max(2 * blocks, rounds * 8e6 / (blockSize * blockSize)));
    }

    IncompleteLu smoother(BlockMatrix matrix, Workers workers) {
        int count = matrix.pattern.isLine() ? 1 : Math.min(mostTiles, Tiles.countFor(matrix.cells()));
        Tiles tiles = new Tiles(matrix.cells(), count, workers);
        Pattern pattern = matrix.pattern.within(tiles, false);
        double allowed = mostBlocks(matrix.pattern.column.length, matrix.blockSize);
        for (int round = 0; round < rounds; round++) {
            Pattern filled = pattern.within(tiles, true);
            if (filled.column.length > allowed) {
                break;
            }
            pattern = filled;
        }
        return new IncompleteLu(matrix, pattern, tiles);
    }
}
