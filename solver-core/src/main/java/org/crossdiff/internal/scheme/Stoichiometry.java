package org.crossdiff.internal.scheme;

import java.util.ArrayList;
import java.util.List;
import org.crossdiff.internal.physics.MassAction;

/** Splits changes of mass, of all but the last species, into what reactions can bring about and what they conserve. */
final class Stoichiometry {
    private final List<double[]> reactive = new ArrayList<>();

    /** Orthonormal; a species that takes part in no reaction keeps its own unit vector. */
    final List<double[]> conserved = new ArrayList<>();

    Stoichiometry(List<MassAction> reactions, int unknowns) {
        for (MassAction reaction : reactions) {
            double[] change = new double[unknowns];
            for (int i = 0; i < unknowns; i++) {
                change[i] = reaction.change()[i];
            }
            extend(reactive, change);
        }
        for (int i = 0; i < unknowns; i++) {
            double[] unit = new double[unknowns];
            unit[i] = 1;
            extend(conserved, unit);
        }
    }

    double[] reactivePart(double[] change) {
        double[] part = new double[change.length];
        for (double[] direction : reactive) {
            addMultiple(part, dot(direction, change), direction);
        }
        return part;
    }

    /** Returns the sum of products over the length of {@code x}. */
    static double dot(double[] x, double[] y) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += x[i] * y[i];
        }
        return sum;
    }

    static void addMultiple(double[] sum, double factor, double[] x) {
        for (int i = 0; i < x.length; i++) {
            sum[i] += factor * x[i];
        }
    }

    /** Gram-Schmidt against both bases. */
    private void extend(List<double[]> basis, double[] vector) {
        for (List<double[]> known : List.of(reactive, conserved)) {
            for (double[] direction : known) {
                addMultiple(vector, -dot(direction, vector), direction);
            }
        }
        double norm = Math.sqrt(dot(vector, vector));
        if (norm > 1e-9) {
            double[] direction = new double[vector.length];
            addMultiple(direction, 1 / norm, vector);
            basis.add(direction);
        }
    }
}
