package org.crossdiff.internal.lanes;

import org.jspecify.annotations.Nullable;

/** The machine code of a {@link Shape}; {@link LoopWriter} writes the subclasses. */
abstract class Loop {
    /**
     * The lanes taken at a time. Were it a constant, C2 would unroll a vector loop and add two more around it, which is
     * slow to compile and gains little on a few dozen turns. Scalar loops need that, to shed their range checks.
     */
    int stride;

    boolean skipsGaps;

    /** Set only in a loop on {@link Intrinsics}. */
    @Nullable
    Shape shape;

    /** {@code wiring} holds the call's port for each of the shape's, and then each operand's place in the frame. */
    abstract double run(Frame frame, int[] wiring, int from, int to);

    /** Returns this loop, or a faster one that has become ready. */
    Loop best() {
        return this;
    }

    /**
     * Runs, and finishes on scalars if a loop on {@link Intrinsics} meets an operation that is not compiled. After its
     * {@link Rehearsal} that happens only between turns, should the JVM discard its code. The loop has no handler of its
     * own, since one makes it several times slower to compile.
     */
    final double runSurely(Frame frame, int[] wiring, int from, int to) {
        if (Jit.CHECKS_BOUNDS && shape != null && from < to) {
            frame.checkBounds(shape, wiring, from, to);
        }
        frame.reached = from;
        try {
            return run(frame, wiring, from, to);
        } catch (NullPointerException notCompiled) {
            if (shape == null) {
                throw notCompiled;
            }
            return finish(shape, frame, wiring, from, to);
        }
    }

    private double finish(Shape own, Frame frame, int[] wiring, int from, int to) {
        Loop scalar = Kernels.scalarLoop(own);
        int lane = frame.reached;
        double result = lane > from && own.targets.contains(Shape.REDUCTION) ? frame.reduction(own.single, stride) : 0;
        if (skipsGaps && frame.gap > 0) {
            int pitch = frame.run + frame.gap;
            int endOfRun = lane - (lane - from) % pitch + frame.run;
            scalar.run(frame, wiring, lane, Math.min(to, endOfRun));
            scalar.runWithGaps(frame, wiring, endOfRun + frame.gap, to);
            return 0;
        }
        return combine(own.single, result, scalar.run(frame, wiring, lane, to));
    }

    /** Joins two results of {@link Sketch#reduce}. */
    static double combine(boolean single, double result, double part) {
        return single ? Math.max(result, part) : result + part;
    }

    /** Runs over lanes with the frame's gaps among them. */
    void runWithGaps(Frame frame, int[] wiring, int from, int to) {
        if (skipsGaps) {
            runSurely(frame, wiring, from, to);
            return;
        }
        for (int first = from; first < to; first += frame.run + frame.gap) {
            runSurely(frame, wiring, first, first + frame.run);
        }
    }

    /** Ends a search for the largest float. Magnitudes order as their bits do, with infinity and NaN on top. */
    static double magnitude(int bits) {
        float largest = Float.intBitsToFloat(bits);
        return Float.isFinite(largest) ? largest : Double.NaN;
    }
}
