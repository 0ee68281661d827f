package org.crossdiff.internal.layout;

import java.util.List;
import org.crossdiff.internal.linear.grid.Axis;
import org.crossdiff.internal.linear.grid.GridShape;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.mesh.Grid;

/** A grid's axes in the solver's order, which puts a long one along the lanes, and in relative units. */
public final class GridAxes {
    private static final int SHORT_ROW = 64;

    public final Grid grid;
    public final int dimension;
    public final GridShape shape;

    /** The grid's axis for each of the solver's. It is at most one swap, and so its own inverse. */
    public final int[] order = {0, 1, 2};

    public final double[][] extent = new double[3][];
    public final double[][] conductance = new double[3][];
    public final double unitVolume;

    private final int[] cellStride = new int[3];

    public GridAxes(Grid grid, Ranks ranks) {
        this.grid = grid;
        dimension = grid.dimension();
        int longest = grid.cells(2) > grid.cells(1) ? 2 : 1;
        if (grid.cells(0) < SHORT_ROW && grid.cells(longest) >= 2 * grid.cells(0)) {
            order[0] = longest;
            order[longest] = 0;
        }

        double unit = 1;
        for (int axis = 0; axis < 3; axis++) {
            unit *= measure(axis);
            cellStride[axis] = (order[axis] > 0 ? grid.cells(0) : 1) * (order[axis] > 1 ? grid.cells(1) : 1);
        }
        unitVolume = unit;
        shape = GridShape.of(forMultigrid(List.of()), ranks);
    }

    public int count(int axis) {
        return grid.cells(order[axis]);
    }

    public boolean isPeriodic(int axis) {
        return grid.isPeriodic(order[axis]);
    }

    /** Returns the mesh's number for a cell. */
    public int cell(int i, int j, int k) {
        return i * cellStride[0] + j * cellStride[1] + k * cellStride[2];
    }

    int cellStride(int axis) {
        return cellStride[axis];
    }

    public int[] indices(int cell) {
        return new int[] {
            cell / cellStride[0] % count(0), cell / cellStride[1] % count(1), cell / cellStride[2] % count(2)
        };
    }

    /** Returns the position of a cell with one index replaced, perhaps by that of a ghost. */
    public int position(int[] index, int axis, int replacement) {
        return shape.row(axis == 1 ? replacement : index[1], axis == 2 ? replacement : index[2])
                + shape.inRow(axis == 0 ? replacement : index[0]);
    }

    /** Returns a contact's side in the solver's order of axes. */
    public int side(Contact contact) {
        return 2 * order[contact.side() / 2] + contact.side() % 2;
    }

    public double length(int axis) {
        return grid.node(order[axis], count(axis)) - grid.node(order[axis], 0);
    }

    /** Describes the axes to multigrid, to which a side is fixed if most of it is. */
    public Axis[] forMultigrid(List<Contact> contacts) {
        long[] fixedFaces = new long[6];
        for (Contact contact : contacts) {
            fixedFaces[side(contact)] += contact.fixed() ? 1 : 0;
        }
        Axis[] axes = new Axis[dimension];
        for (int axis = 0; axis < dimension; axis++) {
            double[] width = new double[count(axis)];
            for (int i = 0; i < width.length; i++) {
                width[i] = grid.node(order[axis], i + 1) - grid.node(order[axis], i);
            }
            axes[axis] =
                    new Axis(width, extent[axis], end(axis, fixedFaces[2 * axis]), end(axis, fixedFaces[2 * axis + 1]));
        }
        return axes;
    }

    private Axis.End end(int axis, long fixedFaces) {
        if (isPeriodic(axis)) {
            return Axis.End.PERIODIC;
        }
        return 2 * fixedFaces * count(axis) > grid.cellCount() ? Axis.End.FIXED : Axis.End.WALL;
    }

    /** Fills an axis's extents and conductances, and returns their unit. */
    private double measure(int axis) {
        int count = count(axis);
        extent[axis] = new double[count];
        conductance[axis] = new double[count + 1];
        double total = 0;
        for (int i = 0; i < count; i++) {
            extent[axis][i] = grid.extent(order[axis], i);
            total += extent[axis][i];
        }
        double unit = Layout.powerOfTwo(total / count);
        for (int i = 0; i < count; i++) {
            extent[axis][i] /= unit;
        }
        boolean hasFaces = axis < dimension && !(isPeriodic(axis) && count == 1);
        for (int node = 0; hasFaces && node <= count; node++) {
            conductance[axis][node] = grid.conductance(order[axis], node) / unit;
        }
        return unit;
    }
}
