package org.crossdiff.internal.scheme;

import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.Tally;

/** Collects what the faces of all ranks add to a table of the {@link Ledger}. */
final class Accounts {
    private final double[][] amounts;
    private final int species;
    private final Tally tally;

    Accounts(double[][] amounts) {
        this.amounts = amounts;
        species = amounts[0].length;
        tally = new Tally(amounts.length * species);
    }

    int ofReactions() {
        return amounts.length - 1;
    }

    void add(int account, int ofSpecies, double amount) {
        tally.add(account * species + ofSpecies, amount);
    }

    void add(int account, double factor, double[] bySpecies) {
        tally.add(account * species, factor, bySpecies);
    }

    /** Adds it all to the table. All ranks must call. */
    void settle(Ranks ranks) {
        double[] totals = tally.totals(ranks);
        for (int entry = 0; entry < totals.length; entry++) {
            amounts[entry / species][entry % species] += totals[entry];
        }
    }
}
