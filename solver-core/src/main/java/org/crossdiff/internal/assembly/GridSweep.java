package org.crossdiff.internal.assembly;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.GridTraits;
import org.crossdiff.internal.layout.GridTransmissibility;
import org.crossdiff.internal.linear.grid.GridMatrix;
import org.crossdiff.internal.linear.grid.GridShape;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.parallel.Tiling;
import org.crossdiff.internal.parallel.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates every face of a grid, tile by tile, and hands each row of cells the flows around it. A tile repeats the
 * faces on its lower edges instead of sharing them, so threads need no locks and flows never reach main memory.
 */
final class GridSweep {
    private static final int TILE_CELLS = 1 << 15;
    private static final int LEAST_TILE_SIDE = 12;

    /** Enough for the bands to be nearly equal. */
    private static final int LAYERS_IN_BAND = 8;

    /** A line is one row, so threads share it by stretches of this many faces of each parity. */
    private static final int STRETCH = 10 * BLOCK;

    private final GridShape shape;
    private final GridTransmissibility tau;
    private final GridTraits traits;
    private final int flowRows;
    private final Workers workers;

    /** Runs of slabs that do not depend on the ranks, by which the dissipation is summed. */
    private final Tiling layers;

    /** A tile is a band of whole layers; in 3D, times a column of rows. */
    private final int bands;

    private final int columns;
    private final Walker[] walkers;
    private final Reduction dissipation;

    /** Takes a row. The flows are {@code [axis][row of the block][place in the row]}; both along axis 0 are the same. */
    @FunctionalInterface
    interface Rows {
        void accept(int j, int k, double[][][] below, double[][][] above, int worker);

        /** Follows {@link #accept}. This tile has stored all faces of its rows from {@code firstJ} and {@code firstK} on. */
        default void stored(int j, int k, int firstJ, int firstK, int worker) {}

        /** Takes so many cells of each parity of a line, from {@code first} on. Other threads take the other stretches. */
        default void acceptStretch(int first, int count, double[][][] flows, int worker) {
            if (first == 0) {
                accept(0, 0, flows, flows, worker);
            }
        }
    }

    GridSweep(GridShape shape, GridTransmissibility tau, GridTraits traits, int flowRows, Workers workers) {
        this.shape = shape;
        this.tau = tau;
        this.traits = traits;
        this.flowRows = flowRows;
        this.workers = workers;
        int rows = Math.min(TILE_CELLS / shape.count(0), shape.count(1) * shape.count(2) / 8);
        int side = Math.max(LEAST_TILE_SIDE, shape.dimension() == 2 ? rows : (int) Math.sqrt(rows));
        int slabs = shape.end(shape.slabAxis()) - shape.first(shape.slabAxis());
        layers = shape.strips().split(Math.max(2, (double) side / LAYERS_IN_BAND), 1);
        bands = Math.min(layers.count(), (slabs + side - 1) / side);
        columns = shape.dimension() == 3 ? (shape.count(1) + side - 1) / side : 1;
        walkers = new Walker[workers.count()];
        for (int worker = 0; worker < walkers.length; worker++) {
            walkers[worker] = new Walker();
        }
        dissipation = new Reduction(1, shape.dimension() == 1 ? stretches() : layers.count() * columns, shape.ranks());
    }

    /** Stores the derivatives if there is a Jacobian. Returns the dissipation, if that is wanted. */
    double run(WorkerPass[] passes, @Nullable GridMatrix jacobian, Rows rows) {
        if (shape.dimension() == 1) {
            return runLine(passes, jacobian, rows);
        }
        workers.forEach(
                bands * columns,
                (tile, worker) -> walkers[worker].walk(
                        tile / columns, tile % columns, new Stint(passes[worker], jacobian), rows, worker));
        return passes[0].wanted().dissipation() ? dissipation.sum(0) : 0;
    }

    private int stretches() {
        return (shape.faceRun(0) + STRETCH - 1) / STRETCH;
    }

    private double runLine(WorkerPass[] passes, @Nullable GridMatrix jacobian, Rows rows) {
        double[][][] flows = walkers[0].above;
        workers.forEach(stretches(), (tile, worker) -> {
            walkers[worker].faceStretch(
                    0, 0, 0, tile * STRETCH, STRETCH, true, new Stint(passes[worker], jacobian), flows[0]);
            dissipation.put(0, tile, passes[worker].faces().takeDissipation());
        });
        workers.forEach(stretches(), (tile, worker) -> rows.acceptStretch(tile * STRETCH, STRETCH, flows, worker));
        return dissipation.sum(0);
    }

    /** A pass, and where its derivatives go, if they are wanted. */
    private record Stint(WorkerPass pass, @Nullable GridMatrix jacobian) {}

    private final class Walker {

