package org.crossdiff.internal.assembly;

/** One thread's completion of the equations of blocks of cells. */
public interface CellTerms {
    /** Writes minus the scaled residual, given the net outflow through faces, which it may overwrite. */
    void finish(double[][] u, int at, double[][] outflow, float[][] rightSide, int count);

    /** After {@link #finish}: writes the same cells' local blocks, which add to their storage and their faces. */
    void derivatives(float[][] local);
}
