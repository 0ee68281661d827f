package org.crossdiff.internal.layout;

import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.linear.grid.Axis;
import org.crossdiff.internal.linear.grid.GridShape;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.share.Share;
import org.crossdiff.internal.share.Shares;
import org.crossdiff.mesh.Grid;

/** A grid's axes in the solver's order, which puts a long one along the lanes, and in relative units. Indices are those of the whole grid, and cells those of the share. */
public final class GridAxes {
    private static final int SHORT_ROW = 64;

    public final Share share;
    public final Grid grid;
    public final int dimension;
    public final GridShape shape;

    /** The grid's axis for each of the solver's. It is at most one swap, and so its own inverse. */
    public final int[] order;

    public final double[][] extent = new double[3][];
    public final double[][] conductance = new double[3][];
    public final double unitVolume;

    private final int[] cellStride = new int[3];
    private final int[] windowCells = new int[3];

    public GridAxes(Share share) {
        this.share = share;
        grid = (Grid) share.whole;
        dimension = grid.dimension();
        order = order(grid);
        Grid window = (Grid) share.mesh;
        double unit = 1;
        for (int axis = 0; axis < 3; axis++) {
            unit *= measure(axis);
            cellStride[axis] = Medium.stride(window, order[axis]);
            windowCells[axis] = window.cells(order[axis]);
        }
        unitVolume = unit;
        shape = GridShape.of(forMultigrid(new long[6]), share.ranks);
    }

    private static int[] order(Grid grid) {
        int[] order = {0, 1, 2};
        int longest = grid.cells(2) > grid.cells(1) ? 2 : 1;
        if (grid.cells(0) < SHORT_ROW && grid.cells(longest) >= 2L * grid.cells(0)) {
            order[0] = longest;
            order[longest] = 0;
        }
        return order;
    }

    /** Returns the grid's axis across which ranks divide it. */
    public static int slabAxis(Grid grid) {
        return order(grid)[grid.dimension() - 1];
    }

    /** Returns the most ranks among which its rows can be divided. */
    public static int mostRanks(Grid grid) {
        return GridShape.mostRanks(walled(grid));
    }

    /** Returns this rank's share, which lies between cells of the coarse levels. */
    public static Share share(Grid grid, Ranks ranks) {
        return Shares.ofSlabs(
                grid, slabAxis(grid), GridShape.of(walled(grid), ranks).cuts(), ranks);
    }

    /** Describes the axes as far as their division depends on them. */
    private static Axis[] walled(Grid grid) {
        int[] order = order(grid);
        Axis[] axes = new Axis[grid.dimension()];
        Arrays.setAll(
                axes,
                axis -> new Axis(widths(grid, order[axis]), widths(grid, order[axis]), Axis.End.WALL, Axis.End.WALL));
        return axes;
    }

    private static double[] widths(Grid grid, int axis) {
        double[] width = new double[grid.cells(axis)];
        for (int i = 0; i < width.length; i++) {
            width[i] = grid.node(axis, i + 1) - grid.node(axis, i);
        }
        return width;
    }

    public int count(int axis) {
        return grid.cells(order[axis]);
    }

    public boolean isPeriodic(int axis) {
        return grid.isPeriodic(order[axis]);
    }

    /** Returns an own cell or a ghost. */
    public int cell(int i, int j, int k) {
        return i * cellStride[0] + share.local(order[1], j) * cellStride[1] + share.local(order[2], k) * cellStride[2];
    }

    public int cellStride(int axis) {
        return cellStride[axis];
    }

    public int[] indices(int cell) {
        return new int[] {index(cell, 0), index(cell, 1), index(cell, 2)};
    }

    private int index(int cell, int axis) {
        return share.inWhole(order[axis], cell / cellStride[axis] % windowCells[axis]);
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

    /** Describes the axes to multigrid, to which a side is fixed if most of it is. All ranks must ask. */
    public Axis[] forMultigrid(List<Contact> contacts) {
        long[] fixedFaces = new long[6];
        for (Contact contact : contacts) {
            fixedFaces[side(contact)] += contact.fixed() ? 1 : 0;
        }
        return forMultigrid(share.ranks.sums(fixedFaces));
    }

    private Axis[] forMultigrid(long[] fixedFaces) {
        Axis[] axes = new Axis[dimension];
        for (int axis = 0; axis < dimension; axis++) {
            axes[axis] = new Axis(
                    widths(grid, order[axis]),
                    extent[axis],
                    end(axis, fixedFaces[2 * axis]),
                    end(axis, fixedFaces[2 * axis + 1]));
        }
        return axes;
    }

    private Axis.End end(int axis, long fixedFaces) {
        if (isPeriodic(axis)) {
            return Axis.End.PERIODIC;
        }
        return 2 * fixedFaces * count(axis) > grid.totalCells() ? Axis.End.FIXED : Axis.End.WALL;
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
