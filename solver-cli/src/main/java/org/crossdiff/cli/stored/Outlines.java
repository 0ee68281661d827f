package org.crossdiff.cli.stored;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.crossdiff.cli.stored.Samples.Places;
import org.crossdiff.internal.mesh.MeshGeometry.Shapes;

/** The segments or polygons of a mesh's cells. Cells on the two sides of a wall or a slit share no corner. */
final class Outlines implements CellShapes {
    private final double[][] points;
    private final int[] start;
    private final int[] corners;
    private final double[] sizes;
    private final double[][] centroids;

    Outlines(Shapes shapes) {
        points = shapes.points();
        start = shapes.start();
        corners = shapes.corners();
        sizes = new double[start.length - 1];
        centroids = new double[points.length][sizes.length];
        for (int cell = 0; cell < sizes.length; cell++) {
            if (points.length == 1) {
                measureSegment(cell);
            } else {
                measurePolygon(cell);
            }
        }
    }

    /** Returns each cell's length or area. */
    double[] sizes() {
        return sizes;
    }

    @Override
    public double[][] centroids() {
        return centroids;
    }

    @Override
    public UnaryOperator<double[]> reader(Places cells, Samples others) {
        return new MeshInterpolant(cells, this, others)::apply;
    }

    @Override
    public boolean match(Places cells) {
        double[] volumes = cells.volumes();
        if (volumes == null || volumes.length != sizes.length || cells.axes().size() != points.length) {
            return false;
        }
        return IntStream.range(0, sizes.length)
                .allMatch(cell -> Math.abs(sizes[cell] / volumes[cell] - 1) < 1e-3
                        && distance(cell, cells.point(cell)) < 1e-3 * diameter(cell));
    }

    @Override
    public boolean formOneLine() {
        return points.length == 1
                && IntStream.range(1, sizes.length).allMatch(cell -> corners[start[cell]] == corners[start[cell] - 1]);
    }

    /** Returns, for each cell, itself and the cells that share a corner with it. */
    int[][] neighbourhoods() {
        int[][] around = new int[points[0].length][0];
        for (int cell = 0; cell < sizes.length; cell++) {
            for (int i = start[cell]; i < start[cell + 1]; i++) {
                int count = around[corners[i]].length;
                around[corners[i]] = Arrays.copyOf(around[corners[i]], count + 1);
                around[corners[i]][count] = cell;
            }
        }
        int[][] neighbourhoods = new int[sizes.length][];
        Arrays.setAll(
                neighbourhoods,
                cell -> Arrays.stream(corners, start[cell], start[cell + 1])
                        .flatMap(corner -> Arrays.stream(around[corner]))
                        .distinct()
                        .toArray());
        return neighbourhoods;
    }

    /** Returns the least coordinate of a cell. */
    double low(int cell, int axis) {
        double low = Double.POSITIVE_INFINITY;
        for (int i = start[cell]; i < start[cell + 1]; i++) {
            low = Math.min(low, points[axis][corners[i]]);
        }
        return low;
    }

    /** Returns the greatest coordinate of a cell. */
    double high(int cell, int axis) {
        double high = Double.NEGATIVE_INFINITY;
        for (int i = start[cell]; i < start[cell + 1]; i++) {
            high = Math.max(high, points[axis][corners[i]]);
        }
        return high;
    }

    /** Returns the diagonal of the box around a cell. */
    double diameter(int cell) {
        return Math.hypot(high(cell, 0) - low(cell, 0), points.length == 1 ? 0 : high(cell, 1) - low(cell, 1));
    }

    /** Returns how far a point is from a cell: 0 inside it. */
    double distance(int cell, double[] point) {
        if (points.length == 1) {
            return Math.max(0, Math.max(low(cell, 0) - point[0], point[0] - high(cell, 0)));
        }
        double least = Double.POSITIVE_INFINITY;
        boolean inside = false;
        for (int i = start[cell], before = start[cell + 1] - 1; i < start[cell + 1]; before = i++) {
            double x = points[0][corners[before]] - point[0];
            double y = points[1][corners[before]] - point[1];
            double dx = points[0][corners[i]] - points[0][corners[before]];
            double dy = points[1][corners[i]] - points[1][corners[before]];
            double along = dx == 0 && dy == 0 ? 0 : Math.max(0, Math.min(1, -(x * dx + y * dy) / (dx * dx + dy * dy)));
            least = Math.min(least, Math.pow(x + along * dx, 2) + Math.pow(y + along * dy, 2));
            inside ^= (y > 0) != (points[1][corners[i]] > point[1]) && x - y / dy * dx > 0;
        }
        return inside ? 0 : Math.sqrt(least);
    }

    private void measureSegment(int cell) {
        sizes[cell] = high(cell, 0) - low(cell, 0);
        centroids[0][cell] = (low(cell, 0) + high(cell, 0)) / 2;
    }

    /** Sums a fan of triangles about the first corner. */
    private void measurePolygon(int cell) {
        double x = points[0][corners[start[cell]]];
        double y = points[1][corners[start[cell]]];
        double area = 0;
        double momentX = 0;
        double momentY = 0;
        for (int i = start[cell] + 2; i < start[cell + 1]; i++) {
            double ax = points[0][corners[i - 1]] - x;
            double ay = points[1][corners[i - 1]] - y;
            double bx = points[0][corners[i]] - x;
            double by = points[1][corners[i]] - y;
            double triangle = (ax * by - ay * bx) / 2;
            area += triangle;
            momentX += triangle * (ax + bx) / 3;
            momentY += triangle * (ay + by) / 3;
        }
        sizes[cell] = Math.abs(area);
        centroids[0][cell] = x + momentX / area;
        centroids[1][cell] = y + momentY / area;
    }
}
