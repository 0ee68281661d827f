package org.crossdiff.internal.layout;

/** Positive factors on a grid's masses and transmissibilities, by the mesh's numbers for cells and axes. */
public interface Medium {
    double mass(int cell);

    /**
     * Returns the factor of a cell's face. Its side is twice the axis, plus 1 for the upper face, which is only asked for
     * on the boundary.
     */
    double face(int cell, int side);
}
