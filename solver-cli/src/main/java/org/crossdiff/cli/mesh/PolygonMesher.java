package org.crossdiff.cli.mesh;

import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.internal.mesh.AdmissibleMesh;
import org.crossdiff.internal.mesh.ElementMesh;
import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.model.InvalidInputException;
import org.tinfour.common.IConstraint;
import org.tinfour.common.PolygonConstraint;
import org.tinfour.common.Vertex;
import org.tinfour.standard.IncrementalTin;
import org.tinfour.utils.TriangleCollector;

/**
 * Spaces nodes evenly along a polygon's sides, fills it with a hexagonal lattice, and moves the inner nodes to the
 * centroids of their Voronoi cells again and again (Lloyd's method). The result is the nodes' Delaunay triangulation.
 */
final class PolygonMesher {
    private static final double ROW_HEIGHT = Math.sqrt(3) / 2;

    /** In lattice steps, from any node on the boundary. */
    private static final double CLEARANCE = 0.7;

    private final Polygon polygon;
    private final Rectangle2D bounds;
    private final double spacing;
    private final List<double[]> boundary = new ArrayList<>();
    private final List<int[]> loops = new ArrayList<>();
    private final Map<String, int[]> curves = new LinkedHashMap<>();

    PolygonMesher(Polygon polygon, int cells) {
        this.polygon = polygon;
        bounds = polygon.bounds();
        // Solves cells = area / (ROW_HEIGHT h²) + perimeter / (2 h), as boundary nodes have half a cell.
        double half = polygon.perimeter() / 2;
        spacing = (half + Math.sqrt(half * half + 4.0 * cells * polygon.area() / ROW_HEIGHT)) / (2.0 * cells);
        placeBoundary();
    }

    ElementMesh mesh(int smoothing) {
        ElementMesh mesh = triangulate(lattice());
        MeshGeometry cells = cells(mesh);
        for (int round = 0; round < smoothing; round++) {
            mesh = triangulate(innerCentroids(cells));
            cells = cells(mesh);
        }
        return mesh;
    }

    private MeshGeometry cells(ElementMesh mesh) {
        String remedy = "; move the polygon nearer to the origin, widen its narrowest part, or change --cells";
        try {
            MeshGeometry cells = AdmissibleMesh.of(mesh).geometry();
            if (Math.abs(Arrays.stream(cells.volumes()).sum() / polygon.area() - 1) > 1e-6) {
                throw new UserError("--polygon: the cells would not fill it" + remedy);
            }
            return cells;
        } catch (InvalidInputException tooThin) {
            throw new UserError("--polygon: some cells would be too thin" + remedy);
        }
    }

    private void placeBoundary() {
        Map<String, IntStream.Builder> lines = new LinkedHashMap<>();
        int side = 0;
        for (Ring ring : polygon.rings()) {
            int first = boundary.size();
            for (int i = 0; i < ring.size(); i++) {
                IntStream.Builder named = lines.computeIfAbsent(polygon.name(side++), name -> IntStream.builder());
                Line2D line = ring.side(i);
                int pieces = (int) Math.ceil(Polygon.length(line) / spacing);
                for (int piece = 0; piece < pieces; piece++) {
                    boolean closes = i == ring.size() - 1 && piece == pieces - 1;
                    named.add(boundary.size()).add(closes ? first : boundary.size() + 1);
                    double along = (double) piece / pieces;
                    boundary.add(new double[] {
                        line.getX1() + along * (line.getX2() - line.getX1()),
                        line.getY1() + along * (line.getY2() - line.getY1())
                    });
                }
            }
            loops.add(new int[] {first, boundary.size()});
        }
        lines.forEach((name, nodes) -> curves.put(name, nodes.build().toArray()));
    }

    private List<double[]> lattice() {
        Set<List<Long>> crowded = crowdedSites();
        List<double[]> nodes = new ArrayList<>();
        for (long row = 1; site(row, 0)[1] < bounds.getMaxY(); row++) {
            double[] start = site(row, 0);
            double[] crossings = polygon.crossings(start[1]);
            for (int i = 0; i < crossings.length; i += 2) {
                long last = (long) Math.floor((crossings[i + 1] - start[0]) / spacing);
                for (long column = (long) Math.ceil((crossings[i] - start[0]) / spacing); column <= last; column++) {
                    if (!crowded.contains(List.of(row, column))) {
                        nodes.add(site(row, column));
                    }
                }
            }
        }
        return nodes;
    }

