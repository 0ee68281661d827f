package org.crossdiff.internal.sparse;

import org.crossdiff.internal.parallel.Workers;

/**
 * How thorough the incomplete factors are, from cheapest to dearest. Central differences of a strong drift are far from
 * diagonally dominant, and need fill and wide tiles.
 */
enum Smoothing {
    PLAIN(0, Integer.MAX_VALUE),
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
        return rounds == 0
                ? 0
                : Math.min(8.0 * rounds * blocks, Math.max(2 * blocks, rounds * 8e6 / (blockSize * blockSize)));
    }

    IncompleteLu smoother(BlockMatrix matrix, Workers workers) {
        Pattern pattern = matrix.pattern;
        double allowed = mostBlocks(pattern.column.length, matrix.blockSize);
        for (int round = 0; round < rounds; round++) {
            Pattern filled = pattern.filled();
            if (filled.column.length > allowed) {
                break;
            }
            pattern = filled;
        }
        int tiles = Math.min(mostTiles, Tiles.countFor(matrix.cells()));
        return new IncompleteLu(matrix, pattern, new Tiles(matrix.cells(), tiles, workers));
    }
}
