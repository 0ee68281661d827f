package org.crossdiff.internal.scheme;

import org.crossdiff.internal.problem.Unknowns;

/** Integrals and extremes of one state, in the solver's order of species and its relative volumes. */
public final class Census {
    public final double[] mass;
    public final double entropy;
    public final double relativeEntropy;
    public final double minFraction;
    public final double maxSumError;

    /** The largest magnitude in each row of the state. */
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

    /** See {@link Unknowns#reordered}. */
    Census reordered(Unknowns unknowns, int plentiful) {
        return new Census(
                unknowns.reordered(mass, plentiful),
                unknowns.reordered(peak, plentiful),
                entropy,
                relativeEntropy,
                minFraction,
                maxSumError);
    }
}
