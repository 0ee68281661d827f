package org.crossdiff.internal.scheme;

import static org.crossdiff.internal.problem.Stoichiometry.addMultiple;

import org.crossdiff.internal.problem.Unknowns;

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

    private final Unknowns unknowns;

    Ledger(int boundaries, Unknowns unknowns) {
        this.unknowns = unknowns;
        int species = unknowns.species();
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

    /**
     * Returns the masses of the booked species after these further amounts. The accounts give them without drift,
     * but only to the round-off of all that ever passed; so they stay within a relative slack of what {@code mass} gives.
     */
    double[] expected(double[][] amounts, double[] mass, double slack) {
        double[] expected = new double[unknowns.booked()];
        for (int i = 0; i < expected.length; i++) {
            double booked = initial[i];
            double held = mass[i];
            double size = mass[i];
            for (int account = 0; account < total.length; account++) {
                int sign = account == reactionAccount() ? 1 : -1;
                booked += sign * (total[account][i] + amounts[account][i]);
                held += sign * amounts[account][i];
                size += Math.abs(amounts[account][i]);
            }
            boolean untouched = booked == initial[i] && held == mass[i];
            expected[i] = untouched ? booked : Math.max(held - slack * size, Math.min(held + slack * size, booked));
        }
        return expected;
    }

    /** Takes over the ledger of a run that had yet to eliminate this species. */
    void copyReordered(Ledger other, int species) {
        correction = other.correction;
        System.arraycopy(unknowns.reordered(other.initial, species), 0, initial, 0, initial.length);
        for (int account = 0; account < total.length; account++) {
            total[account] = unknowns.reordered(other.total[account], species);
            last[account] = unknowns.reordered(other.last[account], species);
        }
    }

    /** Books a step. Without a flow every account sums to zero, and the eliminated species gets the balance. */
    void book(double[][] amounts) {

        for (int account = 0; account < total.length; account++) {
            unknowns.close(amounts[account]);
            last[account] = amounts[account];
            addMultiple(total[account], 1, amounts[account]);
        }
    }
}
