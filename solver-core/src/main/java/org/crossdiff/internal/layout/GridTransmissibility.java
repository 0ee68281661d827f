package org.crossdiff.internal.layout;

import java.util.BitSet;
import java.util.List;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.linear.grid.GridShape;
import org.jspecify.annotations.Nullable;

/**
 * A grid's transmissibilities as a row of weights times a factor for each row. Walls have weight zero. Rows share their
 * weights, unless a {@link Medium} gives each its own.
 */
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

    /** With a medium: by axis and {@link #rowIndex}, the weights; and last, those along axis 0 with a seam only once. */
    private final double[][][] ownRows;

    public GridTransmissibility(GridAxes axes, @Nullable Medium medium, List<Contact> contacts) {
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
        ownRows = new double[medium == null ? 0 : axes.dimension + 1][shape.length() / shape.rowLength()][];
        if (medium != null) {
            for (int axis = 0; axis < axes.dimension; axis++) {
                weighRows(medium, axis);
            }
        }
    }

    /** Returns the weights of the faces across an axis that lie below the cells of row (j, k). */
    public double[] weights(int axis, int j, int k) {
        return ownRows.length > 0 ? ownRows[axis][rowIndex(j, k)] : sharedWeights(axis, j, k);
    }

    private double[] sharedWeights(int axis, int j, int k) {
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
            return axis > 0 ? closed : ownRows.length > 0 ? ownRows[axes.dimension][rowIndex(j, k)] : along[2];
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

    private int rowIndex(int j, int k) {
        return shape.row(j, k) / shape.rowLength();
    }

    private void weighRows(Medium medium, int axis) {
        for (int k = shape.first(2); k < shape.end(2) + (axis == 2 ? 1 : 0); k++) {
            for (int j = shape.first(1); j < shape.end(1) + (axis == 1 ? 1 : 0); j++) {
                double[] row = sharedWeights(axis, j, k).clone();
                for (int i = 0; i < axes.count(0) + (axis == 0 ? 1 : 0); i++) {
                    int at = shape.inRow(i);
                    Aligned.set(row, at, Aligned.get(row, at) * factorBelow(medium, axis, i, j, k));
                }
                ownRows[axis][rowIndex(j, k)] = row;
                if (axis == 0 && axes.isPeriodic(0)) {
                    double[] once = row.clone();
                    Aligned.set(once, shape.inRow(0), 0);
                    ownRows[axes.dimension][rowIndex(j, k)] = once;
                }
            }
        }
    }

    private double factorBelow(Medium medium, int axis, int... index) {
        int side = 2 * axes.order[axis];
        if (index[axis] == axes.count(axis)) {
            side += axes.isPeriodic(axis) ? 0 : 1;
            index[axis] = axes.isPeriodic(axis) ? 0 : index[axis] - 1;
        }
        return medium.face(axes.cell(index[0], index[1], index[2]), side);
    }
}
