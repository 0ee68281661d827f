package org.crossdiff.internal.linear.grid;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Fields;
import org.crossdiff.internal.linear.BlockSystem;
import org.crossdiff.internal.parallel.Workers;

/**
 * A block matrix in flux form: row K is (mass + local) x_K plus the flows byFrom x_lower - byTo x_upper out of K. It
 * stores no connectivity. Blocks are {@code [entry][position]}.
 */
public final class GridMatrix {
    public final GridShape shape;
    public final int blockSize;

    /** By axis. */
    public final float[][][] byFrom;

    public final float[][][] byTo;

    /** What reactions add to the diagonal; no entries without them. */
    public final float[][] local;

    final Axis[] axes = {Axis.absent(), Axis.absent(), Axis.absent()};

    private final Workers workers;

    /** Turns a volume into the mass term. */
    private double massFactor;

    public GridMatrix(Axis[] axes, int blockSize, boolean hasLocal, Workers workers) {
        this.workers = workers;
        System.arraycopy(axes, 0, this.axes, 0, axes.length);
        this.shape = shapeOf(axes);
        this.blockSize = blockSize;
        byFrom = new float[axes.length][][];
        byTo = new float[axes.length][][];
        for (int axis = 0; axis < axes.length; axis++) {
            byFrom[axis] = blocks();
            byTo[axis] = blocks();
        }
        local = hasLocal ? blocks() : new float[0][];
    }

    static GridShape shapeOf(Axis[] axes) {
        int[] counts = new int[axes.length];
        for (int axis = 0; axis < axes.length; axis++) {
            counts[axis] = axes[axis].count();
        }
        return new GridShape(counts);
    }

    /** Returns whether the matrix is block-tridiagonal, with more than one block. */
    public boolean isOpenLine() {
        return shape.dimension() == 1 && shape.count(0) > 1 && !axes[0].isPeriodic();
    }

    public void setMassFactor(double massFactor) {
        this.massFactor = massFactor;
    }

    double massFactor() {
        return massFactor;
    }

    /** Returns the mass term of a row's cells, per extent along the row. */
    double rowMass(int j, int k) {
        return massFactor * axes[1].extent[j] * axes[2].extent[k];
    }

    float[][] blocks() {
        return Fields.floats(blockSize * blockSize, shape.length(), workers);
    }

    void forEachEntry(BlockSystem.Entries entries) {
        for (int k = 0; k < shape.count(2); k++) {
            for (int j = 0; j < shape.count(1); j++) {
                for (int i = 0; i < shape.count(0); i++) {
                    cellEntries(new int[] {i, j, k}, entries);
                }
            }
        }
    }

    private void cellEntries(int[] index, BlockSystem.Entries entries) {
        int at = shifted(index, 0, index[0]);
        for (int i = 0; i < blockSize; i++) {
            entries.add(at, at, i * blockSize + i, rowMass(index[1], index[2]) * axes[0].extent[index[0]]);
        }
        for (int entry = 0; entry < local.length; entry++) {
            entries.add(at, at, entry, Aligned.get(local[entry], at));
        }
        for (int axis = 0; axis < shape.dimension(); axis++) {
            int above = shifted(index, axis, index[axis] + 1);
            int lower = shifted(index, axis, axes[axis].wrapped(index[axis] - 1));
            int upper = shifted(index, axis, axes[axis].wrapped(index[axis] + 1));
            for (int entry = 0; entry < blockSize * blockSize; entry++) {
                entries.add(at, at, entry, Aligned.get(byTo[axis][entry], at));
                entries.add(at, at, entry, Aligned.get(byFrom[axis][entry], above));
                if (!axes[axis].isEnd(index[axis])) {
                    entries.add(at, lower, entry, -Aligned.get(byFrom[axis][entry], at));
                }
                if (!axes[axis].isEnd(index[axis] + 1)) {
                    entries.add(at, upper, entry, -Aligned.get(byTo[axis][entry], above));
                }
            }
        }
    }

    private int shifted(int[] index, int axis, int to) {
        return shape.row(axis == 1 ? to : index[1], axis == 2 ? to : index[2]) + shape.inRow(axis == 0 ? to : index[0]);
    }
}
