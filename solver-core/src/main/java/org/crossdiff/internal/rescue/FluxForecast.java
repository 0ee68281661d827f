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
    private final LogFaceFlux[] faces;
    private final int n;
    private final double[] flux;
    private final double[] logUnit;
    private boolean valid;

    FluxForecast(TiledNetwork mesh, LogFaceFlux[] faces, int species) {
        this.mesh = mesh;
        this.faces = faces;
        this.n = species;
        this.flux = new double[mesh.network.faces() * n];
        this.logUnit = new double[flux.length];
    }

    /** Makes the next Jacobian the exact one. */
    void forget() {
        valid = false;
    }

    boolean isValid() {
        return valid;
    }

    /** Returns a species' predicted flux in the unit that it has on the face at present. */
    double flux(int face, int i, double presentLogUnit) {
        double fall = logUnit[face * n + i] - presentLogUnit;
        return flux[face * n + i] * Logs.visible(Math.min(GREATEST_RESCALING, fall), 0);
    }

    /** Predicts the fluxes from a solution of Newton's system, before it is applied. */
    void update(Stage stage, double[] change) {
        mesh.tiles.forEachTile((tile, worker) -> {
            LogFaceFlux face = faces[worker].of(stage);
            face.linearise(mesh.ownFacesByTile, tile, this, (index, from, to) -> {
                for (int i = 0; i < n; i++) {
                    flux[index * n + i] = face.extrapolatedDiffusion(i, change, from, to);
                    logUnit[index * n + i] = face.logUnit(i);
                }
            });
        });
        valid = true;
    }
}
