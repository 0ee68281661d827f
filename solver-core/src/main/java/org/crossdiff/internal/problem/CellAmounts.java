package org.crossdiff.internal.problem;

import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.lanes.Sketch;
import org.crossdiff.internal.lanes.Sketch.Port;
import org.crossdiff.internal.physics.CellBalance;

/**
 * The terms of a {@link CellBalance} in a sketch. It declares the step's length, and the ports of the volume, the state,
 * the previous state, the supply, the rate constants and their laws.
 */
final class CellAmounts {
    final Expr volume;
    final Expr[] u;
    final Expr[] extents;

    private final Laws.Sources sources;
    private final Unknowns unknowns;
    private final Expr dt;
    private final Port previous;
    private final Port supply;

    CellAmounts(Sketch sketch, Unknowns unknowns, Laws.Sources sources) {
        this.sources = sources;
        this.unknowns = unknowns;
        dt = sketch.number();
        volume = sketch.doubles().get();
        u = sketch.doubles().first(unknowns.stateRows());
        previous = sketch.doubles();
        supply = sketch.doubles();
        Port rates = sketch.doubles();
        Expr[] speeds = LawRows.speeds(sources.reactions(), rates, sketch.doubles(), u, unknowns);
        extents = Expr.each(speeds.length, r -> CellBalance.extent(volume, speeds[r], dt));
    }

    Expr gain(int species) {
        Expr supplied = sources.supply().length > 0 ? supply.get(species) : dt.constant(0);
        return CellBalance.gain(volume, u[species], previous.get(species), supplied, dt);
    }

    Expr made(int species) {
        return CellBalance.made(reaction -> reaction.change()[species], sources.reactions(), extents, dt.constant(0));
    }

    /** Returns the gain in one row of the block. Only the dusty gas stores a total, which is its pressure. */
    Expr gainIn(int row) {
        if (row < unknowns.balanced()) {
            return gain(row);
        }
        Expr zero = dt.constant(0);
        Expr supplied = sources.supply().length > 0 ? Expr.sum(supply.first(unknowns.species())) : zero;
        return CellBalance.gain(
                unknowns.isCompressible() ? volume : zero,
                u[unknowns.pressure()],
                previous.get(unknowns.pressure()),
                supplied,
                dt);
    }

    Expr madeIn(int row) {
        return CellBalance.made(
                reaction -> unknowns.change(reaction, row), sources.reactions(), extents, dt.constant(0));
    }
}
