package org.crossdiff.internal.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.physics.MassAction;

/** Splits changes of mass, of the {@linkplain Unknowns#conserved independent} species, into what reactions can bring about and what they conserve. */
public final class Stoichiometry {
    /** Orthonormal; a species that takes part in no reaction keeps its own unit vector. */
    public final List<double[]> conserved = new ArrayList<>();

    public Stoichiometry(List<MassAction> reactions, Unknowns unknowns) {
        int size = unknowns.conserved();
        List<double[]> reactive = new ArrayList<>();
        for (MassAction reaction : reactions) {
            double[] change = new double[size];
            for (int i = 0; i < size; i++) {
                change[i] = reaction.change()[i];
            }
            extend(reactive, change, List.of(reactive));
        }
        for (int i = 0; i < size; i++) {
            double[] unit = new double[size];
            unit[i] = 1;
            extend(conserved, unit, List.of(reactive, conserved));
        }
    }

    /** Returns what reactions can explain of a change, with each species counted in its unit so that traces stay clean. */
    public static double[] reactivePart(List<MassAction> reactions, double[] change, double[] units) {
        double[] scaled = new double[change.length];
        Arrays.setAll(scaled, i -> change[i] / units[i]);
        double[] part = new double[change.length];
        List<double[]> basis = new ArrayList<>();
        for (MassAction reaction : reactions) {
            double least = 1;
            for (int i = 0; i < change.length; i++) {
                least = reaction.change()[i] == 0 ? least : Math.min(least, units[i]);
            }
            double[] direction = new double[change.length];
            for (int i = 0; i < change.length; i++) {
                direction[i] = reaction.change()[i] * least / units[i];
            }
            extend(basis, direction, List.of(basis));
        }
        for (double[] direction : basis) {
            addMultiple(part, dot(direction, scaled), direction);
        }
        Arrays.setAll(part, i -> part[i] * units[i]);
        return part;
    }

    /** Returns the sum of products over the length of {@code x}. */
    public static double dot(double[] x, double[] y) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += x[i] * y[i];
        }
        return sum;
    }

    public static void addMultiple(double[] sum, double factor, double[] x) {
        for (int i = 0; i < x.length; i++) {
            sum[i] += factor * x[i];
        }
    }

    /** Gram-Schmidt against some bases. */
    private static void extend(List<double[]> basis, double[] vector, List<List<double[]>> bases) {
        for (List<double[]> known : bases) {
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
