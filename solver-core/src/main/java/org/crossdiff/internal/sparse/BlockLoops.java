package org.crossdiff.internal.sparse;

/** The loops over a range of a {@link BlockMatrix}'s rows, from cell {@code first} up to {@code end}, for one size of block. */
interface BlockLoops {
    /** Sets y = A x. */
    void multiply(BlockMatrix a, double[] x, double[] y, int first, int end);

    /** Sets {@code into} = b - A x. */
    void residual(BlockMatrix a, double[] b, double[] x, double[] into, int first, int end);

    void factor(BlockMatrix a, Factors factors, int first, int end);

    /** Moves x by the factors' solution for its residual, and leaves that in {@code step}. */
    void smooth(BlockMatrix a, Factors factors, double[] b, double[] x, double[] step, int first, int end);

    /** Takes over a system whose blocks are one larger, less what a closure makes needless. */
    void reduce(ScaledSystem full, Closure closure, ScaledSystem reduced, int first, int end);

    /** Sets the amounts and exponents of a range of groups, and finds their foreign cells. */
    void measure(ScaledTransfer transfer, int first, int end);

    /** Sets their rows to the sums of their cells' blocks. */
    void sumRows(ScaledTransfer transfer, int first, int end);

    /** Sets their right sides likewise. */
    void restrict(ScaledTransfer transfer, double[] rightSide, double[] coarseSide, int first, int end);

    /** Adds a multiple of its group's solution to that of each cell in a range. */
    void prolong(ScaledTransfer transfer, double factor, double[] coarseX, double[] x, int first, int end);
}
