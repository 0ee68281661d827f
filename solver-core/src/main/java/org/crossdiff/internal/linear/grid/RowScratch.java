package org.crossdiff.internal.linear.grid;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.RowSum;
import org.crossdiff.internal.lanes.Shuffles;
import org.crossdiff.internal.linear.Blocks;

/** One thread's kernels, and its working rows, which are long enough for the finest level. */
final class RowScratch {
    final float[][] sum;
    final float[] picked;
    final float[] pickedOpposite;

    /** A coarse row in the order of its cells, with room at both ends. */
    final float[] inOrder;

    final RowSum rowSum;
    final Shuffles shuffles;
    final Blocks norms;
    final Call factor;
    final Call relax;
    final Call residual;

    /** The largest smoothing step that this thread has seen for the residual. */
    float roughness;

    /** The largest value that this thread has seen in the first coarse level's solution. */
    float largestCorrection;

    RowScratch(GridMatrix finest, Kernels kernels) {
        int blockSize = finest.blockSize;
        int rowLength = finest.shape.rowLength();
        sum = Aligned.floats(blockSize, rowLength);
        picked = Aligned.floats(rowLength);
        pickedOpposite = Aligned.floats(rowLength);
        inOrder = Aligned.floats(rowLength + 4 * Aligned.STEP);
        rowSum = new RowSum(kernels);
        shuffles = kernels.shuffles();
        norms = new Blocks(kernels, blockSize);
        Stencils stencils = new Stencils(blockSize, finest.shape.dimension(), finest.local.length > 0);
        factor = kernels.call(stencils.factor());
        relax = kernels.call(stencils.relax());
        residual = kernels.call(stencils.residual());
    }
}
