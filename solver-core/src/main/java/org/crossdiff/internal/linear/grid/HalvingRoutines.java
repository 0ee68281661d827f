package org.crossdiff.internal.linear.grid;

import java.util.List;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Inverse;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.Sketch;
import org.crossdiff.internal.lanes.Sketch.Port;

/**
 * The routines of a {@link Halving}, which supplies their ports in this order. An odd cell has the mass M and the right
 * side b, the blocks P and Q (byFrom and byTo) on the face below it, and P' and Q' above. With D = M + Q + P',
 *
 * <pre>x = y + L x_below + R x_above, where y = D⁻¹ b, L = D⁻¹ P and R = D⁻¹ Q'.</pre>
 *
 * Its neighbours are then joined by a face with the blocks P' L and Q R. They gain the masses M L and M R, and the right
 * sides Q y and P' y. Nothing is subtracted, so no mass is lost in the rounding of a diagonal.
 *
 * <p>A cell's load is its mass block and then its right side.
 */
record HalvingRoutines(int size) {
    int loadRows() {
        return size * size + size;
    }

    /** Where there is no cell, the face below is passed on. */
    Routine eliminate() {
        return Routine.inFloats(List.of("line eliminate", size), sketch -> {
            sketch.allowLoopsOf(170);
            Expr volume = sketch.floats().get();
            Expr[][] mass = mass(sketch, volume);
            Expr[] rhs = sketch.floats().first(size);
            Expr[][] belowFrom = sketch.floats().block(size);
            Expr[][] belowTo = sketch.floats().block(size);
            Expr[][] aboveFrom = sketch.floats().block(size);
            Expr[][] aboveTo = sketch.floats().block(size);
            // An infinite diagonal has the inverse zero.
            Expr beyond = volume.ifPositive(sketch.constant(0), sketch.constant(Double.POSITIVE_INFINITY));
            Expr passed = volume.ifPositive(sketch.constant(0), sketch.constant(1));
            Expr[][] inverse = Inverse.of(block(sketch, (i, j) -> {
                Expr sum = mass[i][j].plus(belowTo[i][j]).plus(aboveFrom[i][j]);
                return i == j ? sum.plus(beyond) : sum;
            }));
            Expr[] y = Expr.each(size, i -> Expr.dot(inverse[i], rhs).rounded());
            Expr[][] left = block(sketch, (i, j) -> product(inverse, belowFrom, i, j));
            Expr[][] right = block(sketch, (i, j) -> product(inverse, aboveTo, i, j));
            store(sketch, (i, j) -> left[i][j]);
            store(sketch, (i, j) -> right[i][j]);
            Port own = sketch.floats();
            for (int i = 0; i < size; i++) {
                own.set(i, y[i]);
            }
            store(sketch, (i, j) -> product(aboveFrom, left, i, j).plus(passed.times(belowFrom[i][j])));
            store(sketch, (i, j) -> product(belowTo, right, i, j).plus(passed.times(belowTo[i][j])));
            storeLoad(sketch, (i, j) -> product(mass, left, i, j), belowTo, y);
            storeLoad(sketch, (i, j) -> product(mass, right, i, j), aboveFrom, y);
        });
    }

    /** Adds to an even cell's load what it gains from the cells above and below it. */
    Routine merge() {
        return Routine.inFloats(List.of("line merge", size), sketch -> {
            Expr[][] mass = mass(sketch, sketch.floats().get());
            Port rhs = sketch.floats();
            Port above = sketch.floats();
            Port below = sketch.floats();
            Port load = sketch.floats();
            for (int row = 0; row < loadRows(); row++) {
                sketch.cut();
                Expr own = row < size * size ? mass[row / size][row % size] : rhs.get(row - size * size);
                load.set(row, own.plus(above.get(row)).plus(below.get(row)));
            }
        });
    }

    /** Writes x of the even and the odd cells, and returns its largest magnitude. */
    Routine substitute() {
        return Routine.inFloats(List.of("line substitute", size), sketch -> {
            Expr[][] left = sketch.floats().block(size);
            Expr[][] right = sketch.floats().block(size);
            Expr[] y = sketch.floats().first(size);
            Expr[] below = sketch.floats().first(size);
            Expr[] above = sketch.floats().first(size);
            Port even = sketch.floats();
            Port odd = sketch.floats();
            for (int i = 0; i < size; i++) {
                sketch.cut();
                Expr x = y[i].plusProducts(left[i], below).plusProducts(right[i], above);
                even.set(i, below[i]);
                odd.set(i, x);
                sketch.reduce(below[i]);
                sketch.reduce(x);
            }
        });
    }

    @FunctionalInterface
    private interface Entries {
        Expr at(int i, int j);
    }

    /** Declares the factor on the volume and the local blocks. */
    private Expr[][] mass(Sketch sketch, Expr volume) {
        Expr stored = sketch.number().times(volume).rounded();
        Expr[][] local = sketch.floats().block(size);
        for (int i = 0; i < size; i++) {
            sketch.cut();
            local[i][i] = local[i][i].plus(stored);
        }
        return local;
    }

    private Expr product(Expr[][] a, Expr[][] b, int i, int j) {
        return Expr.sum(size, k -> a[i][k].times(b[k][j])).rounded();
    }

    private Expr[][] block(Sketch sketch, Entries entries) {
        Expr[][] block = new Expr[size][size];
        sketch.stage();
        for (int entry = 0; entry < size * size; entry++) {
            sketch.cut();
            block[entry / size][entry % size] = entries.at(entry / size, entry % size);
        }
        return block;
    }

    private Port store(Sketch sketch, Entries entries) {
        Port port = sketch.floats();
        sketch.stage();
        for (int entry = 0; entry < size * size; entry++) {
            sketch.cut();
            port.set(entry, entries.at(entry / size, entry % size));
        }
        return port;
    }

    private void storeLoad(Sketch sketch, Entries mass, Expr[][] face, Expr[] y) {
        Port load = store(sketch, mass);
        for (int i = 0; i < size; i++) {
            sketch.cut();
            load.set(size * size + i, Expr.dot(face[i], y));
        }
    }
}
