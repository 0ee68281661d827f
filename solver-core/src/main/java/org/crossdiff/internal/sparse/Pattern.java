package org.crossdiff.internal.sparse;

import java.util.Arrays;

/** Which cells are coupled: symmetric compressed rows with ascending columns, the diagonal among them. */
final class Pattern {
    final int cells;
    final int[] rowStart;
    final int[] column;
    final int[] diagonal;

    /** Leaves out pairs that join a cell to itself or to a node beyond the cells, and merges repeated ones. */
    Pattern(int cells, int[] from, int[] to) {
        this.cells = cells;
        int[] end = new int[cells + 1];
        for (int face = 0; face < from.length; face++) {
            if (to[face] < cells) {
                end[from[face] + 1]++;
                end[to[face] + 1]++;
            }
        }
        for (int cell = 0; cell < cells; cell++) {
            end[cell + 1] += end[cell] + 1;
        }
        int[] listed = new int[end[cells]];
        for (int cell = 0; cell < cells; cell++) {
            listed[end[cell]++] = cell;
        }
        for (int face = 0; face < from.length; face++) {
            if (to[face] < cells) {
                listed[end[from[face]]++] = to[face];
                listed[end[to[face]]++] = from[face];
            }
        }
        rowStart = new int[cells + 1];
        column = sortAndMerge(listed, end);
        diagonal = new int[cells];
        Arrays.setAll(diagonal, cell -> slot(cell, cell));
    }

    private int[] sortAndMerge(int[] listed, int[] end) {
        int kept = 0;
        for (int cell = 0; cell < cells; cell++) {
            int start = cell == 0 ? 0 : end[cell - 1];
            Arrays.sort(listed, start, end[cell]);
            for (int at = start; at < end[cell]; at++) {
                if (at == start || listed[at] != listed[kept - 1]) {
                    listed[kept++] = listed[at];
                }
            }
            rowStart[cell + 1] = kept;
        }
        return kept == listed.length ? listed : Arrays.copyOf(listed, kept);
    }

    int slot(int row, int wanted) {
        for (int slot = rowStart[row]; slot < rowStart[row + 1]; slot++) {
            if (column[slot] == wanted) {
                return slot;
            }
        }
        throw new IllegalArgumentException("no face joins cells " + row + " and " + wanted);
    }
}
