package org.crossdiff.internal.problem;

import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.lanes.Sketch;
import org.crossdiff.internal.lanes.Sketch.Port;
import org.crossdiff.internal.physics.CellBalance;

/**
 * The terms of a {@link CellBalance} in a sketch. It declares the step's length, and the ports of the volume, the state,
 * the previous state, the supply and the rate constants.
 */
final class CellAmounts {
    final Expr volume;
    final Expr[] u;
    final Expr[] extents;

    private final Laws.Sources sources;
    private final Expr dt;
    private final Port previous;
    private final Port supply;

    CellAmounts(Sketch sketch, Unknowns unknowns, Laws.Sources sources) {
        this.sources = sources;
        dt = sketch.number();
        volume = sketch.doubles().get();
        u = sketch.doubles().first(unknowns.stateRows());
        previous = sketch.doubles();
        supply = sketch.doubles();
        Port rates = sketch.doubles();
        extents = Expr.each(
                sources.reactions().size(),
                r -> CellBalance.extent(volume, sources.reactions().get(r).speed(rates.get(r), u), dt));
    }

    Expr gain(int species) {
        Expr supplied = sources.supply().length > 0 ? supply.get(species) : dt.constant(0);
        return CellBalance.gain(volume, u[species], previous.get(species), supplied, dt);
    }

    Expr made(int species) {
        return CellBalance.made(species, sources.reactions(), extents, dt.constant(0));
    }
}
