package org.crossdiff.internal.linear.grid;

import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.Sketch.Port;
import org.crossdiff.internal.linear.Blocks;

/** The routines that move rows between levels. {@link GridTransfer} and {@link RowTransfer} supply their ports. */
record TransferRoutines(int size, int dimension) {
    /** The ports of {@link #mixFaces} before this one are the two weights and the result. */
    static final int FIRST_PART_PORT = 3;

    /** Returns the most fine faces in a coarse one, which is also the number of coarse rows around a fine one. */
    int parts() {
        return dimension == 3 ? 4 : 2;
    }

    /** Sums one entry of the fine faces' two blocks, and mixes the sums as {@link AxisMap#same} says. A flow doubles
     * its lead over diffusion on each level, and would soon turn a coupling's sign; so then only what both blocks share falls. */
    Routine mixFaces(boolean convects) {
        return Routine.inFloats(List.of("mix faces", parts(), convects), sketch -> {
            Expr same = sketch.number().times(sketch.floats().get());
            Expr opposite = sketch.number().times(sketch.floats().get());
            Port out = sketch.floats();
            Expr byFrom = Expr.sum(parts(), part -> sketch.floats().get());
            Expr byTo = Expr.sum(parts(), part -> sketch.floats().get());
            if (convects) {
                Expr lost = same.plus(opposite)
                        .plus(-1)
                        .times(Blocks.shared(byFrom, byTo))
                        .rounded();
                out.set(0, byFrom.plus(lost));
                out.set(1, byTo.plus(lost));
            } else {
                out.set(0, same.times(byFrom).plus(opposite.times(byTo)));
                out.set(1, same.times(byTo).plus(opposite.times(byFrom)));
            }
        });
    }

    /** Interpolates between coarse rows. */
    Routine blendRows() {
        return Routine.inFloats(List.of("blend rows", size, parts()), sketch -> {
            Expr[] weights = sketch.numbers(parts());
            Port[] rows = new Port[parts()];
            Arrays.setAll(rows, part -> sketch.floats());
            Port out = sketch.floats();
            for (int i = 0; i < size; i++) {
                int component = i;
                sketch.cut();
                out.set(i, Expr.sum(parts(), part -> weights[part].times(rows[part].get(component))));
            }
        });
    }

    /** Interpolates between two coarse cells of a row, and adds that to a fine one. */
    Routine blendCells() {
        return Routine.inFloats(List.of("blend cells", size), sketch -> {
            Expr own = sketch.floats().get();
            Expr other = sketch.floats().get();
            Port parent = sketch.floats();
            Port neighbour = sketch.floats();
            Port before = sketch.floats();
            Port after = sketch.floats();
            for (int i = 0; i < size; i++) {
                sketch.cut();
                after.set(i, before.get(i).plus(own.times(parent.get(i))).plus(other.times(neighbour.get(i))));
            }
        });
    }
}
