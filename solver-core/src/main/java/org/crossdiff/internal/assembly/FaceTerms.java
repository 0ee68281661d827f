package org.crossdiff.internal.assembly;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.FaceFlux;
import org.crossdiff.internal.lanes.Kernels;

/** One thread's evaluation of blocks of faces. After {@link #flow}, the other methods concern the same block. */
final class FaceTerms {
    private final Equations equations;
    private final FaceFlux flux;
    private final double[] dissipation = Aligned.doubles(BLOCK);

    FaceTerms(Equations equations, Kernels kernels) {
        this.equations = equations;
        flux = new FaceFlux(kernels, equations.excess, equations.scales);
    }

    /** Writes what passes from a to b during the step; the transmissibility is {@code tau} times {@code scale}. */
    void flow(
            double[][] a,
            int aAt,
            double[][] b,
            int bAt,
            double[] tau,
            int tauAt,
            double scale,
            double[][] flow,
            int flowAt,
            int count) {
        flux.faceValues(a, aAt, b, bAt, equations.negligible, count);
        flux.flow(a, aAt, b, bAt, tau, tauAt, scale * equations.spread(), flow, flowAt, count);
    }

    void derivatives(
            double[] tau, int tauAt, double scale, float[][] byFrom, int fromAt, float[][] byTo, int toAt, int count) {
        flux.derivatives(
                tau, tauAt, scale * equations.spread() * equations.rowFactor(), byFrom, fromAt, byTo, toAt, count);
    }

    /** Adds (c*&#47;2) m d |J|² + (alpha/2) tau |√a - √b|². A face that is evaluated twice has tau 0 the other time. */
    void addDissipation(double[] tau, int tauAt, double scale, int count) {
        flux.addDissipation(
                tau,
                tauAt,
                scale / (2 * equations.friction.least()),
                scale * equations.friction.alpha() / 2,
                dissipation,
                count);
    }

    /** Returns the dissipation added since the last call. */
    double takeDissipation() {
        return Aligned.drain(dissipation);
    }
}
