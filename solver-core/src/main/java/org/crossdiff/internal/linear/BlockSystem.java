package org.crossdiff.internal.linear;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.parallel.Tiling;
import org.crossdiff.internal.sparse.Operator;

/**
 * An assembled block matrix with its multigrid. Vectors are {@code [component][position]}, aligned, and zero wherever a
 * position holds no unknown.
 */
public interface BlockSystem extends Operator<float[][]> {
    /**
     * Share of a cell's coupling by which solvers tie a closed system to zero. At huge steps the mass term drowns in
     * rounding and the constant mode would be noise; Newton's method restores the masses by itself.
     */
    double ANCHOR = 1e-6;

    int blockSize();

    /** Returns the length of a vector's component. */
    int length();

    /** Returns tiles that cover this rank's unknowns, and do not depend on the ranks. */
    default Tiling tiles() {
        return Tiling.of(length(), Aligned.STEP);
    }

    /**
     * Builds the smoothers and coarse levels from the entries just assembled.
     *
     * @param reach the distance that the step's diffusion covers; much coarser levels are not needed
     */
    void prepare(double reach);

    /** Applies one cycle. Like the product, it needs {@link #prepare}. */
    @Override
    void precondition(float[][] rhs, float[][] x);

    /** Writes rhs - A x. */
    void residual(float[][] rhs, float[][] x, float[][] out);

    /** Starts from x = 0 by solving on the coarse levels. Returns an estimate of the solution's maximum norm. */
    double begin(float[][] rhs);

    /**
     * Applies the pending coarse correction to x and smooths it.
     *
     * @param first whether this cycle follows {@link #begin}, so that x is taken as zero
     * @return an estimate of the error left in x, unless it is to stop
     */
    double cycle(float[][] rhs, float[][] x, boolean first, Then then);

    /** Ends the first cycle after {@link #begin}, and multiplies its result. */
    default void cycleAndMultiply(float[][] rhs, float[][] x, float[][] product) {
        cycle(rhs, x, true, Then.STOP);
        multiply(x, product);
    }

    /** What follows a cycle's smoothing. */
    enum Then {
        STOP,
        /** The next coarse correction, whose size estimates the smooth part of the error. */
        GO_ON,
        /** The same, and the rough part is measured too, as {@link #begin} does. */
        CHECK
    }
}
