package org.crossdiff.internal.time;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.parallel.Tally;
import org.crossdiff.internal.scheme.Evolution;
import org.crossdiff.internal.scheme.Setup;
import org.crossdiff.model.InvalidInputException;

/**
 * Measures how far a state is from solving the steady equations. A backward-Euler step that far outlasts every process
 * solves those equations, and keeps what the state conserves; it is solved, and not taken.
 */
final class Steadiness {
    /** Allows for winding paths, and for reactions that slow down. */
    private static final double MARGIN = 100;

    /** In times of diffusion across the mesh. */
    private static final double LONGEST = 1e30;

    /** Given fluxes cancel only to round-off, which must not add up to a change: this many times their filling time. */
    private static final double MOST_FILLINGS = 1e4;

    private static final double RETREAT = 1e6;
    private static final double FAR_FUTURE = 1e20;

    private final Setup setup;
    private final Evolution evolution;
    private final double meshTime;
    private double diffusion;
    private boolean hasFedClosedPart;

    Steadiness(Setup setup, Evolution evolution, TimeScales times) {
        this.setup = setup;
        this.evolution = evolution;
        meshTime = times.mesh();
    }

    /** Returns a time that outlasts diffusion through every passage. */
    double diffusion() {
        if (diffusion == 0) {
            survey();
        }
        return diffusion;
    }

    /** The same, and every reaction at its speed in the last try. */
    double horizon() {
        double passages = diffusion();
        double reactions = Math.min(MARGIN * evolution.slowestTurnover(), LONGEST * meshTime);
        if (hasFedClosedPart) {
            // Fluxes that do not cancel show in one filling, however faint they are.
            double filling = evolution.fillingTime();
            reactions = Math.min(reactions, MOST_FILLINGS * filling);
            reactions = Math.max(reactions, Double.isFinite(filling) ? Math.min(filling, LONGEST * meshTime) : 0);
        }
        return Math.max(passages, reactions);
    }

    /**
     * Returns whether the state at {@code time}, which a step has just left all but unchanged, is within some units of the
     * steady one. Forcing that varies must hold it there both now and in the far future.
     */
    boolean isWithin(double[] units, Evolution.Attempt accepted, double time) {
        double horizon = horizon();
        if (!setup.forcing().variesInTime()) {
            return accepted.dt >= horizon || holds(units, accepted, time, horizon);
        }
        double length = Math.max(horizon, accepted.dt);
        if (!holds(units, accepted, time, length)) {
            return false;
        }
        try {
            return holds(units, accepted, FAR_FUTURE * time, length);
        } catch (InvalidInputException overflows) {
            // A formula need not be valid at a time that the run never reaches.
            return true;
        }
    }

    private boolean holds(double[] units, Evolution.Attempt accepted, double time, double horizon) {
        double[] enough = evolution.yardsticks.vanished(accepted.change);
        // A step of absurd length can be beyond the solvers.
        for (double length = horizon; length >= accepted.dt; length /= RETREAT) {
            OptionalDouble distance = evolution.distanceAfter(length, time, units, enough);
            if (distance.isPresent()) {
                return distance.getAsDouble() <= 1;
            }
        }
        return false;
    }

    private void survey() {
        Layout layout = setup.domain().layout();
        double openness = Tally.sum(
                layout.ranks,
                DoubleStream.concat(
                        layout.fixedFaces.stream().mapToDouble(Layout.FixedFace::transmissibility),
                        Arrays.stream(layout.openings())
                                .mapToDouble(face -> layout.reachOf(layout.fluxFaces.get(face)))));
        double spread = setup.domain().hiddenSpread();
        spread += openness > 0 ? evolution.volume() / openness : 0;
        diffusion = MARGIN * (meshTime + setup.species().friction().greatest() * spread);
        hasFedClosedPart = setup.domain().parts().feedsClosed();
    }
}
