package org.crossdiff.internal.sparse;

import org.jspecify.annotations.Nullable;

/**
 * One level of a multigrid, as a {@link Cycle} sees it. A level holds its own right side and solution, and alone knows
 * how they pass to and from the next, so levels of different layouts and precisions can follow one another.
 */
public interface Level {
    /** Counts those of all ranks. */
    long cells();

    /** Returns the next level, or null if this is the coarsest in use. */
    @Nullable
    Level coarser();

    /** Makes the coarser level's right side from this one's, which is the residual of zero. */
    void restrict();

    /**
     * Adds the coarser level's solution to this one's, and smooths. It is one call so that it can be one pass.
     *
     * @param fromZero whether to discard this level's solution first
     * @param thenRestrict whether to make the coarser level's right side from the residual that is left
     */
    void improve(boolean fromZero, boolean thenRestrict);

    /** Solves roughly, from zero, without a coarser level. */
    void solveAlone();
}
