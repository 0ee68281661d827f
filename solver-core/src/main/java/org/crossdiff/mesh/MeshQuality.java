package org.crossdiff.mesh;

/**
 * The figures that the scheme's error depends on.
 *
 * @param smallestCell the least diameter of a cell
 * @param size the greatest diameter of a cell
 * @param regularity the least ratio of the distance across a face to the diameter of a cell beside it: about 0.7 for
 *     squares, and near 0 where cells are long and thin
 * @param worstOrthogonality the greatest angle, in degrees, between a face's normal and the line that joins its centres
 */
public record MeshQuality(double smallestCell, double size, double regularity, double worstOrthogonality) {}
