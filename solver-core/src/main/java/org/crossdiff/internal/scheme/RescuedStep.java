package org.crossdiff.internal.scheme;

import org.crossdiff.internal.assembly.Equations;
import org.crossdiff.internal.layout.Point;
import org.crossdiff.internal.rescue.Outcome;
import org.crossdiff.internal.scheme.Stopwatch.Phase;

/** Has the rescue solve a step, holds its answer to the invariants, and explains a failure. */
final class RescuedStep {
    /** The rescue is never looser than this, and is tried once more at the next if its answer breaks an invariant. */
    private static final double LOOSEST_RESCUE = 1e-8;

    private static final double TIGHTEST = 1e-14;

    private final Setup setup;
    private final Equations equations;
    private final Trial trial;
    private final Books books;
    private final Effort effort;
    private final RescueLink rescue;

    RescuedStep(Setup setup, Equations equations, Trial trial, Books books, Effort effort) {
        this.setup = setup;
        this.equations = equations;
        this.trial = trial;
        this.books = books;
        this.effort = effort;
        rescue = new RescueLink(setup.domain().graph(), equations, setup.workers());
    }

    /** Leaves the scales at those of the solution. */
    Solved solve(Scales scales, double entropyCeiling) {
        return solve(scales, entropyCeiling, Math.min(setup.tolerance(), LOOSEST_RESCUE));
    }

    private Solved solve(Scales scales, double entropyCeiling, double tolerance) {
        Outcome outcome = rescue.solve(setup.forcing().fixed, tolerance);
        setup.stopwatch().lap(Phase.RESCUE);
        effort.newton += outcome.newtonIterations();
        effort.linear += outcome.linearIterations();
        if (!outcome.converged()) {
            throw failure(outcome, rescue.position(Math.max(0, outcome.worstCell())));
        }
        trial.move(equations.u, Shift.NONE, equations.u);
        Census census = trial.settleAndMeasure(equations.u);
        scales.expect(census, false);
        Books.Entry entry = setup.forcing().isClosed() ? null : books.draft(outcome.outflow(), census);
        String fault = null;
        if (!trial.keepsMasses(equations.u, census)) {
            fault = "keeping the masses";
        } else if (!trial.staysUnder(census, equations.dt * outcome.dissipation(), entropyCeiling)) {
            fault = "lowering the entropy";
        } else if (entry != null && entry.unexplained() >= 0) {
            fault = "closing the balance of " + setup.species().name(entry.unexplained()) + " within solver.tolerance";
        }
        if (fault == null) {
            return new Solved(census, outcome.dissipation(), entry, true);
        }
        if (tolerance > TIGHTEST) {
            return solve(scales, entropyCeiling, TIGHTEST);
        }
        throw new StepFailure("round-off keeps its solution from " + fault + "; try another time.step");
    }

    private StepFailure failure(Outcome outcome, int position) {
        int species = Math.max(0, outcome.worstSpecies());
        SupplyLimit limit = new SupplyLimit(setup, books.ledger);
        Shortage shortage = limit.drainOn(position, species).orElse(null);
        if (shortage != null) {
            return shortage;
        }
        int[] positions = setup.domain().layout().positions;
        int cell = 0;
        while (positions[cell] != position) {
            cell++;
        }
        String fault = "the residual of " + setup.species().name(species) + " is still " + outcome.worstResidual()
                + " in cell " + cell + " ("
                + Point.centre(setup.mesh(), cell).describe(setup.mesh().dimension()) + "); ";
        String flux = limit.greediest(equations.previous, equations.dt).orElse(null);
        return flux != null
                ? new Shortage(
                        fault + flux + " may take more than there is: lower it, or fix the fractions there instead")
                : new StepFailure(
                        fault
                                + "try a narrower span of friction coefficients, a start with small fractions in place of zeros, or a looser solver.tolerance");
    }
}
