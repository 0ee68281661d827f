package org.crossdiff.internal.time;

import org.crossdiff.internal.assembly.Domain;
import org.crossdiff.internal.physics.Friction;

/**
 * The times that diffusion takes.
 *
 * @param cell for the fastest species to cross a cell
 * @param mesh for the slowest to cross the mesh
 */
record TimeScales(double cell, double mesh) {
    static TimeScales of(Domain domain, Friction friction) {
        return new TimeScales(
                friction.least() / domain.coupling(), friction.greatest() * domain.diameter() * domain.diameter());
    }
}
