package org.crossdiff.internal.sparse;

/**
 * A linear system whose rows were scaled, each by its own power of two.
 *
 * @param exponent each row was divided by 2 to this power
 * @param weight how much each scaled row counts in the norm of the residual
 */
public record ScaledSystem(BlockMatrix matrix, double[] rightSide, int[] exponent, double[] weight) {
    public static ScaledSystem of(BlockMatrix matrix) {
        int rows = matrix.cells() * matrix.blockSize;
        return new ScaledSystem(matrix, new double[rows], new int[rows], new double[rows]);
    }
}
