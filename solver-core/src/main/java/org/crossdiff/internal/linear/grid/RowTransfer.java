package org.crossdiff.internal.linear.grid;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Shuffles;

/**
 * Moves one row between two levels, through the {@linkplain RowScratch#sum sums} of a thread. Where cells merge in plain
 * pairs, a sum takes in both parities of a fine row, and so has the coarse cells in order. Elsewhere it is laid out like
 * a fine row, and on a graded axis takes an index loop on the way.
 */
final class RowTransfer {
    /** {@link AxisMap#same} and its opposite, at the fine faces that the coarse level keeps. */
    final float[] same;

    final float[] opposite;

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
        pairs = !identity && map.isPlainPairs();
        own = Aligned.floats(fine.rowLength());
        other = Aligned.floats(fine.rowLength());
        for (int i = 0; i < fine.count(0); i++) {
            Aligned.set(own, fine.inRow(i), map.own[i]);
            Aligned.set(other, fine.inRow(i), map.other[i]);
        }
        same = Aligned.floats(fine.rowLength());
        opposite = Aligned.floats(fine.rowLength());
        for (int face = 0; face <= coarse.count(0); face++) {
            Aligned.set(same, fine.inRow(map.first[face]), map.same(face));
            Aligned.set(opposite, fine.inRow(map.first[face]), map.opposite(face));
        }
    }

    /** Returns how many runs of a fine row of cells are added in a sum. */
    int folds() {
        return pairs ? 2 : 1;
    }

    int placeInSum(int parity) {
        return pairs ? 0 : fine.inRow(parity);
    }

    int cellsInSum() {
        return pairs ? fine.run(0) : fine.rowLength();
    }

    /** The last face of an odd row is the only odd one that pairs keep. */
    int facesInSum() {
        return pairs && fine.count(0) % 2 == 0 ? fine.faceRun(0) : fine.rowLength();
    }

    /** Writes one of the sums as a coarse row of cells. */
    void storeCells(int index, float[] out, int outAt, RowScratch scratch) {
        float[] row = scratch.rows[index];
        if (identity) {
            for (int parity = 0; parity < 2; parity++) {
                int place = fine.inRow(parity);
                Aligned.copy(out, outAt + place, row, scratch.sum + place, fine.run(parity));
            }
        } else if (pairs) {
            deal(row, scratch.sum, coarse.count(0), out, outAt, scratch.shuffles);
        } else {
            sumInOrder(row, scratch);
            deal(row, scratch.inOrder, coarse.count(0), out, outAt, scratch.shuffles);
        }
    }

    /** Writes one of the sums as a coarse row of the faces across it. */
    void storeFaces(int index, float[] out, int outAt, RowScratch scratch) {
        float[] row = scratch.rows[index];
        if (identity) {
            Aligned.copy(out, outAt, row, scratch.sum, fine.rowLength());
            return;
        }
        int last = coarse.count(0);
        int inOrder = pairs ? scratch.sum : scratch.inOrder;
        for (int face = pairs ? last : 0; face <= last; face++) {
            Aligned.set(row, inOrder + face, Aligned.get(row, scratch.sum + fine.inRow(map.first[face])));
        }
        deal(row, inOrder, last + 1, out, outAt, scratch.shuffles);
    }

    /** Adds to a fine row, or to zero, the linear interpolant of the coarse row that the sums hold. */
    void interpolate(float[][] x, int at, boolean fromZero, RowScratch scratch) {
        if (!identity) {
            for (int i = 0; i < x.length; i++) {
                putInOrder(scratch.rows[i], scratch);
            }
        }
        if (!identity && !pairs) {
            for (int i = 0; i < x.length; i++) {
                Aligned.fill(x[i], at, fromZero ? fine.rowLength() : 0, 0);
                interpolateByIndex(scratch.rows[i], scratch.inOrder, x[i], at);
            }
            return;
        }
        for (int parity = 0; parity < 2; parity++) {
            int inRow = fine.inRow(parity);
            int parents = identity ? scratch.sum + inRow : scratch.inOrder;
            Call call = scratch.blendCells.with(own, inRow).with(other, inRow);
            call.with(scratch.rows, parents).with(scratch.rows, identity ? parents : parents + 2 * parity - 1);
            call.with(fromZero ? scratch.rows : x, fromZero ? 0 : at + inRow);
            call.with(x, at + inRow).run(fine.run(parity));
        }
    }

    /** The ends hold the neighbours across a periodic seam. Beyond them the weights are zero, but the values must be finite. */
    private void putInOrder(float[] row, RowScratch scratch) {
        int first = scratch.inOrder;
        int count = coarse.count(0);
        scratch.shuffles.zip(row, first, row, scratch.sum, scratch.sum + coarse.inRow(1), coarse.run(0));
        Aligned.set(row, first - 1, Aligned.get(row, first + count - 1));
        Aligned.set(row, first + 2 * coarse.run(0), 0);
        Aligned.set(row, first + count, Aligned.get(row, first));
    }

    private void sumInOrder(float[] row, RowScratch scratch) {
        int[] first = map.first;
        for (int cell = 0; cell < coarse.count(0); cell++) {
            int i = first[cell];
            float second = first[cell + 1] - i == 2 ? Aligned.get(row, scratch.sum + fine.inRow(i + 1)) : 0;
            Aligned.set(row, scratch.inOrder + cell, Aligned.get(row, scratch.sum + fine.inRow(i)) + second);
        }
    }

    private void interpolateByIndex(float[] row, int inOrder, float[] x, int at) {
        for (int i = 0; i < fine.count(0); i++) {
            float value = map.own[i] * Aligned.get(row, inOrder + map.parent[i])
                    + map.other[i] * Aligned.get(row, inOrder + map.neighbour[i]);
            Aligned.add(x, at + fine.inRow(i), value);
        }
    }

    private void deal(float[] row, int inOrder, int count, float[] out, int outAt, Shuffles shuffles) {
        int run = Aligned.padded((count + 1) / 2);
        if (count < 2 * run) {
            Aligned.fill(row, inOrder + count, 2 * run - count, 0);
        }
        shuffles.unzip(out, outAt, outAt + coarse.inRow(1), row, inOrder, run);
    }
}
