package org.crossdiff.internal.scheme;

import org.crossdiff.internal.problem.SpeciesOrder;

/** Integrals and extremes of one state, in the solver's order of species and its relative volumes. */
public final class Census {
    public final double[] mass;
    public final double entropy;
    public final double relativeEntropy;
    public final double minFraction;
    public final double maxSumError;

    /** Each species' largest fraction. */
    public final double[] peak;

    public Census(
            double[] mass,
            double[] peak,
            double entropy,
            double relativeEntropy,
            double minFraction,
            double maxSumError) {
        this.mass = mass;
        this.peak = peak;
        this.entropy = entropy;
        this.relativeEntropy = relativeEntropy;
        this.minFraction = minFraction;
        this.maxSumError = maxSumError;
    }

    /** See {@link SpeciesOrder#eliminating}. */
    Census swapped(int species) {
        return new Census(
                SpeciesOrder.swapped(mass, species),
                SpeciesOrder.swapped(peak, species),
                entropy,
                relativeEntropy,
                minFraction,
                maxSumError);
    }
}
