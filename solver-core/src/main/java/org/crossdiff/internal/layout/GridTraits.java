package org.crossdiff.internal.layout;

import java.util.Arrays;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Fields;
import org.crossdiff.internal.parallel.Workers;

/** A grid's {@link FaceTraits}, at the faces' positions. Each face is crossed upwards. */
public final class GridTraits {
    /** As {@code [axis][trait][position]}. */
    public final double[][][] rows;

    private final GridAxes axes;
    private final Layout layout;
    private final GridTransmissibility tau;
    private final Workers workers;

    public GridTraits(GridAxes axes, Layout layout, GridTransmissibility tau, Workers workers) {
        this.axes = axes;
        this.layout = layout;
        this.tau = tau;
        this.workers = workers;
        rows = new double[axes.dimension][][];
        Arrays.setAll(rows, axis -> Fields.doubles(layout.traits.count(), layout.length, workers));
        if (layout.traits.neutral() != 0) {
            Arrays.stream(rows).flatMap(Arrays::stream).forEach(row -> Arrays.fill(row, layout.traits.neutral()));
        }
        refresh();
    }

    public void refresh() {
        if (layout.traits.count() == 0) {
            return;
        }
        workers.forEach(
                axes.count(1) * axes.count(2), (row, worker) -> fillRow(row % axes.count(1), row / axes.count(1)));
        double[] values = new double[layout.traits.count()];
        for (Layout.FixedFace face : layout.fixedFaces) {
            Layout.FixedNode node = layout.fixedNodes.get(face.node());
            int side = axes.side(node.faces().get(0));
            boolean upper = side % 2 == 1;

            layout.traits.read(face.face(), (upper ? 1 : -1) * face.transmissibility() * layout.unitVolume, values);
            put(side / 2, upper ? node.position() : face.position(), values);
        }
    }

    private void fillRow(int j, int k) {
        double[] values = new double[layout.traits.count()];
        int[] index = {0, j, k};
        int row = axes.shape.row(j, k);
        for (int axis = 0; axis < axes.dimension; axis++) {
            double[] weights = tau.weights(axis, j, k);
            double factor = tau.factor(axis, j, k) * layout.unitVolume;
            boolean wraps = axes.isPeriodic(axis) && axes.count(axis) > 1;
            for (int i = 0; i < axes.count(0); i++) {
                index[0] = i;
                if (index[axis] > 0 || wraps) {
                    int at = axes.shape.inRow(i);
                    int face = GridFaces.below(axes.cell(i, j, k), axes.order[axis], axes.dimension);
                    layout.traits.read(InnerFaces.forward(face), Aligned.get(weights, at) * factor, values);
                    put(axis, row + at, values);
                    if (index[axis] == 0) {
                        put(axis, axes.position(index, axis, axes.count(axis)), values);
                    }
                }
            }
        }
    }

    private void put(int axis, int position, double[] values) {
        for (int trait = 0; trait < values.length; trait++) {
            Aligned.set(rows[axis][trait], position, values[trait]);
        }
    }
}
