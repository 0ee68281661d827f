package org.crossdiff.internal.sparse;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The incomplete {@link Factors} of each tile of a matrix. On a line of cells in one tile they are exact. Tiles that touch
 * take turns, so that each sees the others' newest values.
 */
final class IncompleteLu {
    private final BlockMatrix source;
    private final Factors factors;
    private final Tiles tiles;
    private final int[] turn;
    private final Groups turns;

    /** By tile, the first and the end of a run of cells whose neighbours are all final once the tile has had its turn. */
    private final int[] settled;

    IncompleteLu(BlockMatrix source, Pattern filled, Tiles tiles) {
        this.source = source;
        this.tiles = tiles;
        factors = new Factors(source, filled, tiles);
        int[][] contacts = new int[tiles.count()][];
        tiles.forEachTile((tile, worker) -> contacts[tile] = findContacts(tile));
        turn = new int[tiles.count()];
        for (int tile = 0; tile < turn.length; tile++) {
            boolean[] taken = new boolean[tile + 1];
            for (int earlier = 0; earlier < tile; earlier++) {
                taken[turn[earlier]] |= contacts[tile][earlier] >= 0;
            }
            while (taken[turn[tile]]) {
                turn[tile]++;
            }
        }
        turns = new Groups(turn, Arrays.stream(turn).max().orElse(0) + 1);
        settled = new int[2 * tiles.count()];
        tiles.forEachTile((tile, worker) -> findSettled(tile, contacts[tile]));
    }

    private void findSettled(int tile, int[] contacts) {
        int first = tiles.first(tile);
        int end = tiles.first(tile + 1);
        for (int other = 0; other < contacts.length; other++) {
            if (turn[other] > turn[tile] && contacts[other] >= 0) {
                first = other < tile ? Math.max(first, contacts[other] + 1) : first;
                end = other > tile ? Math.min(end, contacts[other]) : end;
            }
        }
        settled[2 * tile] = first;
        settled[2 * tile + 1] = Math.max(first, end);
    }

    /** Returns for each earlier tile the last of this one's cells to touch it, and for each later tile the first; or -1. */
    private int[] findContacts(int tile) {
        int[] contacts = new int[tiles.count()];
        Arrays.fill(contacts, -1);
        Pattern pattern = source.pattern;
        int first = tiles.first(tile);
        int end = tiles.first(tile + 1);
        for (int cell = first; cell < end; cell++) {
            for (int slot = pattern.rowStart[cell]; pattern.column[slot] < first; slot++) {
                contacts[tiles.tileOf(pattern.column[slot])] = cell;
            }
            for (int slot = pattern.rowStart[cell + 1] - 1; pattern.column[slot] >= end; slot--) {
                int other = tiles.tileOf(pattern.column[slot]);
                contacts[other] = contacts[other] < 0 ? cell : contacts[other];
            }
        }
        return contacts;
    }

    void factor() {
        tiles.forEach((first, end) -> source.loops.factor(source, factors, first, end));
    }

    /**
     * Moves x towards the solution.
     *
     * @param step scratch space
     * @param product if not null, it gets the matrix times the new x, most of it while the rows are in the cache
     */
    void improve(double[] rightSide, double[] x, double[] step, double @Nullable [] product) {
        for (int group = 0; group < turns.count(); group++) {
            tiles.forEachIn(turns, group, (tile, worker) -> {
                source.loops.smooth(source, factors, rightSide, x, step, tiles.first(tile), tiles.first(tile + 1));
                if (product != null) {
                    source.loops.multiply(source, x, product, settled[2 * tile], settled[2 * tile + 1]);
                }
            });
        }
        if (product != null && turns.count() > 1) {
            tiles.forEachTile((tile, worker) -> {
                source.loops.multiply(source, x, product, tiles.first(tile), settled[2 * tile]);
                source.loops.multiply(source, x, product, settled[2 * tile + 1], tiles.first(tile + 1));
            });
        }
    }
}
