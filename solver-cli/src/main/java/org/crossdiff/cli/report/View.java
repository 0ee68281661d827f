package org.crossdiff.cli.report;

import java.util.function.IntToDoubleFunction;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.UnstructuredMesh;

/** Reduces a field of any size to the few values that a picture of it needs. */
interface View {
    /** The most values in a frame, over all fields: three pictures of 384 by 384. */
    int VALUES_PER_FRAME = 3 * 384 * 384;

    static View of(Mesh mesh, int fields) {
        int limit = VALUES_PER_FRAME / Math.max(3, fields);
        if (mesh.dimension() == 1) {
            return new ProfileView(mesh);
        }
        return mesh instanceof Grid grid
                ? new BlockView(grid, limit)
                : new RasterView(((UnstructuredMesh) mesh).geometry().shapes(), limit);
    }

    /** Returns the number of values for each field. */
    int size();

    /** Adds a field's values to {@code zeros}. */
    void sample(IntToDoubleFunction byCell, double[] zeros);

    /** Returns one of the cells behind a value. */
    int cellOf(int value);

    /** Tells the page where the values lie. */
    PageData describe();
}
