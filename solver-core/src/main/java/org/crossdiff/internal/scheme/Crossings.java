package org.crossdiff.internal.scheme;

/**
 * The amounts per time that leave the unknown cells, beyond the given fluxes.
 *
 * @param toFixedNodes as {@code [booked species][node]}
 * @param throughOpenings see {@link OpeningFlows#flows}
 */
record Crossings(double[][] toFixedNodes, double[][] throughOpenings) {}
