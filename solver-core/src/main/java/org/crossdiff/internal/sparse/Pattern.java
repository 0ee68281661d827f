package org.crossdiff.internal.sparse;

import java.util.Arrays;
import java.util.stream.IntStream;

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

    /** The first slot of a row whose column is at least {@code first}, which the row's own cell is. */
    int firstFrom(int row, int first) {
        int slot = rowStart[row];
        while (column[slot] < first) {
            slot++;
        }
        return slot;
    }

    /** The end of the slots of a row whose columns are below {@code end}, which the row's own cell is. */
    int endBelow(int row, int end) {
        int slot = rowStart[row + 1];
        while (column[slot - 1] >= end) {
            slot--;
        }
        return slot;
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

    /** Adds the couplings that eliminating each cell makes among its later neighbours, as they are now. */
    Pattern filled() {
        IntStream.Builder from = IntStream.builder();
        IntStream.Builder to = IntStream.builder();
        int[] seenBy = new int[cells];
        for (int cell = 0; cell < cells; cell++) {
            for (int slot = rowStart[cell]; slot <= diagonal[cell]; slot++) {
                int pivot = column[slot];
                for (int later = diagonal[pivot] + 1; later < rowStart[pivot + 1]; later++) {
                    if (column[later] > cell && seenBy[column[later]] != cell + 1) {
                        seenBy[column[later]] = cell + 1;
                        from.add(cell);
                        to.add(column[later]);
                    }
                }
            }
        }
        return new Pattern(cells, from.build().toArray(), to.build().toArray());
    }
}
