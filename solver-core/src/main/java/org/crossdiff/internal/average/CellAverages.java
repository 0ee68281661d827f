package org.crossdiff.internal.average;

import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Field;

/** The average of a field over each cell. */
public final class CellAverages {
    private CellAverages() {}

    /** Fills {@code into}, in the mesh's cell order, at t = 0. A cell where the field is not finite gets NaN. */
    public static void compute(Mesh mesh, Field field, Workers workers, double[] into) {
        for (int cell = 0; cell < mesh.cellCount(); cell++) {
            double value = field.at(mesh.centre(cell, 0), mesh.centre(cell, 1), mesh.centre(cell, 2), 0);
            into[cell] = Double.isFinite(value) ? value : Double.NaN;
        }
    }
}
