package org.crossdiff.internal.linear.graph;

import java.util.List;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Inverse;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.Sketch.Port;
import org.crossdiff.internal.linear.Blocks;

/** The routines of a {@link GraphMatrix} on a run of cells, which supplies their ports in this order. */
record LinkKernels(int size, boolean hasLocal) {
    /** Adds the mass, the anchor and the local block to the diagonal, and inverts it. */
    Routine factor() {
        return Routine.inFloats(List.of("graph factor", size, hasLocal), sketch -> {
            Expr mass = sketch.number().times(sketch.floats().get());
            Expr anchor = sketch.number().times(sketch.floats().get());
            Port diagonal = sketch.floats();
            Port inverse = sketch.floats();
            Expr[][] block = diagonal.block(size);
            Expr[][] local = hasLocal ? sketch.floats().block(size) : new Expr[0][];
            for (int i = 0; i < size; i++) {
                sketch.cut();
                block[i][i] = block[i][i].plus(mass).plus(anchor);
                for (int j = 0; j < size; j++) {
                    block[i][j] = hasLocal ? block[i][j].plus(local[i][j]) : block[i][j];
                    if (hasLocal || i == j) {
                        diagonal.set(i * size + j, block[i][j]);
                    }
                }
            }
            Blocks.store(inverse, Inverse.of(block));
        });
    }

    /** Adds to a balance the products of so many slots' couplings and neighbours. */
    Routine addNeighbours(int slots) {
        return Routine.inFloats(List.of("graph neighbours", size, slots), sketch -> {
            Port balance = sketch.floats();
            Expr[][][] coupling = new Expr[slots][][];
            Expr[][] x = new Expr[slots][];
            for (int slot = 0; slot < slots; slot++) {
                coupling[slot] = sketch.floats().block(size);
                x[slot] = sketch.floats().first(size);
            }
            for (int i = 0; i < size; i++) {
                sketch.cut();
                Expr sum = balance.get(i);
                for (int slot = 0; slot < slots; slot++) {
                    sum = sum.plusProducts(coupling[slot][i], x[slot]);
                }
                balance.set(i, sum);
            }
        });
    }

    Routine relax() {
        return Routine.inFloats(
                List.of("graph relax", size),
                sketch -> Blocks.relax(sketch, sketch.floats().first(size), sketch.number()));
    }

    /** Takes the diagonal times x from a balance, and writes that with a sign. */
    Routine subtractOwn() {
        return Routine.inFloats(List.of("graph own", size), sketch -> {
            Expr sign = sketch.number();
            Port balance = sketch.floats();
            Expr[][] diagonal = sketch.floats().block(size);
            Expr[] x = sketch.floats().first(size);
            Port out = sketch.floats();
            for (int i = 0; i < size; i++) {
                sketch.cut();
                out.set(i, sign.times(balance.get(i).minus(Expr.dot(diagonal[i], x))));
            }
        });
    }
}
