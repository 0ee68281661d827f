package org.crossdiff.internal.average;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Grid;

/** The means of a share's own cells. It takes rows of the whole grid, and keeps what this rank owns of them. */
final class OwnRows {
    private final Share share;
    private final Grid window;
    private final double[] into;

    OwnRows(Share share, double[] into) {
        this.share = share;
        window = (Grid) share.mesh;
        this.into = into;
    }

    /** Returns whether this rank owns any of a block's cells. */
    boolean touches(Block block) {
        int axis = share.axis;
        return block.from(axis) < share.end(axis) && block.from(axis) + block.size(axis) > share.first(axis);
    }

    /** Returns whether it owns the first. */
    boolean leads(Block block) {
        return touches(block) && block.from(share.axis) >= share.first(share.axis);
    }

    void put(Block block, int row, double[] values) {
        int from = Math.max(block.from(0), share.first(0));
        int start = start(block, row, from);
        if (start >= 0) {
            System.arraycopy(values, from - block.from(0), into, start, end(block) - from);
        }
    }

    void fill(Block block, double value) {
        int from = Math.max(block.from(0), share.first(0));
        for (int row = 0; row < block.rows(); row++) {
            int start = start(block, row, from);
            if (start >= 0) {
                Arrays.fill(into, start, start + end(block) - from, value);
            }
        }
    }

    DoubleStream means() {
        return share.ownCells().mapToDouble(cell -> into[cell]);
    }

    private int end(Block block) {
        return Math.min(block.from(0) + block.size(0), share.end(0));
    }

    /** Returns the window's cell at an index of a row, or -1 if it is not owned. */
    private int start(Block block, int row, int i) {
        int j = block.index(row, 1);
        int k = block.index(row, 2);
        boolean owned =
                i < end(block) && j >= share.first(1) && j < share.end(1) && k >= share.first(2) && k < share.end(2);
        return owned
                ? share.local(0, i) + window.cells(0) * (share.local(1, j) + window.cells(1) * share.local(2, k))
                : -1;
    }
}
