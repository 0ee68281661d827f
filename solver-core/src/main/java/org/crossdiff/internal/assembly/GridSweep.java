package org.crossdiff.internal.assembly;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.GridTransmissibility;
import org.crossdiff.internal.linear.grid.GridMatrix;
import org.crossdiff.internal.linear.grid.GridShape;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.parallel.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates every face of a grid, tile by tile, and hands each row of cells the flows around it. A tile repeats the
 * faces on its lower edges instead of sharing them, so threads need no locks and flows never reach main memory.
 */
final class GridSweep {
    private static final int TILE_CELLS = 1 << 15;
    private static final int LEAST_TILE_SIDE = 12;

    /** A line is one row, so threads share it by stretches of this many faces of each parity. */
    private static final int STRETCH = 10 * BLOCK;

    private final GridShape shape;
    private final GridTransmissibility tau;
    private final int blockSize;
    private final Workers workers;
    private final int[] tileSide = {0, 1, 1};
    private final int[] tileCount = {0, 1, 1};
    private final Walker[] walkers;
    private final Reduction dissipation;

    /** Takes a row. The flows are {@code [axis][row of the block][place in the row]}; both along axis 0 are the same. */
    @FunctionalInterface
    interface Rows {
        void accept(int j, int k, double[][][] below, double[][][] above, int worker);
    }

    GridSweep(GridShape shape, GridTransmissibility tau, int blockSize, Workers workers) {
        this.shape = shape;
        this.tau = tau;
        this.blockSize = blockSize;
        this.workers = workers;
        int rows = Math.min(TILE_CELLS / shape.count(0), shape.count(1) * shape.count(2) / 8);
        for (int axis = 1; axis < shape.dimension(); axis++) {
            int side = Math.max(LEAST_TILE_SIDE, shape.dimension() == 2 ? rows : (int) Math.sqrt(rows));
            tileCount[axis] = (shape.count(axis) + side - 1) / side;
            tileSide[axis] = (shape.count(axis) + tileCount[axis] - 1) / tileCount[axis];
        }
        walkers = new Walker[workers.count()];
        for (int worker = 0; worker < walkers.length; worker++) {
            walkers[worker] = new Walker();
        }
        tileCount[0] = shape.dimension() == 1 ? (shape.faceRun(0) + STRETCH - 1) / STRETCH : 1;
        dissipation = new Reduction(1, tileCount[0] * tileCount[1] * tileCount[2]);
    }

    /** Stores the derivatives if there is a Jacobian. Returns the dissipation, if that is wanted. */
    double run(WorkerPass[] passes, @Nullable GridMatrix jacobian, Rows rows) {
        if (shape.dimension() == 1) {
            return runLine(passes, jacobian, rows);
        }
        workers.forEach(tileCount[1] * tileCount[2], (tile, worker) -> {
            walkers[worker].walk(
                    tile % tileCount[1] * tileSide[1],
                    tile / tileCount[1] * tileSide[2],
                    new Stint(passes[worker], jacobian),
                    rows,
                    worker);
            dissipation.put(0, tile, passes[worker].faces().takeDissipation());
        });
        return dissipation.sum(0);
    }

    private double runLine(WorkerPass[] passes, @Nullable GridMatrix jacobian, Rows rows) {
        double[][][] flows = walkers[0].above;
        workers.forEach(tileCount[0], (tile, worker) -> {
            walkers[worker].faceStretch(
                    0, 0, 0, tile * STRETCH, STRETCH, true, new Stint(passes[worker], jacobian), flows[0]);
            dissipation.put(0, tile, passes[worker].faces().takeDissipation());
        });
        rows.accept(0, 0, flows, flows, 0);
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
            plane = new double[shape.dimension() == 3 ? tileSide[1] : 0][][];
            for (int row = 0; row < plane.length; row++) {
                plane[row] = newRow();
            }
        }

        private double[][] newRow() {
            return Aligned.doubles(blockSize, shape.rowLength() + 1);
        }

        void walk(int firstJ, int firstK, Stint stint, Rows rows, int worker) {
            for (int k = firstK; k < Math.min(firstK + tileSide[2], shape.count(2)); k++) {
                for (int j = firstJ; j < Math.min(firstJ + tileSide[1], shape.count(1)); j++) {
                    faceRow(0, j, k, true, stint, above[0]);
                    if (shape.dimension() > 1) {
                        double[][] last = above[1];
                        above[1] = below[1];
                        below[1] = last;
                        if (j == firstJ) {
                            faceRow(1, j, k, j == 0, stint, below[1]);
                        }
                        faceRow(1, j + 1, k, true, stint, above[1]);
                    }
                    if (shape.dimension() > 2) {
                        below[2] = plane[j - firstJ];
                        if (k == firstK) {
                            faceRow(2, j, k, k == 0, stint, below[2]);
                        }
                        faceRow(2, j, k + 1, true, stint, above[2]);
                    }
                    rows.accept(j, k, below, above, worker);
                    if (shape.dimension() > 2) {
                        plane[j - firstJ] = above[2];
                        above[2] = below[2];
                    }
                }
            }
        }

        /** Evaluates the faces below row (j, k) across an axis. Only their owner stores and counts them. */
        private void faceRow(int axis, int j, int k, boolean owned, Stint stint, double[][] flow) {
            faceStretch(axis, j, k, 0, shape.rowLength(), owned, stint, flow);
        }

        void faceStretch(int axis, int j, int k, int first, int most, boolean owned, Stint stint, double[][] flow) {
            double[] weights = tau.weights(axis, j, k);
            double factor = tau.factor(axis, j, k);
            int row = shape.row(j, k);
            FaceTerms faces = stint.pass.faces();
            double[][] u = stint.pass.u();
            GridMatrix jacobian = stint.jacobian;
            for (int parity = 0; parity < 2; parity++) {
                int start = shape.inRow(parity);
                int end = start + Math.min(first + most, axis == 0 ? shape.faceRun(parity) : shape.run(parity));
                int toLower = axis == 0 ? shape.inRow(parity - 1) - start : -shape.stride(axis);
                for (int at = start + first; at < end; at += BLOCK) {
                    int count = Math.min(BLOCK, end - at);
                    faces.from(u, row + at + toLower)
                            .to(u, row + at)
                            .across(weights, at, factor)
                            .flow(flow, at, count);
                    if (owned && jacobian != null) {
                        faces.derivatives(jacobian.byFrom[axis], row + at, jacobian.byTo[axis], row + at);
                    }
                    if (owned && stint.pass.wanted().dissipation()) {
                        faces.addDissipation(tau.weightsOnce(axis, j, k), at);
                    }
                }
            }
        }
    }
}
