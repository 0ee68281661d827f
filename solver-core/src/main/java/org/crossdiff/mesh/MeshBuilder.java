package org.crossdiff.mesh;

/** Collects a caller's own admissible cells and faces. */
public final class MeshBuilder {
    MeshBuilder() {}

    /** Adds a cell and returns its number. */
    public int addCell(double volume, double... centre) {
        throw new UnsupportedOperationException();
    }

    /** Adds a face, orthogonal to the line between two cells' centres. */
    public MeshBuilder addFace(int from, int to, double area) {
        throw new UnsupportedOperationException();
    }

    /** Adds a face on the boundary, with its outward normal and any names. */
    public MeshBuilder addBoundaryFace(int cell, double area, double[] midpoint, double[] normal, String... names) {
        throw new UnsupportedOperationException();
    }

    /** Validates the mesh and returns it. */
    public UnstructuredMesh build() {
        throw new UnsupportedOperationException();
    }
}
