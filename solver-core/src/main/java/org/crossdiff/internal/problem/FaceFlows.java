package org.crossdiff.internal.problem;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import org.crossdiff.internal.assembly.FaceTerms;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.FaceFlux;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.physics.Friction;

/** The face law, for one thread. */
final class FaceFlows implements FaceTerms {
    private final FaceFlux flux;
    private final double[] dissipation = Aligned.doubles(BLOCK);

    /** In units of c*, as the kernels read it. */
    private final double[][] excess;

    private final double[] units;
    private double negligible;
    private double spread;
    private double rowFactor;
    private double least;
    private double alpha;

    private double[][] from = new double[0][];
    private double[][] to = new double[0][];
    private double[] tau = new double[0];
    private int fromAt;
    private int toAt;
    private int tauAt;
    private double factor;
    private int count;

    FaceFlows(Unknowns unknowns, Kernels kernels) {
        excess = new double[unknowns.species()][unknowns.species()];
        units = new double[unknowns.stateRows()];
        flux = new FaceFlux(kernels, excess, units);
    }

    /** Takes the coefficients for a pass. */
    FaceFlows of(Equations equations) {
        Friction friction = equations.friction();
        least = friction.least();
        alpha = friction.alpha();
        for (int i = 0; i < excess.length; i++) {
            for (int j = 0; j < excess.length; j++) {
                excess[i][j] = friction.excess()[i][j] / least;
            }
        }
        System.arraycopy(equations.units(), 0, units, 0, units.length);
        negligible = equations.negligible();
        spread = equations.spread();
        rowFactor = equations.rowFactor();
        return this;
    }

    @Override
    public FaceTerms from(double[][] u, int at) {
        from = u;
        fromAt = at;
        return this;
    }

    @Override
    public FaceTerms to(double[][] u, int at) {
        to = u;
        toAt = at;
        return this;
    }

    @Override
    public FaceTerms across(double[] tau, int at, double factor) {
        this.tau = tau;
        tauAt = at;
        this.factor = factor;
        return this;
    }

    @Override
    public void flow(double[][] out, int at, int count) {
        this.count = count;
        flux.faceValues(from, fromAt, to, toAt, negligible, count);
        flux.flow(from, fromAt, to, toAt, tau, tauAt, factor * spread, out, at, count);
    }

    @Override
    public void derivatives(float[][] byFrom, int fromAt, float[][] byTo, int toAt) {
        flux.derivatives(tau, tauAt, factor * spread * rowFactor, byFrom, fromAt, byTo, toAt, count);
    }

    /** Adds (c*&#47;2) m d |J|² + (alpha/2) tau |√a - √b|². */
    @Override
    public void addDissipation(double[] tau, int at) {
        flux.addDissipation(tau, at, factor / (2 * least), factor * alpha / 2, dissipation, count);
    }

    @Override
    public double takeDissipation() {
        return Aligned.drain(dissipation);
    }
}
