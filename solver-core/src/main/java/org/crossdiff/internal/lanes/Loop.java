package org.crossdiff.internal.lanes;

/** The machine code of a {@link Shape}; {@link LoopWriter} writes the subclasses. */
abstract class Loop {
    /**
     * The lanes taken at a time. Were it a constant, C2 would unroll a vector loop and add two more around it, which is
     * slow to compile and gains little on a few dozen turns. Scalar loops need that, to shed their range checks.
     */
    int stride;

    boolean skipsGaps;

    /** {@code wiring} holds the call's port for each of the shape's, and then each operand's place in the frame. */
    abstract double run(Frame frame, int[] wiring, int from, int to);

    /** Returns this loop, or a faster one that has become ready. */
    Loop best() {
        return this;
    }

    /** Joins two results of {@link Sketch#reduce}. */
    static double combine(boolean single, double result, double part) {
        return single ? Math.max(result, part) : result + part;
    }

    /** Runs over lanes with the frame's gaps among them. */
    void runWithGaps(Frame frame, int[] wiring, int from, int to) {
        if (skipsGaps) {
            run(frame, wiring, from, to);
            return;
        }
        for (int first = from; first < to; first += frame.run + frame.gap) {
            run(frame, wiring, first, first + frame.run);
        }
    }

    /** Ends a search for the largest float. Magnitudes order as their bits do, with infinity and NaN on top. */
    static double magnitude(int bits) {
        float largest = Float.intBitsToFloat(bits);
        return Float.isFinite(largest) ? largest : Double.NaN;
    }
}
