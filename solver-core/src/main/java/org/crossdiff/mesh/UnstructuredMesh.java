package org.crossdiff.mesh;

import java.util.List;
import org.crossdiff.internal.mesh.MeshGeometry;

/** Cells of any shape, with admissible faces. */
public final class UnstructuredMesh implements Mesh {
    private final MeshGeometry geometry;

    UnstructuredMesh(MeshGeometry geometry) {
        this.geometry = geometry;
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
