package org.crossdiff.internal.linear.grid;

import static org.crossdiff.internal.lanes.Aligned.STEP;

import org.crossdiff.internal.lanes.Aligned;

/**
 * Moves one row between two levels. Plain pairs and unmerged rows are done in lanes; the rows of a graded axis take an
 * index loop on the way.
 */
final class RowTransfer {
    private final AxisMap map;
    private final GridShape fine;
    private final GridShape coarse;
    private final boolean identity;
    private final boolean pairs;
    private final float[] own;
    private final float[] other;

    RowTransfer(AxisMap map, GridShape fine, GridShape coarse) {
        this.map = map;
        this.fine = fine;
        this.coarse = coarse;
        identity = map.isIdentity();
        pairs = map.isPlainPairs();
        own = Aligned.floats(fine.rowLength());
        other = Aligned.floats(fine.rowLength());
        for (int i = 0; i < fine.count(0); i++) {
            Aligned.set(own, fine.inRow(i), map.own[i]);
            Aligned.set(other, fine.inRow(i), map.other[i]);
        }
    }

    /** Writes the sums over each coarse cell of a fine row, whose padding it clears. */
    void sumCells(float[] row, float[] out, int outAt, RowScratch scratch) {
        fine.clearPadding(row, 0);
        if (identity) {
            Aligned.copy(out, outAt, row, 0, fine.rowLength());
            return;
        }
        if (pairs) {
            scratch.rowSum.plus(row, 0).plus(row, fine.inRow(1)).into(scratch.inOrder, 0, fine.run(0));
        } else {
            sumInOrder(row, scratch.inOrder);
        }
        deal(scratch, coarse.count(0), out, outAt);
    }

    /** Writes the values of a fine row of faces at those faces that the coarse level keeps. */
    void pickFaces(float[] row, float[] out, RowScratch scratch) {
        int last = coarse.count(0);
        if (identity) {
            Aligned.copy(out, 0, row, 0, fine.rowLength());
            return;
        }
        if (pairs) {
            Aligned.copy(scratch.inOrder, 0, row, 0, last);
        }
        for (int face = pairs ? last : 0; face <= last; face++) {
            Aligned.set(scratch.inOrder, face, Aligned.get(row, fine.inRow(map.first[face])));
        }
        deal(scratch, last + 1, out, 0);
    }

    /** Adds the linear interpolant of a coarse row to a fine one. */
    void interpolate(float[] row, float[] x, int at, RowScratch scratch) {
        if (identity) {
            scratch.rowSum.plus(x, at).plus(own, 0, row, 0).into(x, at, fine.rowLength());
            return;
        }
        float[] inOrder = scratch.inOrder;
        int count = coarse.count(0);
        scratch.shuffles.zip(inOrder, STEP, row, 0, coarse.inRow(1), coarse.run(0));
        if (!pairs) {
            interpolateByIndex(inOrder, x, at);
            return;
        }
        Aligned.set(inOrder, STEP - 1, Aligned.get(inOrder, STEP + count - 1));
        Aligned.fill(inOrder, STEP + count, STEP + 1, Aligned.get(inOrder, STEP));
        for (int parity = 0; parity < 2; parity++) {
            int inRow = fine.inRow(parity);
            scratch.rowSum
                    .plus(x, at + inRow)
                    .plus(own, inRow, inOrder, STEP)
                    .plus(other, inRow, inOrder, STEP + 2 * parity - 1)
                    .into(x, at + inRow, fine.run(parity));
        }
    }

    private void sumInOrder(float[] row, float[] inOrder) {
        int[] first = map.first;
        for (int cell = 0; cell < coarse.count(0); cell++) {
            int i = first[cell];
            float second = first[cell + 1] - i == 2 ? Aligned.get(row, fine.inRow(i + 1)) : 0;
            Aligned.set(inOrder, cell, Aligned.get(row, fine.inRow(i)) + second);
        }
    }

    private void interpolateByIndex(float[] inOrder, float[] x, int at) {
        for (int i = 0; i < fine.count(0); i++) {
            float value = map.own[i] * Aligned.get(inOrder, STEP + map.parent[i])
                    + map.other[i] * Aligned.get(inOrder, STEP + map.neighbour[i]);
            Aligned.add(x, at + fine.inRow(i), value);
        }
    }

    private void deal(RowScratch scratch, int count, float[] out, int outAt) {
        float[] inOrder = scratch.inOrder;
        Aligned.fill(inOrder, count, coarse.rowLength() - count, 0);
        scratch.shuffles.unzip(out, outAt, outAt + coarse.inRow(1), inOrder, coarse.rowLength() / 2);
    }
}
