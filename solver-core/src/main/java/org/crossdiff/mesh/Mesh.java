package org.crossdiff.mesh;

import java.util.List;

/** Cells whose faces are orthogonal to the lines between their centres, as the scheme requires. */
public sealed interface Mesh permits Grid, UnstructuredMesh {
    /** The most cells that one process may hold. Only a grid may have more, and it then needs several ranks. */
    int MAX_CELLS = 500_000_000;

    /** Returns 1, 2 or 3. */
    int dimension();

    /**
     * Returns the number of cells.
     *
     * @throws org.crossdiff.model.InvalidInputException if that is over {@link #MAX_CELLS}
     */
    int cellCount();

    /** Returns the number of cells, however many there are. */
    default long totalCells() {
        return cellCount();
    }

    /** Returns a cell's volume. */
    double volume(int cell);

    /** Returns one coordinate of a cell's centre, or 0 on an axis that the mesh lacks. */
    double centre(int cell, int axis);

    /** Returns the names that a boundary condition can refer to. */
    List<String> boundaryNames();

    /** Returns the cell that holds a point, or -1 if it lies outside. */
    int cellAt(double... point);
}
