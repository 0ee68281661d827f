package org.crossdiff.internal.scheme;

import java.util.Arrays;
import org.crossdiff.internal.problem.Stoichiometry;
import org.crossdiff.internal.problem.Unknowns;

/** The masses of the {@linkplain Unknowns#conserved independent} species in some cells, and the integrals of their products. */
record Moments(double[] mass, double[][] products) {
    static Moments zero(Unknowns unknowns) {
        int size = unknowns.conserved();
        return new Moments(new double[size], new double[size][size]);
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

    /**
     * Turns the dusty gas's integrals of u_i x_j into these products. Its tilt keeps each cell's pressure but for a swelling that
     * is the same in all, which drives no flow. That makes the response symmetric again.
     */
    Moments swelling(Unknowns unknowns) {
        double total = Arrays.stream(mass).sum();
        for (int i = 0; unknowns.isCompressible() && total > 0 && i < mass.length; i++) {
            Stoichiometry.addMultiple(products[i], -mass[i] / total, mass);
        }
        return this;
    }

    /** Returns a tilt as {@link Updates#tiltBlock} takes it. */
    double[] complete(double[] tilt, Unknowns unknowns) {
        if (!unknowns.isCompressible()) {
            return tilt;
        }
        double[] swollen = Arrays.copyOf(tilt, tilt.length + 1);
        swollen[tilt.length] =
                Stoichiometry.dot(tilt, mass) / Arrays.stream(mass).sum();
        return swollen;
    }
}