        private final double[][][] below = new double[3][][];
        private final double[][][] above = new double[3][][];

        /** The flows into the tile's next plane, by row. */
        private final double[][][] plane;

        Walker() {
            for (int axis = 0; axis < shape.dimension(); axis++) {
                above[axis] = newRow();
                below[axis] = axis == 1 ? newRow() : above[axis];
            }
            plane = new double[shape.dimension() == 3 ? (shape.count(1) + columns - 1) / columns : 0][][];
            for (int row = 0; row < plane.length; row++) {
                plane[row] = newRow();
            }
        }

        private double[][] newRow() {
            return Aligned.doubles(flowRows, shape.rowLength() + 1);
        }

        void walk(int band, int column, Stint stint, Rows rows, int worker) {
            int firstLayer = (int) ((long) band * layers.count() / bands);
            int endLayer = (int) ((band + 1L) * layers.count() / bands);
            int firstSlab = layers.first(firstLayer);
            int firstJ = column * shape.count(1) / columns;
            int endJ = (column + 1) * shape.count(1) / columns;
            for (int layer = firstLayer; layer < endLayer; layer++) {
                for (int slab = layers.first(layer); slab < layers.end(layer); slab++) {
                    if (shape.dimension() == 2) {
                        facesInPlane(slab, 0, slab == firstSlab, stint);
                        rows.accept(slab, 0, below, above, worker);
                        rows.stored(slab, 0, firstStored(1, firstSlab), 0, worker);
                        continue;
                    }
                    for (int j = firstJ; j < endJ; j++) {
                        facesInPlane(j, slab, j == firstJ, stint);
                        below[2] = plane[j - firstJ];
                        if (slab == firstSlab) {
                            lowerEdge(2, j, slab, stint);
                        }
                        faceRow(2, j, slab + 1, true, stint, above[2]);
                        rows.accept(j, slab, below, above, worker);
                        rows.stored(j, slab, firstStored(1, firstJ), firstStored(2, firstSlab), worker);
                        plane[j - firstJ] = above[2];
                        above[2] = below[2];
                    }
                }
                if (stint.pass.wanted().dissipation()) {
                    dissipation.put(
                            0, layer * columns + column, stint.pass.faces().takeDissipation());
                }
            }
        }

        private int firstStored(int axis, int edge) {
            return edge == shape.first(axis) ? edge : edge + 1;
        }

        private void facesInPlane(int j, int k, boolean firstRow, Stint stint) {
            faceRow(0, j, k, true, stint, above[0]);
            double[][] last = above[1];
            above[1] = below[1];
            below[1] = last;
            if (firstRow) {
                lowerEdge(1, j, k, stint);
            }
            faceRow(1, j + 1, k, true, stint, above[1]);
        }

        /** The tile below counts these faces, if there is one, and stores their derivatives, if it is on this rank. */
        private void lowerEdge(int axis, int j, int k, Stint stint) {
            int index = axis == 1 ? j : k;
            faceRow(
                    axis,
                    j,
                    k,
                    index == 0,
                    index == shape.first(axis) ? stint : new Stint(stint.pass, null),
                    below[axis]);
        }

        /** Evaluates the faces below row (j, k) across an axis. */
        private void faceRow(int axis, int j, int k, boolean counted, Stint stint, double[][] flow) {
            faceStretch(axis, j, k, 0, shape.rowLength(), counted, stint, flow);
        }

        void faceStretch(int axis, int j, int k, int first, int most, boolean counted, Stint stint, double[][] flow) {
            double[] weights = tau.weights(axis, j, k);
            double factor = tau.factor(axis, j, k);
            int row = shape.row(j, k);
            FaceTerms faces = stint.pass.faces();
            double[][] u = stint.pass.u();
            GridMatrix jacobian = stint.jacobian;
            for (int parity = 0; parity < (axis == 0 ? 2 : shape.runsInRow()); parity++) {
                int start = shape.inRow(parity);
                int end = Math.min(
                        start + first + most, axis == 0 ? start + shape.faceRun(parity) : shape.endOfRun(parity));
                int toLower = axis == 0 ? shape.inRow(parity - 1) - start : -shape.stride(axis);
                for (int at = start + first; at < end; at += BLOCK) {
                    int count = Math.min(BLOCK, end - at);
                    faces.from(u, row + at + toLower)
                            .to(u, row + at)
                            .across(weights, at, factor)
                            .traits(traits.rows[axis], row + at)
                            .flow(flow, at, count);
                    if (jacobian != null) {
                        faces.derivatives(jacobian.byFrom[axis], row + at, jacobian.byTo[axis], row + at);
                    }
                    if (counted && stint.pass.wanted().dissipation()) {
                        faces.addDissipation(tau.weightsOnce(axis, j, k), at);
                    }
                }
            }
        }
    }
}
