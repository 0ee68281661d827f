package org.crossdiff.internal.scheme;

import org.crossdiff.internal.problem.Unknowns;

/** The masses of the balanced species in some cells, and the integrals of their products. */
record Moments(double[] mass, double[][] products) {
    static Moments zero(Unknowns unknowns) {
        int size = unknowns.balanced();
        return new Moments(new double[size], new double[size][size]);
    }
}
