package org.crossdiff.internal.linear.grid;

import org.crossdiff.internal.lanes.Aligned;

/** Copies a grid's cells to the ghosts that stand for them, across a periodic seam or on another rank. */
public final class Halo {
    private final GridShape shape;
    private final SlabMove slabs;

    public Halo(GridShape shape) {
        this.shape = shape;
        slabs = SlabMove.toGhosts(shape);
    }

    /** Fills all such ghosts of some fields. */
    public void fill(double[][] fields) {
        for (double[] field : fields) {
            wrapWithinSlabs(field);
        }
        slabs.apply(fields);
    }

    /** Fills the ghost slabs of a divided level. An undivided one reads across its seams directly. */
    void exchange(float[][] fields) {
        if (shape.isDivided()) {
            slabs.apply(fields);
        }
    }

    private void wrapWithinSlabs(double[] field) {
        if (shape.isPeriodic(0)) {
            int count = shape.count(0);
            for (int k = shape.first(2); k < shape.end(2); k++) {
                for (int j = shape.first(1); j < shape.end(1); j++) {
                    int row = shape.row(j, k);
                    Aligned.set(field, row + shape.inRow(-1), Aligned.get(field, row + shape.inRow(count - 1)));
                    Aligned.set(field, row + shape.inRow(count), Aligned.get(field, row));
                }
            }
        }
        if (shape.dimension() == 3 && shape.isPeriodic(1)) {
            int count = shape.count(1);
            for (int k = shape.first(2); k < shape.end(2); k++) {
                Aligned.copy(field, shape.row(-1, k), field, shape.row(count - 1, k), shape.rowLength());
                Aligned.copy(field, shape.row(count, k), field, shape.row(0, k), shape.rowLength());
            }
        }
    }
}
