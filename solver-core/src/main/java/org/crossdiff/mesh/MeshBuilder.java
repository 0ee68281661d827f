package org.crossdiff.mesh;

import org.crossdiff.internal.mesh.GivenCells;
import org.crossdiff.model.InvalidInputException;

/**
 * Collects a caller's own admissible cells and faces. Every face of every cell must be given, walls too. A method that
 * finds a fault throws {@link InvalidInputException}, naming the cell; lengths and angles must agree to one part in a
 * million. Not safe for several threads.
 */
public final class MeshBuilder {
    private final GivenCells cells;

    MeshBuilder(int dimension) {
        cells = new GivenCells(dimension);
    }

    /** Adds a cell and returns its number, counted from 0. */
    public int addCell(double volume, double... centre) {
        return cells.addCell(volume, centre);
    }

    /** Adds a face whose normal, of any length, points from one cell's centre straight to the other's. */
    public MeshBuilder addFace(int from, int to, double area, double... normal) {
        cells.addFace(from, to, area, normal);
        return this;
    }

    /**
     * Adds a face on the boundary, with its outward normal and the names of any boundaries that it belongs to. The
     * cell's centre must lie behind the face or on it.
     */
    public MeshBuilder addBoundaryFace(int cell, double area, double[] midpoint, double[] normal, String... names) {
        cells.addBoundaryFace(cell, area, midpoint, normal, names);
        return this;
    }

    /**
     * Gives a cell's outline: in 1D its two ends, in 2D the x and y of each corner, anticlockwise and all in sight of
     * the centre. Outline every cell or none. Without outlines, initial values are taken at the centres.
     */
    public MeshBuilder outline(int cell, double... coordinates) {
        cells.outline(cell, coordinates);
        return this;
    }

    /** Checks that the faces close each cell and enclose the cells' total volume, and returns the mesh. */
    public UnstructuredMesh build() {
        return new UnstructuredMesh(cells.build());
    }
}
