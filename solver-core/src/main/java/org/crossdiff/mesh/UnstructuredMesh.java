package org.crossdiff.mesh;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.crossdiff.internal.mesh.AdmissibleMesh;
import org.crossdiff.internal.mesh.CellLocator;
import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.internal.mesh.MeshWork;
import org.crossdiff.internal.mesh.Regions;
import org.crossdiff.internal.mesh.SolidCells;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Material;
import org.jspecify.annotations.Nullable;

/** Cells of any shape, with admissible faces. Immutable, and safe to share between threads. */
public final class UnstructuredMesh implements Mesh {
    private final AdmissibleMesh cells;
    private volatile @Nullable CellLocator locator;

    UnstructuredMesh(AdmissibleMesh cells) {
        this.cells = cells;
    }

    /**
     * Reads a Gmsh file of version 2 or 4.1, text or binary. Lines along x become cells as they are. Triangles and
     * quadrilaterals in a plane of constant z, and the elements of a 3D mesh, are replaced by the Voronoi cells of their nodes, which cover the same
     * region; {@link #notices()} tells what that took. The physical groups of one dimension less name the boundaries.
     *
     * @throws InvalidInputException if the file is damaged, has no cells, has inverted or overlapping elements, is a piece of a partitioned mesh, or
     *     does not fit in memory
     */
    public static UnstructuredMesh readGmsh(Path file) throws IOException {
        return readGmsh(file, List.of());
    }

    /**
     * Reads a Gmsh file and gives its elements materials. One with a {@link Material#region() region} claims the elements
     * whose centroids lie in it; any other claims the physical group of its name that has the mesh's dimension. The later
     * material wins, and unclaimed elements are free fluid. The elements of solids are no part of the mesh, and no
     * interface moves when it is made admissible.
     *
     * @throws InvalidInputException as {@link #readGmsh(Path)} does, and if a material names no such group or claims
     *     cells by number, or every element is solid
     */
    public static UnstructuredMesh readGmsh(Path file, List<Material> materials) throws IOException {
        return readGmsh(file, materials, MeshWork.silent());
    }

    /**
     * The same on some threads, with progress. Internal: it may change in any release.
     *
     * @hidden
     */
    @SuppressWarnings("InvalidBlockTag")
    public static UnstructuredMesh readGmsh(Path file, List<Material> materials, MeshWork work) throws IOException {
        return new UnstructuredMesh(AdmissibleMesh.read(file, List.copyOf(materials), work));
    }

    /**
     * Returns the shape of the cells of a 3D file. Internal: it may change in any release.
     *
     * @hidden
     */
    @SuppressWarnings("InvalidBlockTag")
    public Optional<SolidCells> solid() {
        return Optional.ofNullable(cells.solid());
    }

    /** Starts a mesh of the caller's own cells and faces, in 1, 2 or 3 dimensions. */
    public static MeshBuilder builder(int dimension) {
        return new MeshBuilder(dimension);
    }

    /** Returns what was changed to make the mesh admissible, as sentences for the user. */
    public List<String> notices() {
        return cells.notices();
    }

    /** Measures the cells. */
    public MeshQuality quality() {
        return CellSizes.quality(cells);
    }

    /**
     * Returns the arrays that the solver reads. Internal: it may change in any release.
     *
     * @hidden
     */
    @SuppressWarnings("InvalidBlockTag")
    public MeshGeometry geometry() {
        return cells.geometry();
    }

    /**
     * Returns the materials' shares. Internal: it may change in any release.
     *
     * @hidden
     */
    @SuppressWarnings("InvalidBlockTag")
    public Regions regions() {
        return cells.regions();
    }

    @Override
    public int dimension() {
        return geometry().centres().length;
    }

    @Override
    public int cellCount() {
        return geometry().volumes().length;
    }

    @Override
    public double volume(int cell) {
        return geometry().volumes()[cell];
    }

    @Override
    public double centre(int cell, int axis) {
        return axis < dimension() ? geometry().centres()[axis][cell] : 0;
    }

    @Override
    public List<String> boundaryNames() {
        return geometry().boundary().names();
    }

    /**
     * {@inheritDoc} In 2D, a point on a curve that the boundary's straight edges cut off belongs to the cell behind it.
     * For a caller's cells without outlines, it is the cell with the nearest centre.
     */
    @Override
    public int cellAt(double... point) {
        SolidCells solid = cells.solid();
        if (solid != null) {
            return point.length == 3 ? solid.cellAt(point) : -1;
        }
        CellLocator known = locator;
        if (known == null) {
            known = new CellLocator(geometry());
            locator = known;
        }
        return known.find(point);
    }
}
