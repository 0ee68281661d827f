package org.crossdiff.internal.layout;

import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Grid;
import org.crossdiff.model.InvalidInputException;

/** A grid's inner faces. Each cell numbers the face below it on every axis. */
final class GridFaces implements InnerFaces {
    private final Share share;
    private final Grid grid;
    private final MaterialMap materials;
    private final int dimension;
    private final int[] stride = new int[3];
    private final int[] cells = new int[3];
    /** By axis; see {@link Medium#halves}. */
    private final double[][] halves = new double[3][];

    private final double[][] extents = new double[3][];

    GridFaces(Share share, MaterialMap materials) {
        this.share = share;
        grid = (Grid) share.mesh;
        this.materials = materials;
        dimension = grid.dimension();
        if (2L * dimension * grid.cellCount() > Integer.MAX_VALUE) {
            throw new InvalidInputException(
                    "flow", "the grid has too many faces for a flow; use fewer cells, or more ranks");
        }
        for (int axis = 0; axis < 3; axis++) {
            int along = axis;
            stride[axis] = Medium.stride(grid, axis);
            cells[axis] = grid.cells(axis);
            halves[axis] = axis < dimension ? Medium.halves(grid, axis) : new double[0];
            extents[axis] = IntStream.range(0, cells[axis])
                    .mapToDouble(i -> grid.extent(along, i))
                    .toArray();
        }
    }

    /** Returns the number of the face below a cell. */
    static int below(int cell, int axis, int dimension) {
        return dimension * cell + axis;
    }

    @Override
    public int count() {
        return dimension * grid.cellCount();
    }

    @Override
    public int from(int face) {
        int axis = face % dimension;
        int upper = to(face);
        int lower = upper - stride[axis];
        if (index(upper, axis) == 0) {
            if (!grid.isPeriodic(axis) || cells[axis] == 1) {
                return -1;
            }
            lower += stride[axis] * cells[axis];
        }
        return materials.isFluid(upper) && materials.isFluid(lower) && (share.owns(upper) || share.owns(lower))
                ? lower
                : -1;
    }

    @Override
    public int to(int face) {
        return face / dimension;
    }

    @Override
    public double area(int face) {
        return across(face) * (face % dimension == 0 ? Contacts.sectionAt(grid, index(to(face), 0), 0) : 1);
    }

    @Override
    public double transmissibility(int face) {
        return across(face) / (resistance(face, 0) + resistance(face, 1));
    }

    @Override
    public double resistanceShare(int face) {
        return resistance(face, 0) / (resistance(face, 0) + resistance(face, 1));
    }

    @Override
    public double distanceShare(int face) {
        double near = width(from(face), face % dimension);
        return near / (near + width(to(face), face % dimension));
    }

    @Override
    public double normal(int face, int axis) {
        return axis == face % dimension ? 1 : 0;
    }

    @Override
    public double mean(int face, ToDoubleFunction<Point> function) {
        int normal = face % dimension;
        int[] index = {index(to(face), 0), index(to(face), 1), index(to(face), 2)};
        double[] at = new double[3];
        double sum = 0;
        double weights = 0;
        for (int corner = 0; corner < 1 << (dimension - 1); corner++) {
            for (int axis = 0, bits = corner; axis < dimension; axis++) {
                at[axis] = grid.node(axis, index[axis]);
                if (axis != normal) {
                    at[axis] +=
                            (0.5 + (bits % 2 == 0 ? -GAUSS : GAUSS)) * (grid.node(axis, index[axis] + 1) - at[axis]);
                    bits /= 2;
                }
            }
            double weight = normal == 0 ? 1 : grid.crossSection(at[0]);
            sum += weight * function.applyAsDouble(new Point(at[0], at[1], at[2]));
            weights += weight;
        }
        return sum / weights;
    }

    @Override
    public Pores pores(int face, int side) {
        return materials.pores(side == 0 ? from(face) : to(face), face % dimension);
    }

    private int index(int cell, int axis) {
        return cell / stride[axis] % cells[axis];
    }

    private double width(int cell, int axis) {
        return grid.node(axis, index(cell, axis) + 1) - grid.node(axis, index(cell, axis));
    }

    private double across(int face) {
        int a = (face % dimension + 1) % 3;
        int b = (face % dimension + 2) % 3;
        return extents[a][index(to(face), a)] * extents[b][index(to(face), b)];
    }

    private double resistance(int face, int side) {
        int axis = face % dimension;
        int cell = side == 0 ? from(face) : to(face);
        return halves[axis][2 * index(cell, axis) + 1 - side] * materials.resistivity(cell, axis);
    }
}
