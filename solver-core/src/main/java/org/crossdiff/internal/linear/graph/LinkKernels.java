package org.crossdiff.internal.linear.graph;

import java.util.List;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Inverse;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.Sketch.Port;
import org.crossdiff.internal.linear.BlockForm;
import org.crossdiff.internal.linear.Blocks;

/** The routines of a {@link GraphMatrix} on a run of cells, which supplies their ports in this order. */
public record LinkKernels(int size, boolean hasLocal, boolean hasPressure) {
    static LinkKernels of(BlockForm form) {
        return new LinkKernels(form.size(), form.hasLocal(), form.hasPressure());
    }

    /** Adds a slot's blocks by the cells' own values to the diagonal, and what they have over the couplings to the excess. */
    public static Routine addFaces(int entries) {
        return Routine.inFloats(List.of("graph faces", entries), sketch -> {
            Port own = sketch.floats();
            Port coupling = sketch.floats();
            Port diagonal = sketch.floats();
            Port excess = sketch.floats();
            for (int entry = 0; entry < entries; entry++) {
                sketch.cut();
                diagonal.set(entry, diagonal.get(entry).plus(own.get(entry)));
                excess.set(entry, excess.get(entry).plus(own.get(entry).minus(coupling.get(entry))));
            }
        });
    }

    /** The same for one entry of coarse blocks, which it makes from the sums in both directions; see {@link Merging#ratio}. */
    static Routine rescale() {
        return Routine.inFloats(List.of("graph rescale"), sketch -> {
            Expr ratio = sketch.floats().get();
            Expr forth = sketch.floats().get();
            Expr back = sketch.floats().get();
            // A steep face value drives a flow too, which must stay whole, or a coupling changes sign.
            Expr lost = ratio.plus(-1).times(Blocks.shared(forth, back)).rounded();
            sketch.floats().set(forth.plus(lost));
            Port diagonal = sketch.floats();
            diagonal.set(diagonal.get().plus(back.plus(lost)));
            Port excess = sketch.floats();
            excess.set(excess.get().plus(back.minus(forth)));
        });
    }

    /** Adds the mass, the anchor and the local block to the excess and to the diagonal, and inverts that. */
    Routine factor() {
        return Routine.inFloats(List.of("graph factor", size, hasLocal, hasPressure), sketch -> {
            Expr volume = sketch.floats().get();
            Expr mass = sketch.number().times(volume);
            Expr anchor = sketch.floats().get();
            Expr lift = sketch.number();
            Expr species = anchored(mass, anchor, lift);
            Expr last = hasPressure ? anchored(sketch.number().times(volume), anchor, lift) : species;
            Port diagonal = sketch.floats();
            Port excess = sketch.floats();
            Expr[][] block = diagonal.block(size);
            Expr[][] local = hasLocal ? sketch.floats().block(size) : new Expr[0][];
            for (int i = 0; i < size; i++) {
                sketch.cut();
                for (int j = 0; j < size; j++) {
                    Expr own = (i != j ? sketch.constant(0) : i == size - 1 ? last : species)
                            .plus(hasLocal ? local[i][j] : sketch.constant(0));
                    block[i][j] = block[i][j].plus(own);
                    if (hasLocal || i == j) {
                        excess.set(i * size + j, excess.get(i * size + j).plus(own));
                    }
                }
            }
            if (hasPressure) {
                Blocks.holdLonePressure(block);
            }
            Blocks.store(diagonal, Inverse.of(block));
        });
    }

    private static Expr anchored(Expr mass, Expr anchor, Expr lift) {
        return mass.plus(lift.times(mass).minus(anchor).ifPositive(mass.constant(0), anchor));
    }

    /** Adds to a balance so many slots' couplings times the neighbours' values, or times their lead over the cells' own. */
    Routine addNeighbours(int slots, boolean lead) {
        return Routine.inFloats(List.of("graph neighbours", size, slots, lead), sketch -> {
            Port balance = sketch.floats();
            Expr[][][] coupling = new Expr[slots][][];
            Expr[][] x = new Expr[slots][];
            for (int slot = 0; slot < slots; slot++) {
                coupling[slot] = sketch.floats().block(size);
                x[slot] = sketch.floats().first(size);
            }
            Port own = sketch.floats();
            for (int slot = 0; lead && slot < slots; slot++) {
                Expr[] beyond = x[slot];
                x[slot] = Expr.each(size, j -> beyond[j].minus(own.get(j)));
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

    /** Takes the excess times x from a balance, and writes that with a sign. */
    Routine subtractOwn() {
        return Routine.inFloats(List.of("graph own", size), sketch -> {
            Expr sign = sketch.number();
            Port balance = sketch.floats();
            Expr[][] excess = sketch.floats().block(size);
            Expr[] x = sketch.floats().first(size);
            Port out = sketch.floats();
            for (int i = 0; i < size; i++) {
                sketch.cut();
                out.set(i, sign.times(balance.get(i).minus(Expr.dot(excess[i], x))));
            }
        });
    }
}
