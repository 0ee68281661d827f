package org.crossdiff.internal.sparse;

import java.util.Arrays;

/**
 * A numbering of the cells that keeps neighbours close: the given one, or breadth first from a far end of each part
 * (Cuthill and McKee, 1969) where that is narrower.
 *
 * @param position each cell's new number
 * @param width the largest distance between neighbours
 */
record BandOrdering(int[] position, int width) {
    static BandOrdering of(Pattern pattern) {
        int[] identity = new int[pattern.cells];
        Arrays.setAll(identity, cell -> cell);
        BandOrdering given = measured(pattern, identity);
        if (given.width <= 1) {
            return given;
        }
        BandOrdering searched = measured(pattern, breadthFirst(pattern));
        return searched.width < given.width ? searched : given;
    }

    private static BandOrdering measured(Pattern pattern, int[] position) {
        int width = 0;
        for (int cell = 0; cell < pattern.cells; cell++) {
            for (int slot = pattern.rowStart[cell]; slot < pattern.rowStart[cell + 1]; slot++) {
                width = Math.max(width, position[cell] - position[pattern.column[slot]]);
            }
        }
        return new BandOrdering(position, width);
    }

    private static int[] breadthFirst(Pattern pattern) {
        int[] position = new int[pattern.cells];
        int[] queue = new int[pattern.cells];
        Arrays.fill(position, -1);
        int numbered = 0;
        for (int cell = 0; cell < pattern.cells; cell++) {
            if (position[cell] < 0) {
                int end = search(pattern, cell, numbered, queue, position);
                for (int at = numbered; at < end; at++) {
                    position[queue[at]] = -1;
                }
                numbered = search(pattern, queue[end - 1], numbered, queue, position);
            }
        }
        return position;
    }

    /** Numbers the part that holds the root from {@code first} on, and returns the next free number. */
    private static int search(Pattern pattern, int root, int first, int[] queue, int[] position) {
        int end = first;
        position[root] = end;
        queue[end++] = root;
        for (int at = first; at < end; at++) {
            for (int slot = pattern.rowStart[queue[at]]; slot < pattern.rowStart[queue[at] + 1]; slot++) {
                int neighbour = pattern.column[slot];
                if (position[neighbour] < 0) {
                    position[neighbour] = end;
                    queue[end++] = neighbour;
                }
            }
        }
        return end;
    }
}
