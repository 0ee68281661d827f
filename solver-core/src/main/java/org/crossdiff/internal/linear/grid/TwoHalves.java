package org.crossdiff.internal.linear.grid;

import java.util.Arrays;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.sparse.SmallMatrix;

/** Elimination in double precision from both ends of a line to its middle, so that two threads can share it. */
final class TwoHalves {
    /** On fewer cells, handing a half to another thread costs more than it saves. */
    private static final int LEAST_SHARED_CELLS = 2048;

    private final Workers workers;
    private final int size;
    private final HalfLine[] halves;

    /** The inverse of I - U V, where the middle cells obey a = y + U b and b = z + V a. */
    private final double[] junction;

    /** By half, the solution in the other half's middle cell. */
    private final double[][] beyond;

    private final double[] largest = new double[2];
    private boolean factored;

    /** A line is {@code closed} if neither end has a fixed value. */
    TwoHalves(GridMatrix matrix, boolean closed, Workers workers) {
        this.workers = matrix.shape.count(0) < LEAST_SHARED_CELLS ? new Workers(1) : workers;
        size = matrix.blockSize;
        double[] extent = matrix.axes[0].extent;
        double[] width = matrix.axes[0].width;
        int last = extent.length - 1;
        // The anchor is a share of its cell's coupling, which is the cross-section over the width.
        boolean lowIsStronger = extent[0] / (width[0] * width[0]) > 2 * extent[last] / (width[last] * width[last]);
        halves = new HalfLine[] {
            new HalfLine(matrix, 1, closed && lowIsStronger), new HalfLine(matrix, -1, closed && !lowIsStronger)
        };
        junction = new double[size * size];
        beyond = new double[2][size];
    }

    void forgetFactors() {
        factored = false;
    }

    private void factorAndForward(float[][] rhs) {
        workers.forEach(2, (half, worker) -> halves[half].factorAndForward(rhs));
        factored = true;
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                junction[i * size + j] = i == j ? 1 : 0;
                for (int l = 0; l < size; l++) {
                    junction[i * size + j] -= halves[0].lastCoupling(i, l) * halves[1].lastCoupling(l, j);
                }
            }
        }
        SmallMatrix.invert(junction, 0, size);
    }

    void copySolution(float[][] x) {
        workers.forEach(2, (half, worker) -> halves[half].copySolution(x));
    }

    /** Returns the solution's maximum norm. */
    double solve(float[][] rhs) {
        if (factored) {
            workers.forEach(2, (half, worker) -> halves[half].forward(rhs));
        } else {
            factorAndForward(rhs);
        }
        Arrays.fill(beyond[1], 0);
        halves[1].lastValue(beyond[1], beyond[0]);
        double[] right = new double[size];
        halves[0].lastValue(beyond[0], right);
        Arrays.setAll(beyond[1], i -> SmallMatrix.dot(junction, i * size, right, 0, size));
        halves[1].lastValue(beyond[1], beyond[0]);
        workers.forEach(2, (half, worker) -> largest[half] = halves[half].backward(beyond[half]));
        return Math.max(largest[0], largest[1]);
    }
}
