package org.crossdiff.internal.mesh;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Material;

/**
 * Cells that the scheme can use, and how they came about.
 *
 * @param skew the sine of the greatest angle between a face's normal and the line that joins its centres
 */
public record AdmissibleMesh(MeshGeometry geometry, double skew, List<String> notices, Regions regions) {

    /** Cells without materials. */
    AdmissibleMesh(MeshGeometry geometry, double skew, List<String> notices) {
        this(geometry, skew, notices, Regions.NONE);
    }

    /** Reads a Gmsh file, whose elements the materials claim. */
    public static AdmissibleMesh read(Path file, List<Material> materials) throws IOException {
        Claims.requireNoCells(materials);
        Notices notices = new Notices();
        GmshFile content = GmshReader.read(file, !materials.isEmpty(), notices);
        try {
            return of(content.elements(), Claims.of(materials, content), notices);
        } catch (InvalidInputException fault) {
            throw new InvalidInputException(fault.setting(), file + ": " + fault.getMessage());
        }
    }

    /** Makes elements admissible. */
    public static AdmissibleMesh of(ElementMesh elements) {
        return of(elements, Claims.NONE, new Notices());
    }

    private static AdmissibleMesh of(ElementMesh elements, Claims claims, Notices notices) {
        if (elements.triangles().length + elements.quadrilaterals().length == 0) {
            return LineMesh.of(elements, claims, notices);
        }
        Nodes nodes = Nodes.usedBy(elements, notices);
        FlatTriangles flat = new FlatTriangles(nodes);
        Triangles.Cut triangles = Triangles.of(elements, claims, nodes, flat, notices);
        EdgeIndex edges = new EdgeIndex(triangles.corners(), nodes);
        Triangulation mesh = new Triangulation(nodes, triangles.corners(), edges.twins(), triangles.materials());
        if (claims.isEmpty()) {
            NamedEdges names = new NamedEdges(elements.curves(), nodes, flat, edges::boundaryEdge, notices);
            Topology.check(mesh, notices);
            Delaunay.enforce(mesh, notices);
            return new VoronoiDual(mesh).build(names, notices);
        }
        // The solids are still there, so that one that overlaps the fluid is found.
        int parts = Topology.check(mesh, notices);
        Fluid fluid = new Fluid(mesh, claims, notices);
        NamedEdges names =
                new NamedEdges(elements.curves(), nodes, flat, (a, b) -> fluid.boundaryEdge(edges, a, b), notices);
        Topology.checkFluid(fluid.mesh(), parts, notices);
        Delaunay.enforce(fluid.mesh(), notices);
        VoronoiDual dual = new VoronoiDual(fluid.mesh());
        return dual.build(names, notices).with(fluid.regions(dual.firstBoundaryFaces()));
    }

    private AdmissibleMesh with(Regions shares) {
        return new AdmissibleMesh(geometry, skew, notices, shares);
    }
}
