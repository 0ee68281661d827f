package org.crossdiff.internal.mesh;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cell that holds a point, through a binary tree of boxes over runs of cells. That is quick because cells
 * with close numbers lie close together, and right in any case.
 */
public final class CellLocator {
    private static final int LEAF = 16;

    /** A point this close to a cell, relative to the cell's size, is on its edge. */
    private static final double TOUCHING = 1e-8;

    private final MeshGeometry mesh;
    private final MeshGeometry.Shapes shapes;
    private final int leaves;
    private final double[][] low;
    private final double[][] high;
    private volatile @Nullable Rim rim;

    public CellLocator(MeshGeometry mesh) {
        this.mesh = mesh;
        shapes = mesh.shapes();
        leaves = 2 * Integer.highestOneBit(mesh.volumes().length / LEAF + 1);
        low = new double[shapes.corners().length == 0 ? 0 : mesh.centres().length][2 * leaves];
        high = new double[low.length][2 * leaves];
        for (int axis = 0; axis < low.length; axis++) {
            bound(shapes.points()[axis], low[axis], high[axis]);
        }
    }

    /** Returns the cell that holds a point, or -1. */
    public int find(double[] point) {
        if (point.length != mesh.centres().length) {
            return -1;
        }
        if (low.length == 0) {
            return nearest(point);
        }
        int cell = search(1, point);
        return cell < 0 && point.length == 2 ? rim().cellBehind(point[0], point[1]) : cell;
    }

    private Rim rim() {
        Rim known = rim;
        if (known == null) {
            known = new Rim(mesh.boundary());
            rim = known;
        }
        return known;
    }

    private void bound(double[] coordinates, double[] lows, double[] highs) {
        Arrays.fill(lows, Double.POSITIVE_INFINITY);
        Arrays.fill(highs, Double.NEGATIVE_INFINITY);
        for (int first = 0; first < mesh.volumes().length; first += LEAF) {
            int end = Math.min(first + LEAF, mesh.volumes().length);
            Range range = Range.of(coordinates, shapes.corners(), shapes.start()[first], shapes.start()[end]);
            double margin = TOUCHING * range.extent() + 4 * Math.ulp(range.high());
            lows[leaves + first / LEAF] = range.low() - margin;
            highs[leaves + first / LEAF] = range.high() + margin;
        }
        for (int box = leaves - 1; box > 0; box--) {
            lows[box] = Math.min(lows[2 * box], lows[2 * box + 1]);
            highs[box] = Math.max(highs[2 * box], highs[2 * box + 1]);
        }
    }

    private int search(int box, double[] point) {
        for (int axis = 0; axis < point.length; axis++) {
            if (!(point[axis] >= low[axis][box] && point[axis] <= high[axis][box])) {
                return -1;
            }
        }
        if (box < leaves) {
            int found = search(2 * box, point);
            return found >= 0 ? found : search(2 * box + 1, point);
        }
        int first = (box - leaves) * LEAF;
        for (int cell = first; cell < Math.min(first + LEAF, mesh.volumes().length); cell++) {
            if (point.length == 1 ? inSegment(cell, point[0]) : inPolygon(cell, point[0], point[1])) {
                return cell;
            }
        }
        return -1;
    }

    private boolean inSegment(int cell, double x) {
        return Math.abs(x - mesh.centres()[0][cell]) <= (0.5 + TOUCHING) * mesh.volumes()[cell] + 2 * Math.ulp(x);
    }

    private boolean inPolygon(int cell, double x, double y) {
        double reach = TOUCHING * Math.sqrt(mesh.volumes()[cell]) + 4 * Math.max(Math.ulp(x), Math.ulp(y));
        boolean inside = false;
        int end = shapes.start()[cell + 1];
        for (int i = shapes.start()[cell], before = end - 1; i < end; before = i++) {
            double ax = shapes.points()[0][shapes.corners()[before]] - x;
            double ay = shapes.points()[1][shapes.corners()[before]] - y;
            double bx = shapes.points()[0][shapes.corners()[i]] - x;
            double by = shapes.points()[1][shapes.corners()[i]] - y;
            double dx = bx - ax;
            double dy = by - ay;
            double along = Math.max(0, Math.min(1, -(ax * dx + ay * dy) / (dx * dx + dy * dy)));
            if (Math.abs(ax + along * dx) <= reach && Math.abs(ay + along * dy) <= reach) {
                return true;
            }
            inside ^= (ay > 0) != (by > 0) && ax - ay / dy * dx > 0;
        }
        return inside;
    }

    /** Without outlines, a cell is taken to be what is nearest to its centre and behind its boundary faces. */
    private int nearest(double[] point) {
        int nearest = -1;
        double least = Double.POSITIVE_INFINITY;
        for (int cell = 0; cell < mesh.volumes().length; cell++) {
            double squared = 0;
            for (int axis = 0; axis < point.length; axis++) {
                double offset = point[axis] - mesh.centres()[axis][cell];
                squared += offset * offset;
            }
            if (squared < least) {
                least = squared;
                nearest = cell;
            }
        }
        MeshGeometry.BoundaryFaces boundary = mesh.boundary();
        for (int face = 0; face < boundary.cell().length; face++) {
            double beyond = 0;
            for (int axis = 0; axis < point.length; axis++) {
                beyond += (point[axis] - boundary.midpoints()[axis][face]) * boundary.normal()[axis][face];
            }
            if (boundary.cell()[face] == nearest && beyond > TOUCHING * Math.sqrt(least)) {
                return -1;
            }
        }
        return nearest;
    }
}
