package org.crossdiff.internal.average;

/**
 * How closely a field is looked at.
 *
 * @param scale the size of the values, to which tolerances are relative
 * @param blindDivisions how often a cell is halved before a field that can only be sampled is searched for jumps
 */
record Resolution(double scale, int blindDivisions, Care care, Doubts doubts) {
    static Resolution of(double scale, Places places, Care care, Doubts doubts) {
        int divisions = 0;
        if (places.dimension() > 0) {
            while (Math.max(1, places.total()) << (places.dimension() * (divisions + 1)) <= care.blindParts) {
                divisions++;
            }
        }
        return new Resolution(scale, divisions, care, doubts);
    }
}
