package org.crossdiff.internal.rescue;

/**
 * The fluxes that the last linear solve predicted. The next Jacobian is taken about these and not about the fluxes of
 * the new fractions, as if flux were an unknown of its own (the primal-dual Newton method of Chan, Golub and Mulet,
 * 1999). Predicted fluxes balance in every cell, while those of an unconverged state can be off by the friction's span.
 */
final class FluxForecast {
    /** A species that has fallen by more than e^2 keeps its velocity rather than its flux. */
    private static final double GREATEST_RESCALING = 2;

    private final TiledNetwork mesh;
    private final double[] logs;
    private final int n;
    private final double[] flux;
    private final double[] logUnit;
    private boolean valid;

    FluxForecast(TiledNetwork mesh, double[] logs, int species) {
        this.mesh = mesh;
        this.logs = logs;
        this.n = species;
        this.flux = new double[mesh.network.faces() * n];
        this.logUnit = new double[flux.length];
    }

    /** Makes the next Jacobian the exact one. */
    void forget() {
        valid = false;
    }

    /** Returns the flux to linearise a freshly evaluated face about, in its units; {@code scratch} may hold it. */
    double[] about(int index, LogFaceFlux face, double[] scratch) {
        if (!valid) {
            return face.flux;
        }
        for (int i = 0; i < n; i++) {
            double fall = logUnit[index * n + i] - face.logUnit[i];
            scratch[i] = flux[index * n + i] * Logs.visible(Math.min(GREATEST_RESCALING, fall), 0);
        }
        return scratch;
    }

    /** Predicts the fluxes from a solution of Newton's system, before it is applied. */
    void update(Stage stage, double[] change) {
        mesh.tiles.forEach((first, end) -> {
            LogFaceFlux face = new LogFaceFlux(n);
            double[] scratch = new double[n];
            mesh.forOwnFaces(first, end, (index, from, to) -> {
                face.evaluate(stage.excess, logs, from, to);
                face.extrapolate(stage.excess, about(index, face, scratch), change, from, to);
                for (int i = 0; i < n; i++) {
                    flux[index * n + i] = face.flux[i];
                    logUnit[index * n + i] = face.logUnit[i];
                }
            });
        });
        valid = true;
    }
}
