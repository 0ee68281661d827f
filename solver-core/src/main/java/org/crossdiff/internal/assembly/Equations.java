package org.crossdiff.internal.assembly;

import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.physics.Friction;
import org.crossdiff.internal.physics.MassAction;

/**
 * One implicit step, volume (u - previous) + dt (outflow - supply - volume reactions) = 0, and what is wanted of it. The
 * last species has no equation of its own, as the fractions sum to 1. Fields are {@code [species][position]}.
 */
public final class Equations {
    public final Friction friction;
    public final int unknowns;

    /** Powers of two in which each species' residual and correction are counted. */
    public final double[] scales;

    /** Amount per time that given fluxes bring; no rows without them. */
    public final double[][] supply;

    /** With rates by position. */
    public final List<MassAction> reactions;

    public double[][] u = new double[0][];
    public double[][] previous = new double[0][];
    public double dt = 1;

    /** Receives minus the residual, scaled like the Jacobian. */
    public float[][] rhs = new float[0][];

    public boolean wantsJacobian;
    public boolean wantsDissipation;

    /** Fractions below this, in their species' unit, are noise to the Jacobian. */
    public double negligible;

    /** In units of c*, as the kernels read it. */
    final double[][] excess;

    private final double coupling;

    public Equations(Friction friction, double coupling, double[][] supply, List<MassAction> reactions) {
        this.friction = friction;
        this.coupling = coupling;
        this.supply = supply;
        this.reactions = reactions;
        unknowns = friction.species() - 1;
        scales = new double[friction.species()];
        Arrays.fill(scales, 1);
        excess = new double[friction.species()][friction.species()];
        setPlainDiffusion(false);
    }

    /** Drops the excess friction, or brings it back. Without it each species obeys the heat equation. */
    public void setPlainDiffusion(boolean plain) {
        for (int i = 0; i < excess.length; i++) {
            for (int j = 0; j < excess.length; j++) {
                excess[i][j] = plain ? 0 : friction.excess()[i][j] / friction.least();
            }
        }
    }

    /** Returns dt/c*, the square of the distance that the fastest diffusion covers in the step. */
    public double spread() {
        return dt / friction.least();
    }

    /** Returns the factor on every equation that brings a typical diagonal entry to 1. */
    public double rowFactor() {
        return 1 / (1 + spread() * coupling);
    }
}
