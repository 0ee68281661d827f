package org.crossdiff.internal.linear;

import java.util.List;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.Sketch;
import org.crossdiff.internal.lanes.Sketch.Port;

/** Small dense blocks in single precision, one to a lane: the algebra that every kind of level traces, and one thread's norms. */
public final class Blocks {
    private final Call largest;
    private final Call largestStep;

    public Blocks(Kernels kernels, int size) {
        largest = kernels.call(largest(size));
        largestStep = kernels.call(largestStep(size));
    }

    /** Returns the largest magnitude in x, or NaN. */
    public float largest(float[][] x, int at, int count) {
        return (float) largest.with(x, at).run(count);
    }

    /** Returns how far a Jacobi step would move any cell, or NaN. */
    public float largestStep(float[][] inverse, int at, float[][] residual, int residualAt, int count) {
        return (float) largestStep.with(inverse, at).with(residual, residualAt).run(count);
    }

    public static Routine largest(int size) {
        return Routine.inFloats(List.of("largest", size), sketch -> {
            for (Expr component : sketch.floats().first(size)) {
                sketch.reduce(component);
            }
        });
    }

    public static Routine largestStep(int size) {
        return Routine.inFloats(List.of("largest step", size), sketch -> {
            Expr[][] inverse = sketch.floats().block(size);
            Expr[] residual = sketch.floats().first(size);
            for (Expr[] row : inverse) {
                sketch.cut();
                sketch.reduce(Expr.dot(row, residual));
            }
        });
    }

    /** Declares the ports of the inverse diagonal and of x, and moves x by a weight towards inverse times balance. */
    public static void relax(Sketch sketch, Expr[] balance, Expr weight) {
        Expr[][] inverse = sketch.floats().block(balance.length);
        Port x = sketch.floats();
        sketch.stage();
        Expr keep = sketch.constant(1).minus(weight);
        for (int i = 0; i < balance.length; i++) {
            sketch.cut();
            x.set(i, keep.times(x.get(i)).plus(weight.times(Expr.dot(inverse[i], balance))));
        }
    }

    public static void store(Port port, Expr[][] block) {
        for (int i = 0; i < block.length; i++) {
            for (int j = 0; j < block.length; j++) {
                port.set(i * block.length + j, block[i][j]);
            }
        }
    }

    /** Returns the nearer to zero of a face's two entries, which is diffusion; the rest is flow, and does not fall with distance. */
    public static Expr shared(Expr forth, Expr back) {
        return forth.apply(Op.LESSER, back)
                .apply(Op.GREATER, forth.apply(Op.GREATER, back).apply(Op.LESSER, forth.constant(0)));
    }

    /** Makes the pressure's diagonal entry 1 in a cell that has neither faces nor storage. */
    public static void holdLonePressure(Expr[][] diagonal) {
        int last = diagonal.length - 1;
        Expr entry = diagonal[last][last];
        diagonal[last][last] = entry.apply(Op.ABS).ifPositive(entry, entry.constant(1));
    }
}
