package org.crossdiff.internal.forcing;

/** Fractions whose means were taken one by one, and so need not quite sum to 1. */
public final class Estimates {
    /** By how much the sum may miss, if the means come from samples or from quadrature. */
    public static final double SAMPLED = 0.1;

    static final double INTEGRATED = 1e-4;

    private Estimates() {}

    /** Scales away a small miss of the sum. {@code rest} is the species that is yet to be filled in, or -1. */
    public static void reconcile(double[] fractions, int rest, double largestMiss) {
        double sum = 0;
        for (int i = 0; i < fractions.length; i++) {
            sum += i == rest ? 0 : fractions[i];
        }
        if (Math.abs(sum - 1) <= largestMiss && (rest < 0 || sum > 1)) {
            for (int i = 0; i < fractions.length; i++) {
                fractions[i] /= sum;
            }
        }
    }
}
