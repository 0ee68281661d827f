package org.crossdiff.internal.forcing;

/** Turns the fractions that a user gives at one place into ones that are non-negative and sum to 1. */
public final class Composition {
    public static final int SOUND = -1;
    public static final String REMEDY = "give fractions from 0 to 1 that sum to 1, or let one species take the rest";

    /** Rounded tables and averages of jumps miss by less; anything more is a mistake. */
    private static final double SLACK = 1e-5;

    private static final double ROUNDING = 4e-16;

    private Composition() {}

    /**
     * Fills in the species {@code rest}, unless that is -1, and removes rounding errors. Returns {@link #SOUND}, the index
     * of a species out of range, or the number of species if the sum is wrong.
     */
    public static int complete(double[] fractions, int rest) {
        double sum = 0;
        for (int i = 0; i < fractions.length; i++) {
            if (i != rest) {
                if (!(fractions[i] >= -SLACK && fractions[i] <= 1 + SLACK)) {
                    return i;
                }
                fractions[i] = fractions[i] > 0 ? fractions[i] : 0;
                sum += fractions[i];
            }
        }
        if (rest >= 0) {
            fractions[rest] = 1 - sum > ROUNDING ? 1 - sum : 0;
            sum += fractions[rest];
        }
        if (Math.abs(sum - 1) > SLACK) {
            return fractions.length;
        }
        if (Math.abs(sum - 1) > ROUNDING) {
            for (int i = 0; i < fractions.length; i++) {
                fractions[i] /= sum;
            }
        }
        return SOUND;
    }

    /** Says what {@link #complete} found; {@code name} is that of the species at fault, if one is. */
    public static String describe(double[] fractions, int fault, String name) {
        if (fault < fractions.length) {
            return "the fraction of " + name + " is " + fractions[fault];
        }
        double sum = 0;
        for (double fraction : fractions) {
            sum += fraction;
        }
        return "the fractions sum to " + sum;
    }
}
