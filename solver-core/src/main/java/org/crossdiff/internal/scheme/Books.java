package org.crossdiff.internal.scheme;

import static org.crossdiff.internal.problem.Stoichiometry.addMultiple;

import java.util.Arrays;
import org.crossdiff.internal.assembly.TermSizes;
import org.crossdiff.internal.problem.Equations;
import org.crossdiff.internal.problem.Stoichiometry;
import org.crossdiff.internal.problem.Unknowns;

/**
 * Holds a step's flows and reactions against its change of mass. They carry the solver's error, magnified by a long step
 * or a fast reaction, so the {@link Ledger} gets them with a correction; a step that needs more than that error explains
 * is not accepted.
 */
final class Books {
    /** Masses are summed to about this. */
    private static final double ROUND_OFF = 1e-13;

    private static final double FLOW_ROUND_OFF = 1e-15;
    /** Of a past change in single precision, which only a mesh in one part can take out of a blend's masses. */
    private static final double BLEND_ROUND_OFF = 1e-7;

    final Ledger ledger;
    final StepAmounts stepAmounts;

    private final Setup setup;

    private final double volume;
    private final double tolerance;
    private final boolean inParts;
    private double[][] known = new double[0][];
    private double[] before = new double[0];
    private double blendError;

    /**
     * A step's amounts as {@code [account][species]}, before correction.
     *
     * @param mass the masses after the step
     * @param missing by species, what the amounts leave unexplained
     * @param units those in which the step was solved
     * @param excess the most that is missing, over the tolerance times the volume in the species' unit
     * @param unexplained a species of which more is missing than an error of the tolerance can cause, or -1
     */
    record Entry(
            double[][] amounts,
            double[] mass,
            double[] missing,
            double[] units,
            boolean reactionsLessSure,
            double excess,
            int unexplained) {}

    Books(Setup setup, TermSizes sizes, Trial trial) {
        this.setup = setup;

        int boundaries = setup.forcing().boundaryCount();
        stepAmounts = new StepAmounts(setup, sizes);
        ledger = new Ledger(boundaries, setup.unknowns());
        volume = trial.censusTaker.totalVolume;
        tolerance = Math.max(ROUND_OFF, setup.tolerance());
        inParts = trial.parts.total() > 1;
    }

    /** Returns the booked species' masses in a blend that carries on a share of the last step. */
    double[] blended(double share, Census state) {
        return ledger.expected(ledger.carried(share), state.mass, tolerance / 10);
    }

    /** Begins a step, and returns the booked species' masses that follow without fixed boundaries and reactions. */
    double[] open(double share, double dt, Census state) {
        before = state.mass;
        blendError = inParts ? share * BLEND_ROUND_OFF : 0;
        known = ledger.carried(share);
        stepAmounts.addGiven(known, setup.forcing().givenFlux, dt);
        return ledger.expected(known, before, tolerance / 10);
    }

    /** Draws up the entry for the solution in {@code u}, and what crosses the boundary from it. */
    Entry draft(Equations equations, double[][] u, Crossings crossings, Census after) {
        double[][] amounts = new double[known.length][];
        for (int account = 0; account < known.length; account++) {
            amounts[account] = known[account].clone();
        }
        stepAmounts.addCrossings(equations, u, amounts, crossings);
        StepAmounts.Reactivity reactivity = stepAmounts.addReactions(equations, u, amounts[ledger.reactionAccount()]);
        double[] missing = missing(amounts, after.mass);
        double excess = 0;
        int unexplained = -1;
        double carried = carried(equations, amounts);
        double rounded = FLOW_ROUND_OFF
                * equations.dt()
                * stepAmounts.stiffness()
                * Math.max(1, setup.species().flow().mostConductivity(equations.friction()));
        for (int i = 0; i < missing.length; i++) {
            double miss = Math.abs(missing[i]) / equations.units()[i];
            double gross = volume
                    + carried
                    + equations.dt() * (stepAmounts.openness() + reactivity.bySpecies()[i]);
            excess = Math.max(excess, miss / (tolerance * volume));
            double held = (ROUND_OFF * before[i] + (setup.clips() ? Evolution.PUBLISHED_FLOOR * volume : 0))
                    / equations.units()[i];
            unexplained = miss <= tolerance * gross + blendError * volume + held + rounded ? unexplained : i;
        }
        excess = Math.max(excess, Math.abs(ofEliminated(missing)) / (tolerance * volume));
        return new Entry(
                amounts,
                after.mass,
                missing,
                equations.units(),
                reactivity.total() > stepAmounts.openness(),
                excess,
                unexplained);
    }

    /** Corrects the less certain of reactions and flows, and books the step. */
    void book(Entry entry) {
        double[] missing = entry.missing.clone();
        double most = Math.abs(ofEliminated(missing));
        for (double amount : missing) {
            most = Math.max(most, Math.abs(amount));
        }
        ledger.correction = Math.max(ledger.correction, most / volume);
        correct(entry, missing);
        // Amounts that were off by more than all there is keep the rounding of that.
        if (most > volume) {
            correct(entry, missing(entry.amounts, entry.mass));
        }
        ledger.book(entry.amounts);
    }

    /** Returns the volume by which a flow multiplies an error: what it carries, and what a unit of the pressure would drive. */
    private double carried(Equations equations, double[][] amounts) {
        Unknowns unknowns = equations.unknowns();
        if (!unknowns.carrier().flows()) {
            return 0;
        }
        double pushed = unknowns.hasPressure()
                ? equations.units()[unknowns.pressure()]
                        * setup.species().flow().mostConductivity(equations.friction())
                : 0;
        return Arrays.stream(amounts)
                        .flatMapToDouble(Arrays::stream)
                        .map(Math::abs)
                        .sum()
                + equations.dt() * stepAmounts.openness() * pushed;
    }

    private void correct(Entry entry, double[] missing) {
        if (entry.reactionsLessSure) {
            double[] part = Stoichiometry.reactivePart(setup.forcing().allReactions(), missing, entry.units);
            addMultiple(entry.amounts[ledger.reactionAccount()], -1, part);
            addMultiple(missing, -1, part);
        }
        stepAmounts.shareAmongFixed(entry.amounts, missing);
    }

    private double[] missing(double[][] amounts, double[] mass) {
        double[] missing = ledger.expected(amounts, before, tolerance / 10);
        for (int i = 0; i < missing.length; i++) {
            missing[i] -= mass[i];
        }
        return missing;
    }

    private double ofEliminated(double[] amounts) {
        return setup.unknowns().partOf(setup.unknowns().eliminated(), amounts);
    }
}
