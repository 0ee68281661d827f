package org.crossdiff.internal.linear.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Inverse;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.Sketch;
import org.crossdiff.internal.lanes.Sketch.Port;
import org.crossdiff.internal.linear.BlockForm;
import org.crossdiff.internal.linear.Blocks;

/** The routines of a {@link GridMatrix} on a run of cells. {@link GridLevel} supplies their ports, in this order. */
record Stencils(int size, int dimension, boolean hasLocal, boolean hasPressure) {

    /** The residual's ports before this one are the right side, the sum and the result. */
    static final int FIRST_MATRIX_PORT = 3;

    static Stencils of(BlockForm form, int dimension) {
        return new Stencils(form.size(), dimension, form.hasLocal(), form.hasPressure());
    }

    /** Sums the diagonal block, and inverts it. Off the cells the mass is infinite, and so the inverse is zero. */
    Routine factor() {
        return Routine.inFloats(List.of("grid factor", size, dimension, hasLocal, hasPressure), sketch -> {
            sketch.allowLoopsOf(140);
            Expr volume = sketch.floats().get();
            Expr[] mass = masses(
                    sketch,
                    factor -> volume.ifPositive(factor.times(volume), sketch.constant(Double.POSITIVE_INFINITY)));
            List<Expr[][]> parts = new ArrayList<>();
            for (int part = 0; part < 2 * dimension + (hasLocal ? 1 : 0); part++) {
                parts.add(sketch.floats().block(size));
            }
            Expr[][] diagonal = new Expr[size][size];
            for (int i = 0; i < size; i++) {
                sketch.stage();
                for (int shift = 0; shift < size; shift++) {
                    int j = (i + shift) % size;
                    sketch.cut();
                    diagonal[i][j] = i == j ? mass[i] : sketch.constant(0);
                    for (Expr[][] part : parts) {
                        diagonal[i][j] = diagonal[i][j].plus(part[i][j]);
                    }
                }
            }
            if (hasPressure) {
                Blocks.holdLonePressure(diagonal);
            }
            Blocks.store(sketch.floats(), Inverse.of(diagonal));
        });
    }

    Routine relax() {
        return Routine.inFloats(List.of("grid relax", size, dimension), sketch -> {
            sketch.allowLoopsOf(230);
            sketch.takeManyRuns();
            Expr weight = sketch.number();
            Expr[] balance = sketch.floats().first(size);
            for (int side = 0; side < 2 * dimension; side++) {
                sketch.stage();
                Expr[][] block = sketch.floats().block(size);
                Expr[] beyond = sketch.floats().first(size);
                for (int i = 0; i < size; i++) {
                    sketch.cut();
                    balance[i] = balance[i].plusProducts(block[i], beyond);
                }
            }
            Blocks.relax(sketch, balance, weight);
        });
    }

    /**
     * Adds the residual, with a sign, to a sum. It adds up the faces' flows, since a diagonal in single precision would
     * lose the mass term and the weak axes of stretched cells. A flow is rounded alike for both its cells, so rounding
     * errors cancel in sums over cells.
     */
    Routine residual() {
        return Routine.inFloats(List.of("grid residual", size, dimension, hasLocal, hasPressure), sketch -> {
            sketch.allowLoopsOf(140);
            Expr sign = sketch.number();
            Port rhs = sketch.floats();
            Port sum = sketch.floats();
            Port out = sketch.floats();
            Expr volume = sketch.floats().get();
            Expr[] mass = masses(sketch, factor -> factor.times(volume));
            Expr weight = volume.ifPositive(sign, sketch.constant(0));
            Expr[] x = sketch.floats().first(size);
            Expr[] balance = Expr.each(size, i -> rhs.get(i).minus(mass[i].times(x[i])));
            if (hasLocal) {
                sketch.stage();
                Expr[][] local = sketch.floats().block(size);
                for (int i = 0; i < size; i++) {
                    sketch.cut();
                    balance[i] = balance[i].minus(Expr.dot(local[i], x));
                }
            }
            for (int axis = 0; axis < dimension; axis++) {
                sketch.stage();
                Face below =
                        new Face(sketch.floats().block(size), sketch.floats().block(size));
                Face above =
                        new Face(sketch.floats().block(size), sketch.floats().block(size));
                Expr[] lower = sketch.floats().first(size);
                Expr[] upper = sketch.floats().first(size);
                for (int i = 0; i < size; i++) {
                    sketch.cut();
                    balance[i] = balance[i].plus(below.flow(i, lower, x).minus(above.flow(i, x, upper)));
                    if (axis == dimension - 1) {
                        out.set(i, sum.get(i).plus(weight.times(balance[i])));
                    }
                }
            }
        });
    }

    /** Declares the factors on the volume, and returns the mass term of each row. */
    private Expr[] masses(Sketch sketch, UnaryOperator<Expr> ofFactor) {
        Expr species = ofFactor.apply(sketch.number());
        Expr last = hasPressure ? ofFactor.apply(sketch.number()) : species;
        return Expr.each(size, row -> row == size - 1 ? last : species);
    }

    private record Face(Expr[][] byFrom, Expr[][] byTo) {
        Expr flow(int i, Expr[] from, Expr[] to) {
            return Expr.dot(byFrom[i], from).minus(Expr.dot(byTo[i], to));
        }
    }
}
