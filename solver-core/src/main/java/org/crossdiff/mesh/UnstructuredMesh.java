package org.crossdiff.mesh;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.crossdiff.internal.mesh.MeshGeometry;

/** Cells of any shape, with admissible faces. */
public final class UnstructuredMesh implements Mesh {
    private final MeshGeometry geometry;

    UnstructuredMesh(MeshGeometry geometry) {
        this.geometry = geometry;
    }

    /** Reads a Gmsh file and makes its mesh admissible. */
    public static UnstructuredMesh readGmsh(Path file) throws IOException {
        throw new UnsupportedOperationException();
    }

    /** Starts a mesh of the caller's own cells and faces, in 1, 2 or 3 dimensions. */
    public static MeshBuilder builder(int dimension) {
        return new MeshBuilder();
    }

    /** Returns what was changed to make the mesh admissible, as sentences for the user. */
    public List<String> notices() {
        return List.of();
    }

    /** Measures the cells. */
    public MeshQuality quality() {
        throw new UnsupportedOperationException();
    }

    /**
     * Returns the arrays that the solver reads. Internal: it may change in any release.
     *
     * @hidden
     */
    public MeshGeometry geometry() {
        return geometry;
    }

    @Override
    public int dimension() {
        return geometry.centres().length;
    }

    @Override
    public int cellCount() {
        return geometry.volumes().length;
    }

    @Override
    public double volume(int cell) {
        return geometry.volumes()[cell];
    }

    @Override
    public double centre(int cell, int axis) {
        return axis < dimension() ? geometry.centres()[axis][cell] : 0;
    }

    @Override
    public List<String> boundaryNames() {
        return geometry.boundary().names();
    }

    @Override
    public int cellAt(double... point) {
        throw new UnsupportedOperationException();
    }
}
