package org.crossdiff.cli.stored;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.crossdiff.cli.stored.Samples.Places;
import org.crossdiff.internal.mesh.TetrahedronTree;

/** The tetrahedra between the centres of a 3D mesh's cells. Values are linear within each, and so never come through a wall. */
record NodeTetrahedra(double[][] centroids, int[] corners) implements CellShapes {
    @Override
    public boolean match(Places cells) {
        return Arrays.deepEquals(centroids, cells.positions());
    }

    @Override
    public boolean formOneLine() {
        return false;
    }

    @Override
    public UnaryOperator<double[]> reader(Places cells, Samples others) {
        TetrahedronTree tree = new TetrahedronTree((point, axis) -> centroids[axis][point], corners);
        Places places = others.places();
        int[] homes = IntStream.range(0, places.count())
                .parallel()
                .map(row -> tree.at(places.point(row)))
                .toArray();
        return column -> IntStream.range(0, homes.length)
                .mapToDouble(row -> {
                    if (homes[row] < 0) {
                        return Alignment.OUTSIDE;
                    }
                    // Beyond a thin element, the slope across it would be magnified.
                    double[] weights = Arrays.stream(tree.weights(homes[row], places.point(row)))
                            .map(weight -> Math.max(-1, weight))
                            .toArray();
                    return IntStream.range(0, 4)
                                    .mapToDouble(corner -> weights[corner] * column[corners[4 * homes[row] + corner]])
                                    .sum()
                            / Arrays.stream(weights).sum();
                })
                .toArray();
    }
}
