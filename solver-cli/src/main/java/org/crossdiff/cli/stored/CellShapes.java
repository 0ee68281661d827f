package org.crossdiff.cli.stored;

import java.util.function.UnaryOperator;
import org.crossdiff.cli.stored.Samples.Places;
import org.crossdiff.mesh.UnstructuredMesh;

/** What shows where the walls of an unstructured mesh are. */
sealed interface CellShapes permits Outlines, NodeTetrahedra {
    static CellShapes of(UnstructuredMesh mesh) {
        return mesh.solid()
                .<CellShapes>map(solid -> new NodeTetrahedra(mesh.geometry().centres(), solid.corners))
                .orElseGet(() -> new Outlines(mesh.geometry().shapes()));
    }

    /** Returns whether these are the shapes of those cells, in the same order. */
    boolean match(Places cells);

    /** Returns whether they are segments that follow one another with no gap or wall. */
    boolean formOneLine();

    /** Returns by axis and cell a point that lies within it, as far as that is known. */
    double[][] centroids();

    /** Returns what turns a column of those cells into its values at other places, with {@link Alignment#OUTSIDE} for those out of reach. */
    UnaryOperator<double[]> reader(Places cells, Samples others);
}
