package org.crossdiff.internal.layout;

/**
 * A boundary face under a condition.
 *
 * @param boundary the condition's index
 * @param cell the cell behind the face, as the mesh numbers it
 * @param side on a grid, twice the axis plus 1 at its upper end; on other meshes, the boundary face's number
 * @param transmissibility infinite where the cell's centre lies on the boundary; such a cell takes fixed fractions itself
 * @param point where the condition is evaluated
 */
public record Contact(
        int boundary, boolean fixed, int cell, int side, double area, double transmissibility, Point point) {
    public boolean pins() {
        return fixed && Double.isInfinite(transmissibility);
    }

    Contact scaled(double factor) {
        return new Contact(boundary, fixed, cell, side, area, factor * transmissibility, point);
    }
}
