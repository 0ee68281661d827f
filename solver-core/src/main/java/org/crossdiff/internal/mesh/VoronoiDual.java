package org.crossdiff.internal.mesh;

import java.util.Arrays;
import org.crossdiff.internal.parallel.Workers;

/**
 * A cell around each node of a Delaunay triangulation, with a face across each edge. A cell is the union of the
 * triangles between its node and its faces, each of area (face length) (edge length) / 4.
 */
final class VoronoiDual {
    /** Faces shorter than this share of their edge have no direction worth measuring. */
    private static final double MEASURABLE = 1e-6;

    private final Triangulation mesh;
    private final Nodes nodes;
    private final int[] boundary;
    private final double[] volumes;
    private final VoronoiOutlines outlines;
    private int dropped;
    private double skew;

    VoronoiDual(Triangulation mesh) {
        this.mesh = mesh;
        nodes = mesh.nodes();
        boundary = mesh.boundaryEdges();
        volumes = new double[nodes.count()];
        outlines = new VoronoiOutlines(mesh, boundary);
    }

    AdmissibleMesh build(NamedEdges names, Notices notices, Workers workers) {
        MeshGeometry.Faces faces = faces(workers);
        double[][] centres = new double[2][volumes.length];
        for (int node = 0; node < volumes.length; node++) {
            if (!(volumes[node] >= Double.MIN_NORMAL && volumes[node] < Double.POSITIVE_INFINITY)) {
                throw Faults.degenerate(nodes.place(node));
            }
            centres[0][node] = nodes.x(node);
            centres[1][node] = nodes.y(node);
        }
        notices.count("Dropped", dropped, "face", "of zero length");
        MeshGeometry geometry = new MeshGeometry(
                nodes.unshift(centres), volumes, faces, boundaryFaces(names, notices), outlines.shapes());
        return new AdmissibleMesh(geometry, skew, notices.list());
    }

    private MeshGeometry.Faces faces(Workers workers) {
        int edges = (mesh.edgeCount() + boundary.length) / 2;
        MeshGeometry.Faces faces =
                new MeshGeometry.Faces(new int[edges], new int[edges], new double[edges], new double[edges]);
        // Until a face is added, its place holds its edge, transmissibility and share of each cell.
        for (int edge = 0, face = 0; edge < mesh.edgeCount(); edge++) {
            if (mesh.twin(edge) < edge) {
                faces.from()[face++] = edge;
            }
        }
        workers.forEachRange(edges, (first, end) -> {
            for (int face = first; face < end; face++) {
                int edge = faces.from()[face];
                faces.area()[face] = mesh.transmissibility(edge);
                faces.distance()[face] = (mesh.cotangent(edge) + mesh.cotangent(mesh.twin(edge)))
                        * nodes.squaredDistance(mesh.origin(edge), mesh.target(edge))
                        / 8;
            }
        });
        int count = 0;
        for (int face = 0; face < edges; face++) {
            count += addFace(face, faces, count) ? 1 : 0;
        }
        dropped = edges - count;
        return dropped == 0
                ? faces
                : new MeshGeometry.Faces(
                        Arrays.copyOf(faces.from(), count),
                        Arrays.copyOf(faces.to(), count),
                        Arrays.copyOf(faces.area(), count),
                        Arrays.copyOf(faces.distance(), count));
    }

    private boolean addFace(int measured, MeshGeometry.Faces faces, int face) {
        int edge = faces.from()[measured];
        int a = mesh.origin(edge);
        int b = mesh.target(edge);
        // Volumes count the faces that are dropped too, and so add up to the triangles' area.
        double share = faces.distance()[measured];
        volumes[a] += share;
        volumes[b] += share;
        double transmissibility = faces.area()[measured];
        if (transmissibility == 0) {
            outlines.collapse(edge);
            return false;
        }
        double distance = nodes.distance(a, b);
        double area = transmissibility * distance;
        if (!(area > 0 && area < Double.POSITIVE_INFINITY)) {
            throw Faults.degenerate(nodes.place(a));
        }
        faces.from()[face] = Math.min(a, b);
        faces.to()[face] = Math.max(a, b);
        faces.area()[face] = area;
        faces.distance()[face] = distance;
        if (transmissibility > MEASURABLE) {
            skew = Math.max(skew, Math.abs(outlines.faceAlongEdge(edge)) / (area * distance));
        }
        return true;
    }

    /** Returns the first face of each boundary edge, by the number that it had before any was split. */
    int[] firstBoundaryFaces() {
        int[] firstFace = new int[boundary.length + 1];
        for (int edge : boundary) {
            firstFace[~mesh.twin(edge) + 1] += 2;
        }
        for (int i = 0; i < boundary.length; i++) {
            firstFace[i + 1] += firstFace[i];
        }
        return firstFace;
    }

    /** Each boundary edge gives half of itself to the cell at either end. */
    private MeshGeometry.BoundaryFaces boundaryFaces(NamedEdges names, Notices notices) {
        int[] firstFace = firstBoundaryFaces();
        int[] nextFace = firstFace.clone();
        int count = 2 * boundary.length;
        int[] cell = new int[count];
        double[] area = new double[count];
        double[][] midpoints = new double[2][count];
        double[][] normal = new double[2][count];
        for (int edge : boundary) {
            int a = mesh.origin(edge);
            int b = mesh.target(edge);
            double dx = nodes.x(b) - nodes.x(a);
            double dy = nodes.y(b) - nodes.y(a);
            double length = nodes.distance(a, b);
            for (int half = 0; half < 2; half++) {
                int face = nextFace[~mesh.twin(edge)]++;
                cell[face] = half == 0 ? a : b;
                area[face] = length / 2;
                midpoints[0][face] = nodes.x(a) + (0.25 + 0.5 * half) * dx;
                midpoints[1][face] = nodes.y(a) + (0.25 + 0.5 * half) * dy;
                normal[0][face] = dy / length;
                normal[1][face] = -dx / length;
            }
        }
        return new MeshGeometry.BoundaryFaces(
                cell,
                area,
                new double[count],
                nodes.unshift(midpoints),
                normal,
                names.names(),
                names.members(firstFace),
                notices.unusableNames());
    }
}
