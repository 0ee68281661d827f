package org.crossdiff.internal.scheme;

import java.util.List;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.Sketch.Port;
import org.crossdiff.internal.parallel.Workers;

/** Widens one of a {@link CellPass}'s ranges to a field's values, wherever there is a cell. */
final class Extremes {
    private final double[] volume;
    private final Call[] calls;

    Extremes(double[] volume, Kernels kernels, Workers workers) {
        this.volume = volume;
        calls = kernels.calls(routine(), workers.count());
    }

    /** The values of the block at {@code at} lie from {@code valuesAt} on. */
    void widen(CellPass.Scratch scratch, int range, double[] values, int valuesAt) {
        calls[scratch.worker]
                .with(volume, scratch.volumeAt)
                .with(values, valuesAt)
                .with(scratch.ranges[range], 0)
                .run(scratch.count);
    }

    static Routine routine() {
        return Routine.inDoubles(List.of("extremes"), sketch -> {
            Expr volume = sketch.doubles().get();
            Expr value = sketch.doubles().get();
            Port range = sketch.doubles();
            widen(range, value, volume);
        });
    }

    static void widen(Port range, Expr value, Expr volume) {
        Expr least = range.get(0);
        Expr most = range.get(1);
        Expr orNaN = volume.ifPositive(value, value.constant(Double.NaN));
        range.set(0, orNaN.apply(Op.LESSER, least));
        range.set(1, orNaN.apply(Op.GREATER, most));
    }
}
