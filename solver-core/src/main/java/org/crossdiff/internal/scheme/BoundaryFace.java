package org.crossdiff.internal.scheme;

/**
 * The state on one face of a boundary. Values that could not be found are NaN.
 *
 * @param fluxes by species, out of the fluid and per area
 */
public record BoundaryFace(double[] midpoint, double area, double[] fractions, double[] fluxes) {}
