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

    /** Returns the variance of a combination of species, which is 0 if each cell holds one species alone. */
    double mixing(double[] direction) {
        double mixing = 0;
        for (int i = 0; i < mass.length; i++) {
            mixing += direction[i] * (mass[i] * direction[i] - Stoichiometry.dot(products[i], direction));
        }
        return Math.max(0, mixing);
    }

    /** Returns the masses that a {@link MassRestorer#tilt} leads to. */
    double[] afterTilt(double[] tilt) {
        double[] after = new double[mass.length];
        Arrays.setAll(after, i -> mass[i] + (mass[i] * tilt[i] - Stoichiometry.dot(products[i], tilt)));
        return after;
    }
}
