package org.crossdiff.internal.problem;

import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.crossdiff.internal.assembly.CellTerms;
import org.crossdiff.internal.assembly.FaceList;
import org.crossdiff.internal.assembly.FaceTerms;
import org.crossdiff.internal.assembly.Linearised;
import org.crossdiff.internal.assembly.TermSizes;
import org.crossdiff.internal.assembly.Terms;
import org.crossdiff.internal.linear.Storage;
import org.crossdiff.internal.physics.Friction;
import org.crossdiff.internal.physics.MassAction;

/**
 * One implicit step: volume (u - previous) + dt (outflow - supply - volume reactions) = 0. Fields are {@code
 * [row][position]}. Nothing writes to the arrays while the step is being solved.
 *
 * @param coupling the sum of a typical cell's transmissibilities over its volume
 * @param units powers of two in which the residual and correction of each row of the state are counted
 * @param negligible fractions below this, in their species' unit, are noise to the Jacobian
 */
public record Equations(
        Laws laws,
        Friction friction,
        double coupling,
        double dt,
        double[][] previous,
        double[] units,
        double negligible)
        implements Terms {
    public Equations withUnits(double[] units) {
        return new Equations(laws, friction, coupling, dt, previous, units, negligible);
    }

    public Equations withNegligible(double negligible) {
        return new Equations(laws, friction, coupling, dt, previous, units, negligible);
    }

    /** Drops the excess friction. Without it each species obeys the heat equation. */
    public Equations withPlainDiffusion() {
        int species = friction.species();
        Friction plain = new Friction(friction.least(), new double[species][species], friction.alpha());
        return new Equations(laws, plain, coupling, dt, previous, units, negligible);
    }

    /** Returns equations whose flows are amounts per time. */
    public Equations perTime() {
        return new Equations(laws, friction, coupling, 1, previous, units, negligible);
    }

    /** Returns whether the Jacobian is the same at every state, as with two species and reactions of first order. */
    public boolean isLinear() {
        return !friction.hasExcess()
                && !unknowns().hasPressure()
                && !hasSurfaceLaws()
                && reactions().stream()
                        .allMatch(reaction -> reaction.law() == null
                                && Arrays.stream(reaction.order()).sum() == 1);
    }

    /** Returns whether a boundary has reactions, or fluxes that follow a law. */
    public boolean hasSurfaceLaws() {
        return laws.openings.openings.stream().anyMatch(opening -> !opening.surface.isEmpty());
    }

    /** Returns whether the dissipation is all that the inner faces produce, rather than the scheme's lower bound on it. */
    public boolean countsProduction() {
        return unknowns().isCompressible() || !friction.laws().isEmpty();
    }

    public Unknowns unknowns() {
        return laws.unknowns;
    }

    /** See {@link Laws.Sources}. */
    public double[][] supply() {
        return laws.sources.supply();
    }

    public List<MassAction> reactions() {
        return laws.sources.reactions();
    }

    /** Returns dt/c*, the square of the distance that the fastest diffusion covers in the step. */
    public double spread() {
        return dt / friction.least();
    }

    /** Brings a typical diagonal entry to 1. */
    public double rowFactor() {
        return 1 / (1 + spread() * coupling);
    }

    /** Does the same in the pressure's row. */
    public double totalFactor() {
        double stored = unknowns().isCompressible() ? 1 : 0;
        return coupling == 0 ? 1 : 1 / (stored + spread() * coupling * laws.flow.conductivity(friction));
    }

    /** Returns the factor on one row of the block. */
    public double factor(int row) {
        return row < unknowns().balanced() ? rowFactor() : totalFactor();
    }

    @Override
    public Storage storage() {
        return new Storage(rowFactor(), unknowns().isCompressible() ? totalFactor() : 0);
    }

    /** Returns the distance over which a change in one cell is felt within the step. */
    public double reach() {
        return unknowns().carrier().flows()
                ? Double.POSITIVE_INFINITY
                : Math.sqrt(spread()) * (friction.laws().activity() == null ? 1 : 2);
    }

    /** Returns equations whose flows and derivatives are those of {@link FaceLaw} itself, on a transmissibility of 1. */
    Equations unscaled() {
        return new Equations(laws, friction, 0, friction.least(), previous, units, negligible);
    }

    /** Returns the terms to assemble at a state. They serve until the next call. */
    public Terms at(double[][] u) {
        return laws.openings.isEmpty() ? this : new OpenTerms(this, throughOpenings(u));
    }

    /** Solves for what crosses the openings. The result serves until the next call. */
    public OpeningFlows throughOpenings(double[][] u) {
        laws.openings.solve(this, u);
        return laws.openings;
    }

    /** Returns by face of all openings in turn the state on it, which is NaN where none was solved for. */
    public double[][] pointsOfOpenings(double[][] u) {
        return laws.openings.solveForPoints(this, u);
    }

    @Override
    public TermSizes sizes() {
        return laws.sizes;
    }

    @Override
    public FaceTerms faces(int worker) {
        return laws.faces[worker].of(this);
    }

    @Override
    public CellTerms cells(int worker) {
        return laws.cells[worker].of(this);
    }

    /** Hands over each face's amounts and their derivatives, in the species' units and without the row factor. */
    public void linearise(FaceList faces, double[][] u, ObjIntConsumer<Linearised> visitor) {
        // The spread and the transmissibilities are applied afterwards, as their range may exceed that of a float.
        double[] blockUnits = unknowns().ofBlock(units);
        faces.linearise(unscaled(), u, (face, index) -> {
            double weight = faces.transmissibility(index) * spread();
            for (int i = 0; i < face.amount().length; i++) {
                face.amount()[i] = weight * (face.amount()[i] / blockUnits[i]);
            }
            for (int entry = 0; entry < face.byFrom().length; entry++) {
                face.byFrom()[entry] *= weight;
                face.byTo()[entry] *= weight;
            }
            visitor.accept(face, index);
        });
    }
}
