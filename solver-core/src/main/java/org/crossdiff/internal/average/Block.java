package org.crossdiff.internal.average;

import org.crossdiff.mesh.Grid;

/** The cells of a grid from index {@code from} up to {@code to} on each of three axes. */
final class Block {
    private final int[] from;
    private final int[] to;

    Block(int[] from, int[] to) {
        this.from = from;
        this.to = to;
    }

    int from(int axis) {
        return from[axis];
    }

    int size(int axis) {
        return to[axis] - from[axis];
    }

    /** Returns the number of cells when only the given axes are counted. */
    int cells(int axes) {
        int cells = 1;
        for (int axis = 0; axis < 3; axis++) {
            cells *= Chart.has(axes, axis) ? size(axis) : 1;
        }
        return cells;
    }

    int rows() {
        return size(1) * size(2);
    }

    /** Returns the grid's index of a row along y or z; rows are numbered with y fastest. */
    int index(int row, int axis) {
        return from[axis] + (axis == 1 ? row % size(1) : row / size(1));
    }

    /** Returns the grid's number for the first cell. */
    long firstCell(Grid grid) {
        return from[0] + grid.cells(0) * (from[1] + (long) grid.cells(1) * from[2]);
    }

    Interval[] box(Grid grid) {
        Interval[] box = {Interval.ZERO, Interval.ZERO, Interval.ZERO};
        for (int axis = 0; axis < grid.dimension(); axis++) {
            box[axis] = new Interval(grid.node(axis, from[axis]), grid.node(axis, to[axis]));
        }
        return box;
    }

    /** Returns the lower or upper half along the longest of the given axes. */
    Block half(int axes, boolean upper) {
        int longest = Integer.numberOfTrailingZeros(axes);
        for (int axis = longest + 1; axis < 3; axis++) {
            if (Chart.has(axes, axis) && size(axis) > size(longest)) {
                longest = axis;
            }
        }
        int[] moved = (upper ? from : to).clone();
        moved[longest] = from[longest] + size(longest) / 2;
        return upper ? new Block(moved, to) : new Block(from, moved);
    }
}
