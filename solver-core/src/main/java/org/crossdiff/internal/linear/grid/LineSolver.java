package org.crossdiff.internal.linear.grid;

import org.crossdiff.internal.kernel.Aligned;
import org.crossdiff.internal.kernel.FloatOps;
import org.crossdiff.internal.linear.BlockSystem;
import org.crossdiff.internal.linear.CorrectionSolver;
import org.crossdiff.internal.sparse.SmallMatrix;

/** Block-tridiagonal elimination, in double precision, for a 1D grid that is not periodic. */
public final class LineSolver implements CorrectionSolver {
    private final FloatOps ops;
    private final GridMatrix matrix;
    private final GridShape shape;
    private final int cells;
    private final int size;

    /** By cell: the inverse of the pivot block, and that inverse times the coupling to the next cell. */
    private final double[] inverse;

    private final double[] upper;
    private final double[] solution;
    private final double[] column;
    private final double smallestExtent;
    private boolean solved;

    public LineSolver(GridMatrix matrix, FloatOps ops) {
        this.ops = ops;
        this.matrix = matrix;
        shape = matrix.shape;
        cells = shape.count(0);
        size = matrix.blockSize;
        inverse = new double[Math.multiplyExact(cells, size * size)];
        upper = new double[inverse.length];
        solution = new double[cells * size];
        column = new double[size];
        double smallest = Double.POSITIVE_INFINITY;
        for (double extent : matrix.axes[0].extent) {
            smallest = Math.min(smallest, extent);
        }
        smallestExtent = smallest;
    }

    @Override
    public void prepare(double reach) {
        if (size == 2 && matrix.local.length == 0) {
            factorPairs();
            return;
        }
        for (int cell = 0; cell < cells; cell++) {
            factorCell(cell);
        }
    }

    @Override
    public double estimate(float[][] rhs, double enough) {
        double bound = 0;
        for (float[] component : rhs) {
            bound += ops.largest(component, 0, shape.rowLength()) / (matrix.massFactor() * smallestExtent);
        }
        solved = !(bound <= enough);
        return solved ? substitute(rhs) : bound;
    }

    @Override
    public Result solve(float[][] rhs, float[][] x, double target) {
        if (!solved) {
            substitute(rhs);
        }
        for (int i = 0; i < size; i++) {
            for (int cell = 0; cell < cells; cell++) {
                Aligned.set(x[i], shape.inRow(cell), (float) solution[cell * size + i]);
            }
        }
        return new Result(true, 1, 0);
    }

    private double mass(int cell) {
        return matrix.massFactor() * matrix.axes[0].extent[cell] + (cell == cells - 1 ? BlockSystem.ANCHOR : 0);
    }

