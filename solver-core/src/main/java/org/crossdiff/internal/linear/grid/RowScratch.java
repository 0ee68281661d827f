package org.crossdiff.internal.linear.grid;

import org.crossdiff.internal.lanes.Aligned;

/** One thread's working rows, long enough for the finest level. */
final class RowScratch {
    final float[][] balance;
    final float[][] work;
    final float[][] sum;
    final float[] picked;
    final float[] pickedOpposite;
    final float[] opposite;

    /** A coarse row in the order of its cells, with room at both ends. */
    final float[] inOrder;

    final float[][] zeros;
    final float[] zero;

    /** The largest smoothing step that this thread has seen for the residual. */
    float roughness;

    /** The largest value that this thread has seen in the first coarse level's solution. */
    float largestCorrection;

    RowScratch(int blockSize, int rowLength) {
        balance = Aligned.floats(blockSize, rowLength);
        work = Aligned.floats(blockSize, rowLength);
        sum = Aligned.floats(blockSize, rowLength);
        picked = Aligned.floats(rowLength);
        pickedOpposite = Aligned.floats(rowLength);
        opposite = Aligned.floats(rowLength);
        inOrder = Aligned.floats(rowLength + 4 * Aligned.STEP);
        zeros = Aligned.floats(blockSize, rowLength);
        zero = zeros[0];
    }
}
