package org.crossdiff.internal.rescue;

import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.physics.Friction;
import org.crossdiff.internal.physics.ImplicitStep;
import org.crossdiff.internal.physics.Network;

/** SIGNATURES ONLY: the bodies follow. */
public final class Rescue {
    public Rescue(Network network, Friction friction, Workers workers) {}

    public static long bytesNeeded(long cells, long faces, int species) {
        return (cells + 2 * faces) * 24 * species * species + cells * 160 * species;
    }

    /** Writes {@code u[species][cell]} if the outcome is converged, and leaves it alone otherwise. */
    public Outcome solve(ImplicitStep step, double tolerance, double[][] u) {
        return new Outcome(false, 0, 0, 0, new double[0][], 0, 0, Double.NaN);
    }
}
