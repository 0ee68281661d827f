package org.crossdiff.internal.linear.grid;

import java.util.Arrays;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.sparse.SmallMatrix;

/**
 * Elimination from one end of a line to its middle, which leaves x_k = y_k + coupling_k x_(k+1) for the k-th cell from
 * that end. The recurrences are bound by latency, so with three species they are written out to stay in registers.
 */
final class HalfLine {
    private final GridMatrix matrix;
    private final int cells;
    private final int size;
    private final boolean anchored;

    /** A face's blocks by the cell nearer this end, and by the one further from it. */
    private final float[][] byNear;

    private final float[][] byFar;

    /** The positions of the cells and of the faces, counted from this end. */
    private final int[] cellAt;

    private final int[] faceAt;
    private final double[] extent;
    private final double[] inverse;
    private final double[] coupling;

    /** Has room for the cell beyond the middle. */
    private final double[] solution;

    private final double[] column;

    /** Goes up the line if the direction is positive, and if asked adds a share of its first cell's coupling to that cell's mass. */
    HalfLine(GridMatrix matrix, int direction, boolean anchored) {
        this.matrix = matrix;
        this.anchored = anchored;
        int all = matrix.shape.count(0);
        boolean up = direction > 0;
        cells = up ? all / 2 : all - all / 2;
        size = matrix.blockSize;
        byNear = up ? matrix.byFrom[0] : matrix.byTo[0];
        byFar = up ? matrix.byTo[0] : matrix.byFrom[0];
        cellAt = new int[cells];
        faceAt = new int[cells + 1];
        extent = new double[cells];
        Arrays.setAll(cellAt, k -> matrix.shape.inRow(up ? k : all - 1 - k));
        Arrays.setAll(faceAt, k -> matrix.shape.inRow(up ? k : all - k));
        Arrays.setAll(extent, k -> matrix.volume(up ? k : all - 1 - k, 0, 0));
        inverse = new double[Math.multiplyExact(cells, size * size)];
        coupling = new double[inverse.length];
        solution = new double[(cells + 1) * size];
        column = new double[size];
    }

    /** Factors, and does what {@link #forward} does while the factors wait for each other. */
    void factorAndForward(float[][] rhs) {
        if (size == 2 && matrix.local.length == 0 && !matrix.form.hasPressure()) {
            factorPairs(rhs);
            return;
        }
        for (int cell = 0; cell < cells; cell++) {
            factorCell(cell);
        }
        forward(rhs);
    }

    /** Computes every y. */
    void forward(float[][] rhs) {
        if (size == 2) {
            forwardPairs(rhs);
            return;
        }
        for (int cell = 0; cell < cells; cell++) {
            for (int i = 0; i < size; i++) {
                column[i] = Aligned.get(rhs[i], cellAt[cell]);
                if (cell > 0) {
                    for (int j = 0; j < size; j++) {
                        column[i] += Aligned.get(byNear[i * size + j], faceAt[cell]) * solution[(cell - 1) * size + j];
                    }
                }
            }
            for (int i = 0; i < size; i++) {
                solution[cell * size + i] = SmallMatrix.dot(inverse, (cell * size + i) * size, column, 0, size);
            }
        }
    }

    double lastCoupling(int i, int j) {
        return coupling[((cells - 1) * size + i) * size + j];
    }

    /** After {@link #forward}: writes the middle cell's x, given that of the cell beyond. */
    void lastValue(double[] beyond, double[] out) {
        for (int i = 0; i < size; i++) {
            int row = (cells - 1) * size + i;
            out[i] = solution[row] + SmallMatrix.dot(coupling, row * size, beyond, 0, size);
        }
    }

    /** Turns every y into x, and returns their maximum norm. */
    double backward(double[] beyond) {
        System.arraycopy(beyond, 0, solution, cells * size, size);
        if (size == 2) {
            return backwardPairs();
        }
        long largest = 0;
        for (int row = cells * size - 1; row >= 0; row--) {
            solution[row] += SmallMatrix.dot(coupling, row * size, solution, (row / size + 1) * size, size);
            largest = larger(largest, solution[row]);
        }
        return Double.longBitsToDouble(largest);
    }

    /** Magnitudes order as their bits do, with NaN on top. */
    private static long larger(long bits, double value) {
        return Math.max(bits, Double.doubleToRawLongBits(value) & Long.MAX_VALUE);
    }

    void copySolution(float[][] x) {
        for (int i = 0; i < size; i++) {
            float[] component = x[i];
            for (int cell = 0; cell < cells; cell++) {
                Aligned.set(component, cellAt[cell], (float) solution[cell * size + i]);
            }
        }
    }

    private double anchorMass(int row) {
        int entry = matrix.form.isPressure(row) ? row * size + row : 0;
        return anchored
                ? matrix.storage().anchor(matrix.form, row) * Math.abs(Aligned.get(byNear[entry], faceAt[1]))
                : 0;
    }

