package org.crossdiff.cli.table;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.crossdiff.cli.search.NearestPoints;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.UnstructuredMesh;
import org.jspecify.annotations.Nullable;

/** Finds the cell that a row's coordinates mean, though they may be rounded or lie on the cell's edge. */
final class CellFinder {
    /** The share of a grid cell's width within which a coordinate counts as on its face. */
    private static final double ON_FACE = 1e-3;

    private final Mesh mesh;
    private @Nullable NearestPoints centres;

    CellFinder(Mesh mesh) {
        this.mesh = mesh;
    }

    /** Returns whether a point can stand for a cell. A NaN is a coordinate that was not given. */
    boolean allows(int cell, double[] point) {
        if (mesh instanceof Grid grid) {
            for (int axis = 0, rest = cell; axis < point.length; rest /= grid.cells(axis++)) {
                if (!spans(grid, axis, rest % grid.cells(axis), point[axis])) {
                    return false;
                }
            }
            return true;
        }
        double distance = distance(cell, point);
        if (Arrays.stream(point).anyMatch(Double::isNaN)) {
            return distance <= reach(cell);
        }
        int found = distance == 0 ? cell : find(point, true);
        // The cells on the two sides of a slit can have one centre.
        return found == cell
                || (found >= 0 && distance <= Math.min(reach(cell), distance(found, point) + 1e-6 * reach(cell)));
    }

    /** Returns the cell, or -1. On a grid's face, that is the cell above or below it as {@code upward} says. */
    int find(double[] point, boolean upward) {
        if (mesh instanceof Grid grid) {
            int cell = 0;
            for (int axis = point.length - 1; axis >= 0 && cell >= 0; axis--) {
                int index = index(grid, axis, point[axis], upward);
                cell = index < 0 ? -1 : cell * grid.cells(axis) + index;
            }
            return cell;
        }
        // A Voronoi cell on the boundary has its centre on it, and rounding can put that outside.
        int nearest = centres().nearest(point, 1).rows()[0];
        return distance(nearest, point) <= reach(nearest) ? nearest : mesh.cellAt(point);
    }

    private static int index(Grid grid, int axis, double position, boolean upward) {
        int low = 0;
        for (int high = grid.cells(axis) - 1; low < high; ) {
            int middle = (low + high + 1) >>> 1;
            if (grid.node(axis, middle) <= position) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        int beside = upward ? low + 1 : low - 1;
        if (beside >= 0 && beside < grid.cells(axis) && spans(grid, axis, beside, position)) {
            return beside;
        }
        return spans(grid, axis, low, position) ? low : -1;
    }

    private static boolean spans(Grid grid, int axis, int index, double position) {
        double low = grid.node(axis, index);
        double high = grid.node(axis, index + 1);
        // A much wider cell must not reach the centre of its neighbour.
        double below = index == 0 ? high - low : low - grid.node(axis, index - 1);
        double above = index + 1 == grid.cells(axis) ? high - low : grid.node(axis, index + 2) - high;
        return Double.isNaN(position)
                || (position >= low - ON_FACE * Math.min(below, high - low)
                        && position <= high + ON_FACE * Math.min(above, high - low));
    }

    private NearestPoints centres() {
        if (centres == null) {
            centres = new NearestPoints(
                    ((UnstructuredMesh) mesh).geometry().centres(),
                    IntStream.range(0, mesh.cellCount()).toArray());
        }
        return centres;
    }

    private double reach(int cell) {
        return Math.pow(mesh.volume(cell), 1.0 / mesh.dimension()) / 2;
    }

    private double distance(int cell, double[] point) {
        double square = 0;
        for (int axis = 0; axis < point.length; axis++) {
            square += Double.isNaN(point[axis]) ? 0 : Math.pow(point[axis] - mesh.centre(cell, axis), 2);
        }
        return Math.sqrt(square);
    }
}
