package org.crossdiff.internal.scheme;

import org.crossdiff.internal.problem.OpeningFlows;

/**
 * The amounts per time that leave the unknown cells, beyond the given fluxes.
 *
 * @param toFixedNodes as {@code [booked species][node]}
 *
 */
record Crossings(double[][] toFixedNodes, OpeningFlows openings) {}
