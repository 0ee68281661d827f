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
import org.crossdiff.internal.physics.Friction;
import org.crossdiff.internal.physics.MassAction;

/**
 * One implicit step: volume (u - previous) + dt (outflow - supply - volume reactions) = 0. Fields are {@code
 * [row][position]}. Nothing writes to the arrays while the step is being solved.
 *
 * @param coupling the sum of a typical cell's transmissibilities over its volume
 * @param units powers of two in which each species' residual and correction are counted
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
                && reactions().stream()
                        .allMatch(reaction -> Arrays.stream(reaction.order()).sum() == 1);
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
    @Override
    public double rowFactor() {
        return 1 / (1 + spread() * coupling);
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
        Equations unscaled = new Equations(laws, friction, 0, friction.least(), previous, units, negligible);
        faces.linearise(unscaled, u, (face, index) -> {
            double weight = faces.transmissibility(index) * spread();
            for (int i = 0; i < face.amount().length; i++) {
                face.amount()[i] = weight * (face.amount()[i] / units[i]);
            }
            for (int entry = 0; entry < face.byFrom().length; entry++) {
                face.byFrom()[entry] *= weight;
                face.byTo()[entry] *= weight;
            }
            visitor.accept(face, index);
        });
    }
}
