package org.crossdiff.internal.mesh;

import java.util.Arrays;

/**
 * The polygons of the Voronoi cells. Their points are, in this order, the origins of the boundary edges, the midpoints
 * of those edges and the circumcentres; where two coincide, the earlier kind stands for both.
 */
final class VoronoiOutlines {
    private final Triangulation mesh;
    private final Nodes nodes;
    private final int[] boundary;
    private final double[] x;
    private final double[] y;
    private final DisjointSets coincident;

    VoronoiOutlines(Triangulation mesh, int[] boundary) {
        this.mesh = mesh;
        this.boundary = boundary;
        nodes = mesh.nodes();
        x = new double[2 * boundary.length + mesh.edgeCount() / 3];
        y = new double[x.length];
        coincident = new DisjointSets(x.length);
        for (int i = 0; i < boundary.length; i++) {
            x[i] = nodes.x(mesh.origin(boundary[i]));
            y[i] = nodes.y(mesh.origin(boundary[i]));
            placeOnBisector(boundary.length + i, boundary[i], 0);
        }
        for (int first = 0; first < mesh.edgeCount(); first += 3) {
            placeOnBisector(circumcentre(first), first, mesh.cotangent(first) / 2);
        }
    }

    /** Notes that an edge's face has no length. */
    void collapse(int edge) {
        coincident.join(circumcentre(edge), farEnd(edge));
    }

    /** Returns the scalar product of an edge and its face, which would be 0 without rounding. */
    double faceAlongEdge(int edge) {
        int near = circumcentre(edge);
        int far = farEnd(edge);
        return (x[far] - x[near]) * (nodes.x(mesh.target(edge)) - nodes.x(mesh.origin(edge)))
                + (y[far] - y[near]) * (nodes.y(mesh.target(edge)) - nodes.y(mesh.origin(edge)));
    }

    MeshGeometry.Shapes shapes() {
        int[] number = new int[x.length];
        double[][] points = new double[2][coincident.count()];
        for (int point = 0, count = 0; point < x.length; point++) {
            int leader = coincident.find(point);
            if (leader == point) {
                points[0][count] = x[point];
                points[1][count] = y[point];
            }
            number[point] = leader == point ? count++ : number[leader];
        }
        int[] firstEdge = mesh.firstEdges();
        int[] start = new int[nodes.count() + 1];
        IntList corners = new IntList(mesh.edgeCount() + 3 * boundary.length);
        long triangleCorners = 0;
        for (int node = 0; node < nodes.count(); node++) {
            triangleCorners += outline(firstEdge[node], number, corners);
            start[node + 1] = corners.size();
        }
        if (triangleCorners != mesh.edgeCount()) {
            throw Faults.overlap("a node that two whole rings of cells share");
        }
        return new MeshGeometry.Shapes(nodes.unshift(points), start, corners.toArray());
    }

    /** Adds the polygon around an edge's origin, and returns the number of triangles that it passes through. */
    private int outline(int first, int[] number, IntList corners) {
        int start = corners.size();
        if (mesh.twin(first) < 0) {
            corners.add(number[Arrays.binarySearch(boundary, first)]);
            corners.add(number[farEnd(first)]);
        }
        int triangles = 0;
        int edge = first;
        do {
            triangles++;
            addCorner(number[circumcentre(edge)], start, corners);
            if (mesh.turn(edge) < 0) {
                addCorner(number[farEnd(Triangulation.previous(edge))], start, corners);
            }
            edge = mesh.turn(edge);
        } while (edge >= 0 && edge != first);
        return triangles;
    }

    private static void addCorner(int point, int start, IntList corners) {
        if (corners.size() == start || (point != corners.get(start) && point != corners.get(corners.size() - 1))) {
            corners.add(point);
        }
    }

    private void placeOnBisector(int point, int edge, double offset) {
        int a = mesh.origin(edge);
        double dx = nodes.x(mesh.target(edge)) - nodes.x(a);
        double dy = nodes.y(mesh.target(edge)) - nodes.y(a);
        x[point] = nodes.x(a) + (dx / 2 - offset * dy);
        y[point] = nodes.y(a) + (dy / 2 + offset * dx);
    }

    private int circumcentre(int edge) {
        return 2 * boundary.length + edge / 3;
    }

    /** Returns the end of an edge's face that is not its own triangle's circumcentre. */
    private int farEnd(int edge) {
        int twin = mesh.twin(edge);
        return twin >= 0 ? circumcentre(twin) : boundary.length + Arrays.binarySearch(boundary, edge);
    }
}
