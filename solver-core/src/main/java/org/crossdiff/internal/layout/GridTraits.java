package org.crossdiff.internal.layout;

import java.util.Arrays;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Fields;
import org.crossdiff.internal.linear.grid.GridShape;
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
        GridShape shape = axes.shape;
        int across = shape.end(1) - shape.first(1);
        workers.forEach(
                across * (shape.end(2) - shape.first(2)),
                (row, worker) -> fillRow(shape.first(1) + row % across, shape.first(2) + row / across));
        double[] values = new double[layout.traits.count()];
        for (Layout.FixedFace face : layout.fixedFaces) {
            Layout.FixedNode node = layout.fixedNodes.get(face.node());
            int side = axes.side(node.faces().get(0));
            boolean upper = side % 2 == 1;

            layout.traits.read(face.face(), (upper ? 1 : -1) * face.transmissibility() * layout.unitVolume, values);
            put(side / 2, upper ? node.position() : face.position(), values);
        }
    }

    /** Fills the faces below a row's cells, and those above where no own row follows. */
    private void fillRow(int j, int k) {
        for (int axis = 0; axis < axes.dimension; axis++) {
            fillFaces(axis, j, k);
            if (axis > 0 && (axis == 1 ? j : k) + 1 == axes.shape.end(axis)) {
                fillFaces(axis, axis == 1 ? j + 1 : j, axis == 2 ? k + 1 : k);
            }
        }
    }

    private void fillFaces(int axis, int j, int k) {
        boolean wraps = axes.isPeriodic(axis) && axes.count(axis) > 1;
        int across = axis == 1 ? j : k;
        if (axis > 0 && !wraps && across % axes.count(axis) == 0) {
            return;
        }
        double[] values = new double[layout.traits.count()];
        double[] weights = tau.weights(axis, j, k);
        double factor = tau.factor(axis, j, k) * layout.unitVolume;
        int row = axes.shape.row(j, k);
        int first = axes.cell(0, j % axes.count(1), k % axes.count(2));
        int ends = axis == 0 && wraps ? 1 : 0;
        for (int i = axis == 0 ? 1 - ends : 0; i < axes.count(0) + ends; i++) {
            int at = axes.shape.inRow(i);
            int face =
                    GridFaces.below(first + i % axes.count(0) * axes.cellStride(0), axes.order[axis], axes.dimension);
            layout.traits.read(InnerFaces.forward(face), Aligned.get(weights, at) * factor, values);
            put(axis, row + at, values);
        }
    }

    private void put(int axis, int position, double[] values) {
        for (int trait = 0; trait < values.length; trait++) {
            Aligned.set(rows[axis][trait], position, values[trait]);
        }
    }
}
