package org.crossdiff.cli.report;

import java.util.function.IntToDoubleFunction;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.UnstructuredMesh;

/** Reduces a field of any size to the few values that a picture of it needs. */
interface View {
    /** The most values in a frame, over all fields: three pictures of 384 by 384. */
    int VALUES_PER_FRAME = 3 * 384 * 384;

    static View of(Share share, int fields) {
        Mesh mesh = share.whole;
        int limit = valuesPerField(fields);
        if (mesh.dimension() == 1) {
            return new ProfileView(mesh);
        }
        return new SummedView(
                mesh instanceof Grid
                        ? new BlockView(share, limit)
                        : mesh.dimension() == 3
                                ? new VoxelView(share, limit)
                                : new RasterView(
                                        ((UnstructuredMesh) mesh).geometry().shapes(), share::owns, limit),
                share.ranks);
    }

    static int valuesPerField(int fields) {
        return VALUES_PER_FRAME / Math.max(3, fields);
    }

    /** Returns the number of values for each field. */
    int size();

    /** Adds a field's values to {@code zeros}. */
    void sample(IntToDoubleFunction byCell, double[] zeros);

    /** Like {@link #sample}, but takes just one of the cells behind each value. */
    void pick(IntToDoubleFunction byCell, double[] zeros);

    /** Tells the page where the values lie. */
    PageData describe();
}
