package org.crossdiff.internal.assembly;

import java.util.function.DoubleConsumer;

/**
 * One thread's evaluation of blocks of faces. Name the two sides and the transmissibilities, then call {@link #flow};
 * the other methods concern that same block.
 */
public interface FaceTerms {
    /** Says that this pass will not ask for {@link #derivatives}. */
    FaceTerms withoutDerivatives();

    FaceTerms from(double[][] u, int at);

    FaceTerms to(double[][] u, int at);

    /** The transmissibilities are {@code tau} times {@code factor}. */
    FaceTerms across(double[] tau, int at, double factor);

    /** Names the faces' {@link FaceTraits}, by row. There may be none. */
    FaceTerms traits(double[][] rows, int at);

    /** Writes what passes during the step; see {@link TermSizes#flowRows}. */
    void flow(double[][] out, int at, int count);

    /** Writes the blocks, scaled like the right side, for which d(flow) = byFrom dx_from - byTo dx_to. */
    void derivatives(float[][] byFrom, int fromAt, float[][] byTo, int toAt);

    /** Counts the faces with this {@code tau} in place of theirs: it is 0 for one that is counted elsewhere. */
    void addDissipation(double[] tau, int at);

    /** Returns the dissipation added since the last call. */
    double takeDissipation();

    /** Hands over the same by the places in a block. */
    default void takeDissipation(DoubleConsumer parts) {
        parts.accept(takeDissipation());
    }
}
