package org.crossdiff.internal.sparse;

/** The loops over a range of a {@link BlockMatrix}'s rows, from cell {@code first} up to {@code end}, for one size of block. */
interface BlockLoops {
    /** Sets y = A x. */
    void multiply(BlockMatrix a, double[] x, double[] y, int first, int end);

    /** Sets {@code into} = b - A x. */
    void residual(BlockMatrix a, double[] b, double[] x, double[] into, int first, int end);

    /** Factors A's blocks, each of which has its {@code place} among the factors or -1. See {@link IncompleteLu}. */
    void factor(BlockMatrix a, int[] place, BlockMatrix factors, int first, int end);

    /** Moves x by the factors' solution for its residual, and leaves that in {@code step}. */
    void smooth(BlockMatrix a, BlockMatrix factors, double[] b, double[] x, double[] step, int first, int end);

    /** Adds one of a cell's blocks to a coarse block, row by row with the cell's shares. */
    void addShares(double[] fine, int block, double[] shares, int cell, double[] coarse, int target);

    /** Takes over a matrix whose blocks are one larger, less what a closure makes needless. */
    void reduce(BlockMatrix full, Closure closure, BlockMatrix reduced, int first, int end);
}
