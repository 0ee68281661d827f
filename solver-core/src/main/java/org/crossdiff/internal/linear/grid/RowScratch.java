package org.crossdiff.internal.linear.grid;

import java.util.Arrays;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.RowSum;
import org.crossdiff.internal.lanes.Shuffles;
import org.crossdiff.internal.linear.Blocks;

/** One thread's kernels, and its working rows, which are long enough for the finest level. */
final class RowScratch {
    /** A row for each component, and at least two: zeros; sums over fine rows; and from {@link #inOrder} on, a coarse row in the order of its cells. */
    final float[][] rows;

    final int sum;
    final int inOrder;
    final float[] ones;

    /** Where the fine rows, or half rows, of a sum start. */
    final int[] parts;

    final RowSum rowSum;
    final Shuffles shuffles;
    final Blocks norms;
    final Call factor;
    final Call relax;
    final Call residual;
    final Call mixFaces;
    final Call blendRows;
    final Call blendCells;

    /** The largest smoothing step that this thread has seen for the residual. */
    float roughness;

    /** The largest value that this thread has seen in the first coarse level's solution. */
    float largestCorrection;

    RowScratch(GridMatrix finest, Kernels kernels) {
        int blockSize = finest.blockSize;
        int room = finest.shape.rowLength() + 2 * Aligned.STEP;
        sum = room;
        inOrder = 2 * room + Aligned.STEP;
        rows = Aligned.floats(Math.max(2, blockSize), inOrder + room);
        ones = Aligned.floats(room);
        Arrays.fill(ones, 1);
        rowSum = new RowSum(kernels);
        shuffles = kernels.shuffles();
        norms = new Blocks(kernels, blockSize);
        Stencils stencils = Stencils.of(finest.form, finest.shape.dimension());
        factor = kernels.call(stencils.factor());
        relax = kernels.call(stencils.relax());
        residual = kernels.call(stencils.residual());
        TransferRoutines transfers = new TransferRoutines(blockSize, finest.shape.dimension());
        parts = new int[2 * transfers.parts()];
        mixFaces = kernels.call(transfers.mixFaces(finest.form.convects()));
        blendRows = kernels.call(transfers.blendRows());
        blendCells = kernels.call(transfers.blendCells());
    }
}
