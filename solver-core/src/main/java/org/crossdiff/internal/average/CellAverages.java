package org.crossdiff.internal.average;

import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.UnstructuredMesh;
import org.crossdiff.model.Field;

/**
 * The average of a field over each cell: about 1e-12 where it is smooth or jumps across an axis, and about 1e-8 in
 * cells that a curved jump cuts. A constant is exact, also beside a jump that lies on a face. A {@link PiecewiseField}
 * says where it jumps; any other field is sampled, and a feature much smaller than a cell can then escape.
 */
public final class CellAverages {
    private CellAverages() {}

    /** Fills {@code into}, in the mesh's cell order, at t = 0. A cell where the field is not finite gets NaN. */
    public static void compute(Mesh mesh, Field field, Workers workers, double[] into) {
        if (mesh instanceof Grid grid) {
            GridAverages.compute(grid, field, workers, into);
        } else if (mesh instanceof UnstructuredMesh cells
                && cells.geometry().shapes().corners().length > 0) {
            PolygonAverages.compute(cells, field, workers, into);
        } else {
            for (int cell = 0; cell < mesh.cellCount(); cell++) {
                double value = field.at(mesh.centre(cell, 0), mesh.centre(cell, 1), mesh.centre(cell, 2), 0);
                into[cell] = Double.isFinite(value) ? value : Double.NaN;
            }
        }
    }
}