    private void factorCell(int cell) {
        float[][] byFrom = matrix.byFrom[0];
        float[][] byTo = matrix.byTo[0];
        int at = shape.inRow(cell);
        int above = shape.inRow(cell + 1);
        int block = cell * size * size;
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                int entry = i * size + j;
                double value =
                        (i == j ? mass(cell) : 0) + Aligned.get(byTo[entry], at) + Aligned.get(byFrom[entry], above);
                value += matrix.local.length > 0 ? Aligned.get(matrix.local[entry], at) : 0;
                for (int l = 0; cell > 0 && l < size; l++) {
                    value -= Aligned.get(byFrom[i * size + l], at) * upper[block - size * size + l * size + j];
                }
                inverse[block + entry] = value;
            }
        }
        SmallMatrix.invert(inverse, block, size);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                double value = 0;
                for (int l = 0; l < size; l++) {
                    value += inverse[block + i * size + l] * Aligned.get(byTo[l * size + j], above);
                }
                upper[block + i * size + j] = value;
            }
        }
    }

    /** The recurrence is bound by latency, so three species keep it in registers. */
    private void factorPairs() {
        float[][] byFrom = matrix.byFrom[0];
        float[][] byTo = matrix.byTo[0];
        // What the cells below leave on the diagonal.
        double left00 = Aligned.get(byTo[0], 0);
        double left01 = Aligned.get(byTo[1], 0);
        double left10 = Aligned.get(byTo[2], 0);
        double left11 = Aligned.get(byTo[3], 0);
        for (int cell = 0; cell < cells; cell++) {
            int above = shape.inRow(cell + 1);
            double p00 = Aligned.get(byFrom[0], above);
            double p01 = Aligned.get(byFrom[1], above);
            double p10 = Aligned.get(byFrom[2], above);
            double p11 = Aligned.get(byFrom[3], above);
            double q00 = Aligned.get(byTo[0], above);
            double q01 = Aligned.get(byTo[1], above);
            double q10 = Aligned.get(byTo[2], above);
            double q11 = Aligned.get(byTo[3], above);
            double d00 = left00 + (p00 + mass(cell));
            double d01 = left01 + p01;
            double d10 = left10 + p10;
            double d11 = left11 + (p11 + mass(cell));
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
            store(upper, cell, scale * u00, scale * u01, scale * u10, scale * u11);
        }
    }

    private static void store(double[] blocks, int cell, double a, double b, double c, double d) {
        blocks[4 * cell] = a;
        blocks[4 * cell + 1] = b;
        blocks[4 * cell + 2] = c;
        blocks[4 * cell + 3] = d;
    }

    /** Returns the solution's maximum norm. */
    private double substitute(float[][] rhs) {
        if (size == 2) {
            substitutePairs(rhs);
        } else {
            substituteBlocks(rhs);
        }
        // Magnitudes order as their bits do, with NaN on top.
        long largest = 0;
        for (double value : solution) {
            largest = Math.max(largest, Double.doubleToRawLongBits(value) & Long.MAX_VALUE);
        }
        return Double.longBitsToDouble(largest);
    }

    private void substituteBlocks(float[][] rhs) {
        for (int cell = 0; cell < cells; cell++) {
            int at = shape.inRow(cell);
            for (int i = 0; i < size; i++) {
                column[i] = Aligned.get(rhs[i], at);
                for (int j = 0; cell > 0 && j < size; j++) {
                    column[i] += Aligned.get(matrix.byFrom[0][i * size + j], at) * solution[(cell - 1) * size + j];
                }
            }
            for (int i = 0; i < size; i++) {
                solution[cell * size + i] = SmallMatrix.dot(inverse, (cell * size + i) * size, column, 0, size);
            }
        }
        for (int row = (cells - 1) * size - 1; row >= 0; row--) {
            solution[row] += SmallMatrix.dot(upper, row * size, solution, (row / size + 1) * size, size);
        }
    }

    private void substitutePairs(float[][] rhs) {
        float[][] byFrom = matrix.byFrom[0];
        double x0 = 0;
        double x1 = 0;
        for (int cell = 0; cell < cells; cell++) {
            int at = shape.inRow(cell);
            double r0 = Math.fma(
                    Aligned.get(byFrom[1], at), x1, Math.fma(Aligned.get(byFrom[0], at), x0, Aligned.get(rhs[0], at)));
            double r1 = Math.fma(
                    Aligned.get(byFrom[3], at), x1, Math.fma(Aligned.get(byFrom[2], at), x0, Aligned.get(rhs[1], at)));
            x0 = inverse[4 * cell] * r0 + inverse[4 * cell + 1] * r1;
            x1 = inverse[4 * cell + 2] * r0 + inverse[4 * cell + 3] * r1;
            solution[2 * cell] = x0;
            solution[2 * cell + 1] = x1;
        }
        for (int cell = cells - 2; cell >= 0; cell--) {
            double next0 = Math.fma(upper[4 * cell + 1], x1, Math.fma(upper[4 * cell], x0, solution[2 * cell]));
            x1 = Math.fma(upper[4 * cell + 3], x1, Math.fma(upper[4 * cell + 2], x0, solution[2 * cell + 1]));
            x0 = next0;
            solution[2 * cell] = x0;
            solution[2 * cell + 1] = x1;
        }
    }
}
