package org.crossdiff.internal.lanes;

/** The machine code of a {@link Shape}; {@link LoopWriter} writes the subclasses. */
abstract class Loop {
    /** {@code wiring} holds the call's port for each of the shape's, and then each operand's place in the frame. */
    abstract double run(Frame frame, int[] wiring, int from, int to);

    /** Ends a search for the largest float. Magnitudes order as their bits do, with infinity and NaN on top. */
    static double magnitude(int bits) {
        float largest = Float.intBitsToFloat(bits);
        return Float.isFinite(largest) ? largest : Double.NaN;
    }
}
