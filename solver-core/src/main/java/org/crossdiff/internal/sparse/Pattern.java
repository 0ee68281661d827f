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

    private Pattern(int[] rowStart) {
        cells = rowStart.length - 1;
        this.rowStart = rowStart;
        column = new int[rowStart[cells]];
        diagonal = new int[cells];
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

    /** Whether no cell has two later neighbours, so that elimination in order fills nothing in. */
    boolean isLine() {
        for (int cell = 0; cell < cells; cell++) {
            if (rowStart[cell + 1] - diagonal[cell] > 2) {
                return false;
            }
        }
        return true;
    }

    /** Adds each face's weight to both of its slots. */
    double[] sumBySlot(int[] from, int[] to, double[] weight) {
        double[] sum = new double[column.length];
        for (int face = 0; face < from.length; face++) {
            if (to[face] < cells) {
                sum[slot(from[face], to[face])] += weight[face];
                sum[slot(to[face], from[face])] += weight[face];
            }
        }
        return sum;
    }

    /** Drops the couplings between tiles. If asked, it adds those that eliminating each cell makes among its later neighbours, as they are now. */
    Pattern within(Tiles tiles, boolean filled) {
        int[] start = new int[cells + 1];
        int[][] listed = new int[tiles.count()][];
        tiles.forEachTile(
                (tile, worker) -> listed[tile] = list(tiles.first(tile), tiles.first(tile + 1), filled, start));
        for (int cell = 0; cell < cells; cell++) {
            start[cell + 1] += start[cell];
        }
        Pattern kept = new Pattern(start);
        tiles.forEachTile((tile, worker) -> kept.fill(tiles.first(tile), tiles.first(tile + 1), listed[tile]));
        return kept;
    }

    /** Returns the columns of some rows, and writes how many each has just after its place in {@code counts}. */
    private int[] list(int first, int end, boolean filled, int[] counts) {
        int[] listed = new int[0];
        int[] seenBy = new int[end - first];
        int count = 0;
        for (int cell = first; cell < end; cell++) {
            int before = count;
            for (int slot = rowStart[cell]; slot < rowStart[cell + 1]; slot++) {
                int pivot = column[slot];
                if (pivot < first || pivot >= end) {
                    continue;
                }
                int last = filled && pivot < cell ? rowStart[pivot + 1] : diagonal[pivot] + 1;
                listed = count + last - diagonal[pivot] <= listed.length
                        ? listed
                        : Arrays.copyOf(listed, 2 * (count + last - diagonal[pivot]));
                for (int later = diagonal[pivot]; later < last && column[later] < end; later++) {
                    if (seenBy[column[later] - first] != cell + 1) {
                        seenBy[column[later] - first] = cell + 1;
                        count = insert(listed, before, count, column[later]);
                    }
                }
            }
            counts[cell + 1] = count - before;
        }
        return listed;
    }

    /** Keeps a range ascending, and returns its new end. */
    private static int insert(int[] values, int first, int end, int value) {
        int at = end;
        for (; at > first && values[at - 1] > value; at--) {
            values[at] = values[at - 1];
        }
        values[at] = value;
        return end + 1;
    }

    private void fill(int first, int end, int[] columns) {
        System.arraycopy(columns, 0, column, rowStart[first], rowStart[end] - rowStart[first]);
        for (int cell = first; cell < end; cell++) {
            diagonal[cell] = slot(cell, cell);
        }
    }
}