    private Set<List<Long>> crowdedSites() {
        Set<List<Long>> crowded = new HashSet<>();
        for (double[] node : boundary) {
            long nearRow = Math.round((node[1] - bounds.getMinY()) / (ROW_HEIGHT * spacing));
            long nearColumn = Math.round((node[0] - bounds.getMinX()) / spacing);
            for (long row = nearRow - 1; row <= nearRow + 1; row++) {
                for (long column = nearColumn - 1; column <= nearColumn + 1; column++) {
                    double[] site = site(row, column);
                    if (StrictMath.hypot(site[0] - node[0], site[1] - node[1]) < CLEARANCE * spacing) {
                        crowded.add(List.of(row, column));
                    }
                }
            }
        }
        return crowded;
    }

    private double[] site(long row, long column) {
        return new double[] {
            bounds.getMinX() + (column + (row & 1) / 2.0) * spacing, bounds.getMinY() + row * ROW_HEIGHT * spacing
        };
    }

    private ElementMesh triangulate(List<double[]> inner) {
        double[] x = new double[boundary.size() + inner.size()];
        double[] y = new double[x.length];
        List<Vertex> vertices = new ArrayList<>();
        for (int node = 0; node < x.length; node++) {
            double[] point = node < boundary.size() ? boundary.get(node) : inner.get(node - boundary.size());
            x[node] = point[0];
            y[node] = point[1];
            // Tinfour's tolerances suit points about 1 apart and near the origin.
            vertices.add(new Vertex(
                    (x[node] - bounds.getMinX()) / spacing, (y[node] - bounds.getMinY()) / spacing, 0, node));
        }
        IncrementalTin tin = new IncrementalTin(1);
        tin.add(frame(), null);
        tin.add(vertices, null);
        tin.addConstraints(constraints(vertices), false);
        IntStream.Builder corners = IntStream.builder();
        TriangleCollector.visitTrianglesConstrained(
                tin,
                triangle -> corners.add(triangle[0].getIndex())
                        .add(triangle[1].getIndex())
                        .add(triangle[2].getIndex()));
        return ElementMesh.ofTriangles(
                x, y, corners.build().filter(node -> node >= 0).toArray(), curves);
    }

    /** Four points around everything, so that no straight side lies on the convex hull, where it makes slivers. */
    private List<Vertex> frame() {
        double size = 1 + Math.max(bounds.getWidth(), bounds.getHeight()) / spacing;
        return List.of(
                new Vertex(-size, -size, 0, -1),
                new Vertex(2 * size, -size, 0, -1),
                new Vertex(2 * size, 2 * size, 0, -1),
                new Vertex(-size, 2 * size, 0, -1));
    }

    /** Tinfour keeps what lies left of each loop. */
    private List<IConstraint> constraints(List<Vertex> vertices) {
        List<IConstraint> constraints = new ArrayList<>();
        for (int ring = 0; ring < loops.size(); ring++) {
            List<Vertex> loop = new ArrayList<>(vertices.subList(loops.get(ring)[0], loops.get(ring)[1]));
            if ((polygon.rings().get(ring).signedArea() > 0) != (ring == 0)) {
                Collections.reverse(loop);
            }
            constraints.add(new PolygonConstraint(loop));
        }
        return constraints;
    }

    private static List<double[]> innerCentroids(MeshGeometry cells) {
        boolean[] onBoundary = new boolean[cells.volumes().length];
        for (int cell : cells.boundary().cell()) {
            onBoundary[cell] = true;
        }
        return IntStream.range(0, onBoundary.length)
                .filter(cell -> !onBoundary[cell])
                .mapToObj(cell -> centroid(cells, cell))
                .toList();
    }

    private static double[] centroid(MeshGeometry cells, int cell) {
        MeshGeometry.Shapes shapes = cells.shapes();
        double x = cells.centres()[0][cell];
        double y = cells.centres()[1][cell];
        double[] centroid = {x, y};
        int end = shapes.start()[cell + 1];
        for (int i = shapes.start()[cell], before = end - 1; i < end; before = i++) {
            double ax = shapes.points()[0][shapes.corners()[before]] - x;
            double ay = shapes.points()[1][shapes.corners()[before]] - y;
            double bx = shapes.points()[0][shapes.corners()[i]] - x;
            double by = shapes.points()[1][shapes.corners()[i]] - y;
            double weight = (ax * by - ay * bx) / (6 * cells.volumes()[cell]);
            centroid[0] += weight * (ax + bx);
            centroid[1] += weight * (ay + by);
        }
        return centroid;
    }
}
