package org.crossdiff.internal.average;

import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Field;

/**
 * How closely a field is looked at.
 *
 * @param scale the size of the values, to which tolerances are relative: 1, or less for a trace
 * @param blindDivisions how often a cell is halved before a field that can only be sampled is searched for jumps
 */
record Resolution(double scale, int blindDivisions) {
    /** A field that can only be sampled is searched on about this many parts at least, however coarse the mesh. */
    private static final long LEAST_PARTS = 2048;

    static Resolution of(Field field, Mesh mesh, Interval[] domain) {
        double largest = field instanceof PiecewiseField piecewise
                ? piecewise.bound(domain).magnitude()
                : 1;
        int divisions = 0;
        while ((long) mesh.cellCount() << (mesh.dimension() * (divisions + 1)) <= LEAST_PARTS) {
            divisions++;
        }
        return new Resolution(largest < 1 ? largest : 1, divisions);
    }
}
