package org.crossdiff.internal.sparse;

import java.util.Arrays;

/**
 * The factorisation (I + L) P (I + U) of each tile of a matrix, with P stored as its inverse. On a line of cells in one tile
 * it is exact. Tiles that touch take turns, so that each sees the others' newest values.
 */
final class IncompleteLu {
    private final BlockMatrix source;
    private final BlockMatrix factors;
    private final Tiles tiles;
    private final Groups turns;

    /** By block of the source, that of the factors; -1 if it joins two tiles. */
    private final int[] place;

    /** The factors get the given pattern, which holds all of the matrix's that lies within tiles, and nothing between them. */
    IncompleteLu(BlockMatrix source, Pattern pattern, Tiles tiles) {
        this.source = source;
        this.tiles = tiles;
        factors = new BlockMatrix(pattern, source.blockSize);
        place = new int[source.pattern.column.length];
        boolean[][] touches = new boolean[tiles.count()][];
        tiles.forEachTile((tile, worker) -> touches[tile] = placeBlocks(tile));
        int[] turn = new int[tiles.count()];
        for (int tile = 0; tile < turn.length; tile++) {
            boolean[] taken = new boolean[tile + 1];
            for (int earlier = 0; earlier < tile; earlier++) {
                taken[turn[earlier]] |= touches[tile][earlier];
            }
            while (taken[turn[tile]]) {
                turn[tile]++;
            }
        }
        turns = new Groups(turn, Arrays.stream(turn).max().orElse(0) + 1);
    }

    /** Returns which tiles this one touches. */
    private boolean[] placeBlocks(int tile) {
        boolean[] touches = new boolean[tiles.count()];
        Pattern pattern = source.pattern;
        for (int cell = tiles.first(tile); cell < tiles.first(tile + 1); cell++) {
            for (int slot = pattern.rowStart[cell]; slot < pattern.rowStart[cell + 1]; slot++) {
                int other = tiles.tileOf(pattern.column[slot]);
                touches[other] = true;
                place[slot] = other == tile ? factors.pattern.slot(cell, pattern.column[slot]) : -1;
            }
        }
        return touches;
    }

    void factor() {
        tiles.forEach((first, end) -> source.loops.factor(source, place, factors, first, end));
    }

    /** Moves x towards the solution, by the {@code step}. */
    void improve(double[] rightSide, double[] x, double[] step) {
        for (int turn = 0; turn < turns.count(); turn++) {
            tiles.forEachIn(
                    turns, turn, (first, end) -> source.loops.smooth(source, factors, rightSide, x, step, first, end));
        }
    }
}
