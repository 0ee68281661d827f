package org.crossdiff.internal.scheme;

import static org.crossdiff.internal.problem.Stoichiometry.addMultiple;

import org.crossdiff.internal.problem.Unknowns;

/** The masses of the balanced species in some cells, and the integrals of their products. */
record Moments(double[] mass, double[][] products) {
    static Moments zero(Unknowns unknowns) {
        int size = unknowns.balanced();
        return new Moments(new double[size], new double[size][size]);
    }

    void add(Moments other) {
        addMultiple(mass, 1, other.mass);
        for (int i = 0; i < mass.length; i++) {
            addMultiple(products[i], 1, other.products[i]);
        }
    }
}
