package org.crossdiff.internal.scheme;

import java.util.Arrays;
import org.crossdiff.internal.problem.Stoichiometry;
import org.crossdiff.internal.problem.Unknowns;

/** The masses of the balanced species in some cells, and the integrals of their products. */
record Moments(double[] mass, double[][] products) {
    static Moments zero(Unknowns unknowns) {
        int size = unknowns.balanced();
        return new Moments(new double[size], new double[size][size]);
    }

    void add(Moments other) {
        Stoichiometry.addMultiple(mass, 1, other.mass);
        for (int i = 0; i < mass.length; i++) {
            Stoichiometry.addMultiple(products[i], 1, other.products[i]);
        }
    }

    /** Returns what a {@link MassRestorer#tilt} adds to the masses. */
    double[] gain(double[] tilt) {
        double[] gain = new double[mass.length];
        Arrays.setAll(gain, i -> mass[i] * tilt[i] - Stoichiometry.dot(products[i], tilt));
        return gain;
    }

    double[] afterTilt(double[] tilt) {
        double[] after = gain(tilt);
        Stoichiometry.addMultiple(after, 1, mass);
        return after;
    }
}
