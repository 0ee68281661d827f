package org.crossdiff.internal.lanes;

/** The machine code of a {@link Shape}; {@link LoopWriter} writes the subclasses. */
abstract class Loop {
    /**
     * The lanes taken at a time. Were it a constant, C2 would unroll a vector loop and add two more around it, which is
     * slow to compile and gains little on a few dozen turns. Scalar loops need that, to shed their range checks.
     */
    int stride;

    /** {@code wiring} holds the call's port for each of the shape's, and then each operand's place in the frame. */
    abstract double run(Frame frame, int[] wiring, int from, int to);

    /** Ends a search for the largest float. Magnitudes order as their bits do, with infinity and NaN on top. */
    static double magnitude(int bits) {
        float largest = Float.intBitsToFloat(bits);
        return Float.isFinite(largest) ? largest : Double.NaN;
    }
}
