package org.crossdiff.internal.average;

import java.util.List;
import org.crossdiff.model.Field;

/**
 * A mean, with the parts of its cell that the cap on work left unresolved.
 *
 * @param sure what the other parts add to the mean
 */
record Rough(double mean, double sure, Chart chart, List<Part> parts) {
    /** {@code volume} is the part's share of the cell, and {@code spread} how far the field may vary in it. */
    record Part(Field field, Interval[] box, double volume, double spread) {}

    /** Returns the most by which the mean can be wrong. */
    double slack() {
        double slack = 0;
        for (Part part : parts) {
            slack += part.volume() * part.spread();
        }
        return slack;
    }
}
