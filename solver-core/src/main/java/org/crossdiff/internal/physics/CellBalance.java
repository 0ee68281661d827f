package org.crossdiff.internal.physics;

import java.util.List;
import java.util.function.ToIntFunction;
import org.crossdiff.internal.formula.Expr;

/** A species' balance in a cell over one implicit step: gain + outflow - made = 0, each an amount. */
public final class CellBalance {
    private CellBalance() {}

    /** Returns what the cell holds more than before, less what given fluxes bring at the rate {@code supply}. */
    public static Expr gain(Expr volume, Expr u, Expr previous, Expr supply, Expr dt) {
        return volume.times(u.minus(previous)).minus(dt.times(supply));
    }

    /** Returns how far a reaction runs. */
    public static Expr extent(Expr volume, Expr speed, Expr dt) {
        return dt.times(volume).times(speed).rounded();
    }

    /** Returns what the reactions make, given what each makes in one turn. */
    public static Expr made(ToIntFunction<MassAction> change, List<MassAction> reactions, Expr[] extents, Expr zero) {
        Expr made = zero;
        for (int r = 0; r < extents.length; r++) {
            made = made.plus(extents[r].times(change.applyAsInt(reactions.get(r))));
        }
        return made;
    }
}
