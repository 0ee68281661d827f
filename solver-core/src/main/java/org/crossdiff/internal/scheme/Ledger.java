package org.crossdiff.internal.scheme;

import static org.crossdiff.internal.scheme.Stoichiometry.addMultiple;

/**
 * The accounts of every species: what there was, what left through each boundary and what reacted. Tables are {@code
 * [account][species]}, with the boundaries' outflows first and the reactions' yield last.
 */
public final class Ledger {
    public final double[] initial;
    public final double[][] total;

    /** The amounts of the last step. */
    public final double[][] last;

    /** The most that a step's amounts were corrected to close a species' books, over the volume. It is not saved. */
    public double correction;

    Ledger(int boundaries, int species) {
        initial = new double[species];
        total = new double[boundaries + 1][species];
        last = new double[boundaries + 1][species];
    }

    public int reactionAccount() {
        return total.length - 1;
    }

    /** Returns the share of the last step's amounts that a two-step method carries into the next. */
    double[][] carried(double share) {
        double[][] amounts = new double[last.length][initial.length];
        for (int account = 0; account < last.length; account++) {
            addMultiple(amounts[account], share, last[account]);
        }
        return amounts;
    }

    /** Returns the masses, of all but the last species, that the books would show after these further amounts. */
    double[] expected(double[][] amounts) {
        double[] mass = new double[initial.length - 1];
        for (int i = 0; i < mass.length; i++) {
            mass[i] = initial[i];
            for (int account = 0; account < total.length; account++) {
                mass[i] += (account == reactionAccount() ? 1 : -1) * (total[account][i] + amounts[account][i]);
            }
        }
        return mass;
    }

    /** Books a step. The last species gets the balance, as every account sums to zero. */
    void book(double[][] amounts) {
        int lastSpecies = initial.length - 1;
        for (int account = 0; account < total.length; account++) {
            amounts[account][lastSpecies] = 0;
            for (int i = 0; i < lastSpecies; i++) {
                amounts[account][lastSpecies] -= amounts[account][i];
            }
            last[account] = amounts[account];
            addMultiple(total[account], 1, amounts[account]);
        }
    }
}
