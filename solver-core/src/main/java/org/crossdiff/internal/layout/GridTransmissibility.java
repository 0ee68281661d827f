package org.crossdiff.internal.layout;

import java.util.BitSet;
import java.util.List;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.linear.grid.GridShape;
import org.jspecify.annotations.Nullable;

/** A grid's transmissibilities as a row of weights times a factor for each row. Walls have weight zero. */
public final class GridTransmissibility {
    private final GridAxes axes;
    private final GridShape shape;
    private final double[] extents;
    private final double[] closed;

    /** By side across axis 0, the rows whose end is fixed. */
    private final BitSet[] fixedEnds = {new BitSet(), new BitSet()};

    /** By side across the other axes, and by row on that side, the extents of the fixed faces. */
    private final double[] @Nullable [][] fixedRows = new double[6][][];

    /** The weights along a row, by which of its two ends are open. */
    private final double[][] along;

    public GridTransmissibility(GridAxes axes, List<Contact> contacts) {
        this.axes = axes;
        shape = axes.shape;
        int count = axes.count(0);
        extents = Aligned.doubles(shape.rowLength());
        closed = Aligned.doubles(shape.rowLength());
        along = Aligned.doubles(4, shape.rowLength());
        for (int i = 0; i < count; i++) {
            Aligned.set(extents, shape.inRow(i), axes.extent[0][i]);
        }
        for (int ends = 0; ends < along.length; ends++) {
            for (int face = 1 - (ends & 1); face < count + (ends >> 1); face++) {
                Aligned.set(along[ends], shape.inRow(face), axes.conductance[0][face]);
            }
        }
        for (Contact contact : contacts) {
            if (contact.fixed()) {
                open(axes.side(contact), axes.indices(contact.cell()));
            }
        }
    }

    /** Returns the weights of the faces across an axis that lie below the cells of row (j, k). */
    public double[] weights(int axis, int j, int k) {
        if (axis == 0) {
            int row = j + axes.count(1) * k;
            return along[axes.isPeriodic(0) ? 3 : (fixedEnds[0].get(row) ? 1 : 0) + (fixedEnds[1].get(row) ? 2 : 0)];
        }
        int face = axis == 1 ? j : k;
        if (axes.isPeriodic(axis) || (face > 0 && face < axes.count(axis))) {
            return extents;
        }
        double[][] rows = fixedRows[2 * axis + (face == 0 ? 0 : 1)];
        return rows == null ? closed : rows[axis == 1 ? k : j];
    }

    /** Returns the weights without the first copy of a periodic seam, which is stored at both ends. */
    public double[] weightsOnce(int axis, int j, int k) {
        if (axes.isPeriodic(axis) && (axis == 0 || (axis == 1 ? j : k) == 0)) {
            return axis == 0 ? along[2] : closed;
        }
        return weights(axis, j, k);
    }

    public double factor(int axis, int j, int k) {
        return (axis == 1 ? axes.conductance[1][j] : axes.extent[1][j])
                * (axis == 2 ? axes.conductance[2][k] : axes.extent[2][k]);
    }

    private void open(int side, int[] index) {
        if (side < 2) {
            fixedEnds[side].set(index[1] + axes.count(1) * index[2]);
            return;
        }
        int other = 3 - side / 2;
        double[][] rows = fixedRows[side];
        if (rows == null) {
            rows = Aligned.doubles(axes.count(other), shape.rowLength());
            fixedRows[side] = rows;
        }
        Aligned.set(rows[index[other]], shape.inRow(index[0]), axes.extent[0][index[0]]);
    }
}
