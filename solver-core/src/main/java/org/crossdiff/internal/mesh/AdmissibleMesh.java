package org.crossdiff.internal.mesh;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Material;
import org.jspecify.annotations.Nullable;

/**
 * Cells that the scheme can use, and how they came about.
 *
 * @param skew the sine of the greatest angle between a face's normal and the line that joins its centres
 * @param solid the shape of the cells of a 3D file
 */
public record AdmissibleMesh(
        MeshGeometry geometry,
        double skew,
        List<String> notices,
        Regions regions,
        @Nullable SolidCells solid) {

    AdmissibleMesh(MeshGeometry geometry, double skew, List<String> notices, Regions regions) {
        this(geometry, skew, notices, regions, null);
    }

    /** Cells without materials. */
    AdmissibleMesh(MeshGeometry geometry, double skew, List<String> notices) {
        this(geometry, skew, notices, Regions.NONE);
    }

    /** Reads a Gmsh file, whose elements the materials claim. */
    public static AdmissibleMesh read(Path file, List<Material> materials, MeshWork work) throws IOException {
        Claims.requireNoCells(materials);
        Notices notices = new Notices();
        try (Workers workers = new Workers(work.threads())) {
            work.progress().accept("1 of 4: reading");
            return prepare(file, materials, notices, work, workers).get();
        } finally {
            work.progress().accept("");
        }
    }

    /** Returns what is left to do. In 3D that needs the file's content no more, whose memory can then serve it. */
    private static Supplier<AdmissibleMesh> prepare(
            Path file, List<Material> materials, Notices notices, MeshWork work, Workers workers) throws IOException {
        GmshFile content = GmshReader.read(file, !materials.isEmpty(), notices);
        work.progress().accept("2 of 4: joining the elements");
        Claims claims = blaming(file, () -> Claims.of(materials, content));
        if (content.dimension() < 3) {
            return () -> blaming(file, () -> of(content.elements(), claims, notices, workers));
        }
        SolidMesh.Joined joined = blaming(file, () -> SolidMesh.join(content, claims, notices, workers));
        return () -> blaming(file, () -> SolidMesh.divide(joined, notices, work.progress(), workers));
    }

    private static <T> T blaming(Path file, Supplier<T> stage) {
        try {
            return stage.get();
        } catch (InvalidInputException fault) {
            throw new InvalidInputException(fault.setting(), file + ": " + fault.getMessage());
        }
    }

    /** Makes elements admissible. */
    public static AdmissibleMesh of(ElementMesh elements) {
        return of(elements, Claims.NONE, new Notices(), new Workers(1));
    }

    private static AdmissibleMesh of(ElementMesh elements, Claims claims, Notices notices, Workers workers) {
        if (elements.triangles().length + elements.quadrilaterals().length == 0) {
            return LineMesh.of(elements, claims, notices);
        }
        Nodes nodes = Nodes.usedBy(elements, notices);
        FlatTriangles flat = new FlatTriangles(nodes);
        Triangles.Cut triangles = Triangles.of(elements, claims, nodes, flat, notices, workers);
        EdgeIndex edges = new EdgeIndex(triangles.corners(), nodes, workers);
        Triangulation mesh = new Triangulation(nodes, triangles.corners(), edges.twins(), triangles.materials());
        if (claims.isEmpty()) {
            NamedEdges names = new NamedEdges(elements.curves(), nodes, flat, edges::boundaryEdge, notices);
            Topology.check(mesh, notices);
            Delaunay.enforce(mesh, notices);
            return new VoronoiDual(mesh).build(names, notices, workers);
        }
        // The solids are still there, so that one that overlaps the fluid is found.
        int parts = Topology.check(mesh, notices);
        Fluid fluid = new Fluid(mesh, claims, notices);
        NamedEdges names =
                new NamedEdges(elements.curves(), nodes, flat, (a, b) -> fluid.boundaryEdge(edges, a, b), notices);
        Topology.checkFluid(fluid.mesh(), parts, notices);
        Delaunay.enforce(fluid.mesh(), notices);
        VoronoiDual dual = new VoronoiDual(fluid.mesh());
        return dual.build(names, notices, workers).with(fluid.regions(dual.firstBoundaryFaces()));
    }

    private AdmissibleMesh with(Regions shares) {
        return new AdmissibleMesh(geometry, skew, notices, shares);
    }
}