    private void factorCell(int cell) {
        int behind = faceAt[cell];
        int ahead = faceAt[cell + 1];
        int block = cell * size * size;
        for (int i = 0; i < size; i++) {
            double mass = matrix.storage().of(matrix.form, i) * extent[cell] + (cell == 0 ? anchorMass(i) : 0);
            for (int j = 0; j < size; j++) {
                int entry = i * size + j;
                double value =
                        (i == j ? mass : 0) + Aligned.get(byFar[entry], behind) + Aligned.get(byNear[entry], ahead);
                value += matrix.local.length > 0 ? Aligned.get(matrix.local[entry], cellAt[cell]) : 0;
                if (cell > 0) {
                    for (int l = 0; l < size; l++) {
                        value -= Aligned.get(byNear[i * size + l], behind)
                                * coupling[block - size * size + l * size + j];
                    }
                }
                inverse[block + entry] = value;
            }
        }
        SmallMatrix.invert(inverse, block, size);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                double value = 0;
                for (int l = 0; l < size; l++) {
                    value += inverse[block + i * size + l] * Aligned.get(byFar[l * size + j], ahead);
                }
                coupling[block + i * size + j] = value;
            }
        }
    }

    private void factorPairs(float[][] rhs) {
        // What the cells behind leave on the diagonal.
        double left00 = Aligned.get(byFar[0], faceAt[0]) + anchorMass(0);
        double left01 = Aligned.get(byFar[1], faceAt[0]);
        double left10 = Aligned.get(byFar[2], faceAt[0]);
        double left11 = Aligned.get(byFar[3], faceAt[0]) + anchorMass(0);
        // And on the right side.
        double carried0 = 0;
        double carried1 = 0;
        double massFactor = matrix.storage().species();
        for (int cell = 0; cell < cells; cell++) {
            int ahead = faceAt[cell + 1];
            double mass = massFactor * extent[cell];
            double p00 = Aligned.get(byNear[0], ahead);
            double p01 = Aligned.get(byNear[1], ahead);
            double p10 = Aligned.get(byNear[2], ahead);
            double p11 = Aligned.get(byNear[3], ahead);
            double q00 = Aligned.get(byFar[0], ahead);
            double q01 = Aligned.get(byFar[1], ahead);
            double q10 = Aligned.get(byFar[2], ahead);
            double q11 = Aligned.get(byFar[3], ahead);
            double d00 = left00 + (p00 + mass);
            double d01 = left01 + p01;
            double d10 = left10 + p10;
            double d11 = left11 + (p11 + mass);
            double scale = 1 / (d00 * d11 - d01 * d10);
            double u00 = d11 * q00 - d01 * q10;
            double u01 = d11 * q01 - d01 * q11;
            double u10 = d00 * q10 - d10 * q00;
            double u11 = d00 * q11 - d10 * q01;
            left00 = Math.fma(-scale, p00 * u00 + p01 * u10, q00);
            left01 = Math.fma(-scale, p00 * u01 + p01 * u11, q01);
            left10 = Math.fma(-scale, p10 * u00 + p11 * u10, q10);
            left11 = Math.fma(-scale, p10 * u01 + p11 * u11, q11);
            store(inverse, cell, scale * d11, -scale * d01, -scale * d10, scale * d00);
            store(coupling, cell, scale * u00, scale * u01, scale * u10, scale * u11);
            double r0 = carried0 + Aligned.get(rhs[0], cellAt[cell]);
            double r1 = carried1 + Aligned.get(rhs[1], cellAt[cell]);
            double y0 = scale * (d11 * r0 - d01 * r1);
            double y1 = scale * (d00 * r1 - d10 * r0);
            solution[2 * cell] = y0;
            solution[2 * cell + 1] = y1;
            carried0 = p00 * y0 + p01 * y1;
            carried1 = p10 * y0 + p11 * y1;
        }
    }

    private static void store(double[] blocks, int cell, double a, double b, double c, double d) {
        blocks[4 * cell] = a;
        blocks[4 * cell + 1] = b;
        blocks[4 * cell + 2] = c;
        blocks[4 * cell + 3] = d;
    }

    private void forwardPairs(float[][] rhs) {
        double y0 = 0;
        double y1 = 0;
        for (int cell = 0; cell < cells; cell++) {
            int at = cellAt[cell];
            int behind = faceAt[cell];
            double r0 = Math.fma(
                    Aligned.get(byNear[1], behind),
                    y1,
                    Math.fma(Aligned.get(byNear[0], behind), y0, Aligned.get(rhs[0], at)));
            double r1 = Math.fma(
                    Aligned.get(byNear[3], behind),
                    y1,
                    Math.fma(Aligned.get(byNear[2], behind), y0, Aligned.get(rhs[1], at)));
            y0 = inverse[4 * cell] * r0 + inverse[4 * cell + 1] * r1;
            y1 = inverse[4 * cell + 2] * r0 + inverse[4 * cell + 3] * r1;
            solution[2 * cell] = y0;
            solution[2 * cell + 1] = y1;
        }
    }

    private double backwardPairs() {
        long largest = 0;
        double x0 = solution[2 * cells];
        double x1 = solution[2 * cells + 1];
        for (int cell = cells - 1; cell >= 0; cell--) {
            double next0 = Math.fma(coupling[4 * cell + 1], x1, Math.fma(coupling[4 * cell], x0, solution[2 * cell]));
            x1 = Math.fma(coupling[4 * cell + 3], x1, Math.fma(coupling[4 * cell + 2], x0, solution[2 * cell + 1]));
            x0 = next0;
            solution[2 * cell] = x0;
            solution[2 * cell + 1] = x1;
            largest = larger(larger(largest, x0), x1);
        }
        return Double.longBitsToDouble(largest);
    }
}
