package org.crossdiff.internal.sparse;

import java.lang.invoke.MethodHandles;
import java.util.Arrays;

/** Runs only as one of the {@link LoopCopies}, so it can have neither nested classes nor lambdas. */
final class SizedLoops implements BlockLoops {
    private static final int N = LoopCopies.sizeOf(MethodHandles.lookup());
    private static final int AREA = N * N;

    @Override
    public void multiply(BlockMatrix a, double[] x, double[] y, int first, int end) {
        int[] rowStart = a.pattern.rowStart;
        for (int cell = first; cell < end; cell++) {
            for (int i = 0; i < N; i++) {
                y[cell * N + i] = 0;
            }
            subtract(a, rowStart[cell], rowStart[cell + 1], x, y, y, cell * N);
            for (int i = 0; i < N; i++) {
                y[cell * N + i] = -y[cell * N + i];
            }
        }
    }

    @Override
    public void residual(BlockMatrix a, double[] b, double[] x, double[] into, int first, int end) {
        int[] rowStart = a.pattern.rowStart;
        for (int cell = first; cell < end; cell++) {
            subtract(a, rowStart[cell], rowStart[cell + 1], x, b, into, cell * N);
        }
    }

    @Override
    public void smooth(BlockMatrix a, BlockMatrix factors, double[] b, double[] x, double[] step, int first, int end) {
        int[] rowStart = a.pattern.rowStart;
        Pattern filled = factors.pattern;
        for (int cell = first; cell < end; cell++) {
            subtract(a, rowStart[cell], rowStart[cell + 1], x, b, step, cell * N);
            subtract(factors, filled.rowStart[cell], filled.diagonal[cell], step, step, step, cell * N);
        }
        double[] rest = new double[N];
        for (int cell = end - 1; cell >= first; cell--) {
            for (int i = 0; i < N; i++) {
                rest[i] = step[cell * N + i];
            }
            for (int i = 0; i < N; i++) {
                step[cell * N + i] = dot(factors.values, filled.diagonal[cell] * AREA + i * N, rest, 0);
            }
            subtract(factors, filled.diagonal[cell] + 1, filled.rowStart[cell + 1], step, step, step, cell * N);
            for (int i = 0; i < N; i++) {
                x[cell * N + i] += step[cell * N + i];
            }
        }
    }

    /** Subtracts some blocks' products with x from a cell's entries. Two rows at a time share the loads of x. */
    private static void subtract(
            BlockMatrix a, int firstSlot, int endSlot, double[] x, double[] from, double[] to, int at) {
        double[] values = a.values;
        int[] column = a.pattern.column;
        for (int i = 0; i < N; i += 2) {
            int next = i + 1 < N ? i + 1 : i;
            double upper = from[at + i];
            double lower = from[at + next];
            // With != the JIT does not prepare to unroll these few turns.
            for (int slot = firstSlot; slot != endSlot; slot++) {
                upper -= dot(values, slot * AREA + i * N, x, column[slot] * N);
                lower -= dot(values, slot * AREA + next * N, x, column[slot] * N);
            }
            to[at + i] = upper;
            to[at + next] = lower;
        }
    }

    private static double dot(double[] a, int at, double[] x, int xAt) {
        double sum = a[at] * x[xAt];
        for (int k = 1; k < N; k++) {
            sum += a[at + k] * x[xAt + k];
        }
        return sum;
    }

    @Override
    public void factor(BlockMatrix a, int[] place, BlockMatrix factors, int first, int end) {
        double[] values = factors.values;
        Pattern pattern = factors.pattern;
        Arrays.fill(values, factors.rowOffset(first), factors.rowOffset(end), 0);
        double[] product = new double[AREA];
        int[] exchanged = new int[N];
        for (int cell = first; cell < end; cell++) {
            for (int slot = a.pattern.rowStart[cell]; slot != a.pattern.rowStart[cell + 1]; slot++) {
                if (place[slot] >= 0) {
                    copy(a.values, slot * AREA, values, place[slot] * AREA);
                }
            }
            int pivot = pattern.diagonal[cell];
            for (int slot = pattern.rowStart[cell]; slot != pivot; slot++) {
                eliminate(factors, slot, pattern.rowStart[cell + 1] - 1);
                multiply(values, slot * AREA, pattern.diagonal[pattern.column[slot]] * AREA, product);
                copy(product, 0, values, slot * AREA);
            }
            SmallMatrix.invertPivoting(N, values, pivot * AREA, exchanged);
            for (int slot = pivot + 1; slot != pattern.rowStart[cell + 1]; slot++) {
                multiply(values, pivot * AREA, slot * AREA, product);
                copy(product, 0, values, slot * AREA);
            }
        }
    }

    /** Subtracts a slot's block times the earlier row that it points to from the rest of its own row, up to a last slot. */
    private static void eliminate(BlockMatrix factors, int slot, int last) {
        double[] values = factors.values;
        Pattern pattern = factors.pattern;
        int earlier = pattern.column[slot];
        int target = slot;
        for (int upper = pattern.diagonal[earlier] + 1; upper != pattern.rowStart[earlier + 1]; upper++) {
            while (target < last && pattern.column[target] < pattern.column[upper]) {
                target++;
            }
            if (pattern.column[target] == pattern.column[upper]) {
                for (int entry = 0; entry < AREA; entry++) {
                    values[target * AREA + entry] -=
                            rowByColumn(values, slot * AREA + entry / N * N, upper * AREA + entry % N);
                }
            }
        }
    }

    private static void multiply(double[] values, int left, int right, double[] product) {
        for (int entry = 0; entry < AREA; entry++) {
            product[entry] = rowByColumn(values, left + entry / N * N, right + entry % N);
        }
    }

    private static double rowByColumn(double[] values, int row, int column) {
        double sum = values[row] * values[column];
        for (int k = 1; k < N; k++) {
            sum += values[row + k] * values[column + k * N];
        }
        return sum;
    }

    private static void copy(double[] from, int fromAt, double[] to, int toAt) {
        for (int entry = 0; entry < AREA; entry++) {
            to[toAt + entry] = from[fromAt + entry];
        }
    }

    @Override
    public void addShares(double[] fine, int block, double[] shares, int cell, double[] coarse, int target) {
        for (int entry = 0; entry < AREA; entry++) {
            coarse[target * AREA + entry] += shares[cell * N + entry / N] * fine[block * AREA + entry];
        }
    }

    @Override
    public void reduce(BlockMatrix full, Closure closure, BlockMatrix reduced, int first, int end) {
        Pattern pattern = full.pattern;
        for (int cell = first; cell < end; cell++) {
            for (int block = pattern.rowStart[cell]; block != pattern.rowStart[cell + 1]; block++) {
                int other = pattern.column[block];
                for (int i = 0; i < N; i++) {
                    int row = (block * (N + 1) + closure.quantity(cell, i)) * (N + 1);
                    double byLeftOut = full.values[row + closure.leftOut(other)];
                    for (int k = 0; k < N; k++) {
                        reduced.values[block * AREA + i * N + k] =
                                full.values[row + closure.quantity(other, k)] - byLeftOut * closure.ratio(other, k);
                    }
                }
            }
        }
    }
}
