package org.crossdiff.internal.scheme;

import org.crossdiff.internal.problem.Shift;

/**
 * A step's likely change. Both sizes are from a sample of cells, in the species' units.
 *
 * @param size that of the last change
 * @param miss by how much such a forecast would have missed the last change
 */
record Forecast(Shift shift, double size, double miss) {
    static final Forecast STANDSTILL = new Forecast(Shift.NONE, 0, Double.POSITIVE_INFINITY);
}
