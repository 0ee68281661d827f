package org.crossdiff.internal.mesh;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.crossdiff.model.InvalidInputException;

/**
 * Cells that the scheme can use, and how they came about.
 *
 * @param skew the sine of the greatest angle between a face's normal and the line that joins its centres
 */
public record AdmissibleMesh(MeshGeometry geometry, double skew, List<String> notices) {

    /** Reads a Gmsh file. */
    public static AdmissibleMesh read(Path file) throws IOException {
        Notices notices = new Notices();
        ElementMesh elements = GmshReader.read(file, notices);
        try {
            return of(elements, notices);
        } catch (InvalidInputException fault) {
            throw Faults.refusal(file + ": " + fault.getMessage());
        }
    }

    /** Makes elements admissible. */
    public static AdmissibleMesh of(ElementMesh elements) {
        return of(elements, new Notices());
    }

    private static AdmissibleMesh of(ElementMesh elements, Notices notices) {
        if (elements.triangles().length + elements.quadrilaterals().length == 0) {
            return new AdmissibleMesh(LineMesh.geometry(elements, notices), 0, notices.list());
        }
        Nodes nodes = Nodes.usedBy(elements, notices);
        FlatTriangles flat = new FlatTriangles(nodes);
        int[] triangles = Triangles.of(elements, nodes, flat, notices);
        EdgeIndex edges = new EdgeIndex(triangles, nodes);
        Triangulation mesh = new Triangulation(nodes, triangles, edges.twins());
        NamedEdges names = new NamedEdges(elements.curves(), nodes, flat, edges, notices);
        Topology.check(mesh, notices);
        Delaunay.enforce(mesh, notices);
        return new VoronoiDual(mesh).build(names, notices);
    }
}
