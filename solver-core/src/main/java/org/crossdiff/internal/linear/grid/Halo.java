package org.crossdiff.internal.linear.grid;

import static org.crossdiff.internal.lanes.Aligned.DOUBLE_HEAD;
import static org.crossdiff.internal.lanes.Aligned.FLOAT_HEAD;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.parallel.Ranks;

/** Copies a grid's cells to the ghosts that stand for them, across a periodic seam or on another rank. */
public final class Halo {
    private final GridShape shape;
    private final Ranks ranks;
    private final int slab;
    private final Passage[] passages;

    /** What is sent and what is received. */
    private double[][] doubles = new double[2][0];

    private float[][] floats = new float[2][0];

    /** One way along the last axis: the neighbours, and the positions of the slab sent and of the ghosts filled. */
    private record Passage(int to, int source, int from, int ghosts) {}

    public Halo(GridShape shape) {
        this.shape = shape;
        ranks = shape.ranks();
        slab = shape.slabLength();
        int lower = neighbour(-1);
        int upper = neighbour(1);
        passages = lower == Ranks.NOBODY && upper == Ranks.NOBODY
                ? new Passage[0]
                : new Passage[] {
                    new Passage(upper, shape.length() - 2 * slab, lower, 0),
                    new Passage(lower, slab, upper, shape.length() - slab)
                };
    }

    /** Fills all such ghosts of some fields. */
    public void fill(double[][] fields) {
        for (double[] field : fields) {
            wrapWithinSlabs(field);
        }
        for (Passage passage : passages) {
            if (doubles[0].length != fields.length * slab) {
                doubles = new double[2][fields.length * slab];
            }
            for (int i = 0; i < fields.length; i++) {
                System.arraycopy(fields[i], DOUBLE_HEAD + passage.source, doubles[0], i * slab, slab);
            }
            ranks.exchange(passage.to, doubles[0], passage.from, doubles[1]);
            if (passage.from != Ranks.NOBODY) {
                for (int i = 0; i < fields.length; i++) {
                    System.arraycopy(doubles[1], i * slab, fields[i], DOUBLE_HEAD + passage.ghosts, slab);
                }
            }
        }
    }

    /** Fills the ghost slabs of a divided level. An undivided one reads across its seams directly. */
    void exchange(float[][] fields) {
        if (!shape.isDivided()) {
            return;
        }
        if (floats[0].length != fields.length * slab) {
            floats = new float[2][fields.length * slab];
        }
        for (Passage passage : passages) {
            for (int i = 0; i < fields.length; i++) {
                System.arraycopy(fields[i], FLOAT_HEAD + passage.source, floats[0], i * slab, slab);
            }
            ranks.exchange(passage.to, floats[0], passage.from, floats[1]);
            if (passage.from != Ranks.NOBODY) {
                for (int i = 0; i < fields.length; i++) {
                    System.arraycopy(floats[1], i * slab, fields[i], FLOAT_HEAD + passage.ghosts, slab);
                }
            }
        }
    }

    /** Completes fields that every rank holds whole, but of which each has computed only its share. */
    void gather(Division shares, float[][] fields) {
        int first = (shares.first() + 1) * slab;
        // The last faces lie in the ghost slab.
        int end = shares.end() == shape.slabs() ? shape.length() : (shares.end() + 1) * slab;
        double[] own = new double[(end - first) * fields.length];
        for (int k = 0; k < own.length; k++) {
            own[k] = Aligned.get(fields[k % fields.length], first + k / fields.length);
        }
        double[] all = shares.ranks.allGather(own);
        for (int k = 0; k < all.length; k++) {
            Aligned.set(fields[k % fields.length], slab + k / fields.length, (float) all[k]);
        }
    }

    private int neighbour(int direction) {
        int next = ranks.rank() + direction;
        boolean exists = shape.isPeriodic(shape.slabAxis()) || (next >= 0 && next < ranks.count());
        return exists ? Math.floorMod(next, ranks.count()) : Ranks.NOBODY;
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
