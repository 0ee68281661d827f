package org.crossdiff.internal.scheme;

import java.util.Arrays;
import org.crossdiff.internal.layout.Point;
import org.crossdiff.internal.physics.MassAction;
import org.crossdiff.internal.problem.Equations;
import org.crossdiff.internal.problem.Opening;
import org.crossdiff.internal.problem.Shift;
import org.crossdiff.internal.rescue.Outcome;
import org.crossdiff.internal.scheme.Stopwatch.Phase;

/** Has the rescue solve a step, holds its answer to the invariants, and explains a failure. */
final class RescuedStep {
    /** The rescue is never looser than this, and is tried once more at the next if its answer breaks an invariant. */
    private static final double LOOSEST_RESCUE = 1e-8;

    private static final double TIGHTEST = 1e-14;

    private final Setup setup;

    private final Trial trial;
    private final Books books;
    private final Effort effort;
    private final RescueLink rescue;

    RescuedStep(Setup setup, Equations equations, Trial trial, Books books, Effort effort) {
        this.setup = setup;

        this.trial = trial;
        this.books = books;
        this.effort = effort;
        rescue = new RescueLink(setup, equations);
    }

    Solved solve(StepSolver.Task task) {
        return solve(task, Math.min(task.start().tolerance(), LOOSEST_RESCUE));
    }

    private Solved solve(StepSolver.Task task, double tolerance) {
        Equations equations = task.equations();
        double[][] u = task.u();
        Outcome outcome = rescue.solve(equations, tolerance, u);
        setup.stopwatch().lap(Phase.RESCUE);
        effort.newton += outcome.newtonIterations();
        effort.linear += outcome.linearIterations();
        Outcome.Unsolved unsolved = outcome.unsolved();
        if (unsolved != null) {
            throw failure(equations, unsolved);
        }
        trial.move(u, Shift.NONE, u);
        Census census = trial.settleAndMeasure(u);

        Equations counted = task.inUnits(census, false);
        Books.Entry entry = setup.forcing().isClosed()
                ? null
                : books.draft(counted, u, rescue.crossings(counted, u, outcome), census);
        String fault = null;
        if (!trial.keepsMasses(u, census)) {
            fault = "keeping the masses";
        } else if (!trial.staysUnder(
                census,
                equations.countsProduction() ? 0 : equations.dt() * outcome.dissipation(),
                task.start().entropyCeiling())) {
            fault = "lowering the entropy";
        } else if (entry != null && entry.unexplained() >= 0) {
            fault = "closing the balance of " + setup.species().name(entry.unexplained()) + " within solver.tolerance";
        }
        if (fault == null) {
            return new Solved(census, outcome.dissipation(), entry, true);
        }
        if (tolerance > TIGHTEST) {
            return solve(task, TIGHTEST);
        }
        throw new StepFailure(
                "round-off keeps its solution from " + fault + "; " + splitting(equations) + "try another time.step");
    }

    private StepFailure failure(Equations equations, Outcome.Unsolved unsolved) {
        StagnantSpecies lacking =
                StagnantSpecies.lackingIn(equations.previous(), setup).orElse(null);
        if (lacking != null) {
            return new StepFailure(lacking.describe());
        }
        for (Opening opening : setup.forcing().openings) {
            if (opening.isInflow
                    && equations.unknowns().isCompressible()
                    && Arrays.stream(opening.level).anyMatch(outward -> outward < 0)) {
                return new StepFailure(
                        "the inflow_velocity of boundary."
                                + setup.boundaryNames().get(opening.boundary)
                                + " may raise the pressure without bound, as a denser gas brings more; lower it, give a pressure or a flux instead, or take shorter steps");
            }
        }
        int species = unsolved.species();
        int position = rescue.position(unsolved.cell());
        SupplyLimit limit = new SupplyLimit(setup, books.ledger);
        Shortage shortage = limit.drainOn(position, species).orElse(null);
        if (shortage != null) {
            return shortage;
        }
        int cell = setup.domain().layout().cellAt(position);
        String fault = "the residual of " + setup.species().name(species) + " is still " + unsolved.residual()
                + " in cell " + cell + " ("
                + Point.centre(setup.mesh(), cell).describe(setup.mesh().dimension()) + "); ";
        fault += splitting(equations) + unsupplied(position);
        String flux = limit.greediest(equations.previous(), equations.dt()).orElse(null);
        return flux != null
                ? new Shortage(
                        fault + flux + " may take more than there is: lower it, or fix the fractions there instead")
                : new StepFailure(
                        fault + (equations.friction().laws().isEmpty() ? "try " : "try shorter or adaptive steps, ")
                                + "a narrower span of friction coefficients, a start with small fractions in place of zeros, or a looser solver.tolerance");
    }

    private static String splitting(Equations equations) {
        return equations.friction().laws().canSplit()
                ? "at some fractions the mixture splits into two phases, or its activities are undefined, and this step may lead there; else "
                : "";
    }

    private String unsupplied(int position) {
        for (Opening opening : setup.forcing().openings) {
            if (opening.surface.stream().anyMatch(MassAction::isFlux)
                    && opening.faces.stream().anyMatch(face -> face.position() == position)) {
                return "a flux law of boundary." + setup.boundaryNames().get(opening.boundary)
                        + " may take more than there is, and should vanish with the fraction that it takes; else ";
            }
        }
        return "";
    }
}
