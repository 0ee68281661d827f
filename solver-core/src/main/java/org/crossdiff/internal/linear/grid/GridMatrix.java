package org.crossdiff.internal.linear.grid;

import java.util.function.Consumer;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Fields;
import org.crossdiff.internal.linear.BlockEntries;
import org.crossdiff.internal.linear.BlockForm;
import org.crossdiff.internal.linear.Storage;
import org.crossdiff.internal.parallel.Workers;

/**
 * A block matrix in flux form: row K is (mass + local) x_K plus the flows byFrom x_lower - byTo x_upper out of K. It
 * stores no connectivity. Blocks are {@code [entry][position]}.
 */
public final class GridMatrix implements BlockEntries {
    public final GridShape shape;
    public final BlockForm form;
    public final int blockSize;

    /** By axis. */
    public final float[][][] byFrom;

    public final float[][][] byTo;

    /** What reactions add to the diagonal; no entries without them. */
    public final float[][] local;

    final Axis[] axes = {Axis.absent(), Axis.absent(), Axis.absent()};

    /** The cells' volumes, as one field; no field where they are products of the axes' extents. */
    float[][] volumes = new float[0][];

    private final Workers workers;

    private Storage storage = Storage.of(0);

    public GridMatrix(Axis[] axes, BlockForm form, Workers workers) {
        this(axes, GridShape.of(axes, workers.ranks()), form, workers);
    }

    private GridMatrix(Axis[] axes, GridShape shape, BlockForm form, Workers workers) {
        this.workers = workers;
        System.arraycopy(axes, 0, this.axes, 0, axes.length);
        this.shape = shape;
        this.form = form;
        blockSize = form.size();
        byFrom = new float[axes.length][][];
        byTo = new float[axes.length][][];
        for (int axis = 0; axis < axes.length; axis++) {
            byFrom[axis] = blocks();
            byTo[axis] = blocks();
        }
        local = form.hasLocal() ? blocks() : new float[0][];
    }

    /** Returns an empty matrix of the same kind for a coarse level. */
    GridMatrix coarser(Axis[] coarseAxes, GridShape coarseShape) {
        GridMatrix coarse = new GridMatrix(coarseAxes, coarseShape, form, workers);
        coarse.volumes = Aligned.floats(volumes.length, coarseShape.length());
        return coarse;
    }

    /** Takes each cell's volume from a field instead of the axes. It must come before any solver is made. */
    public void setVolumes(double[] volume) {
        volumes = Aligned.floats(1, shape.length());
        for (int at = 0; at < shape.length(); at++) {
            Aligned.set(volumes[0], at, (float) Aligned.get(volume, at));
        }
    }

    /** Returns whether the matrix is block-tridiagonal, with more than one block. */
    public boolean isOpenLine() {
        return shape.dimension() == 1 && shape.count(0) > 1 && !axes[0].isPeriodic();
    }

    public void setStorage(Storage storage) {
        this.storage = storage;
    }

    Storage storage() {
        return storage;
    }

    double volume(int i, int j, int k) {
        return volumes.length > 0
                ? Aligned.get(volumes[0], shape.row(j, k) + shape.inRow(i))
                : axes[0].extent[i] * axes[1].extent[j] * axes[2].extent[k];
    }

    void forEachField(Consumer<float[][]> visitor) {
        for (int axis = 0; axis < byFrom.length; axis++) {
            visitor.accept(byFrom[axis]);
            visitor.accept(byTo[axis]);
        }
        visitor.accept(local);
        visitor.accept(volumes);
    }

    float[][] blocks() {
        return Fields.floats(blockSize * blockSize, shape.length(), workers);
    }

    @Override
    public int blockSize() {
        return blockSize;
    }

    @Override
    public int length() {
        return shape.length();
    }

    @Override
    public double anchor(int row) {
        return storage.anchor(form, row);
    }

    @Override
    public void forEachEntry(Entries entries) {
        for (int k = 0; k < shape.count(2); k++) {
            for (int j = 0; j < shape.count(1); j++) {
                for (int i = 0; i < shape.count(0); i++) {
                    cellEntries(new int[] {i, j, k}, entries);
                }
            }
        }
    }

    private void cellEntries(int[] index, Entries entries) {
        int at = shifted(index, 0, index[0]);
        for (int i = 0; i < blockSize; i++) {
            entries.add(at, at, i * blockSize + i, storage.of(form, i) * volume(index[0], index[1], index[2]));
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
