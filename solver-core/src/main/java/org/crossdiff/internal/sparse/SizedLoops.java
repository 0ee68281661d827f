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
            subtract(a.values, a.pattern.column, rowStart[cell], rowStart[cell + 1], x, y, y, cell * N);
            for (int i = 0; i < N; i++) {
                y[cell * N + i] = -y[cell * N + i];
            }
        }
    }

    @Override
    public void residual(BlockMatrix a, double[] b, double[] x, double[] into, int first, int end) {
        int[] rowStart = a.pattern.rowStart;
        for (int cell = first; cell < end; cell++) {
            subtract(a.values, a.pattern.column, rowStart[cell], rowStart[cell + 1], x, b, into, cell * N);
        }
    }

    @Override
    public void smooth(BlockMatrix a, Factors factors, double[] b, double[] x, double[] step, int first, int end) {
        descend(a, factors, b, x, step, first, end);
        ascend(factors, x, step, first, end);
    }

    private static void descend(
            BlockMatrix a, Factors factors, double[] b, double[] x, double[] step, int first, int end) {
        int[] rowStart = a.pattern.rowStart;
        double[] rest = new double[N];
        for (int cell = first; cell < end; cell++) {
            int pivot = factors.start[cell + 1] - 1;
            subtract(a.values, a.pattern.column, rowStart[cell], rowStart[cell + 1], x, b, step, cell * N);
            subtract(factors.values, factors.column, factors.start[cell], pivot, step, step, step, cell * N);
            for (int i = 0; i < N; i++) {
                rest[i] = step[cell * N + i];
            }
            for (int i = 0; i < N; i++) {
                step[cell * N + i] = dot(factors.values, pivot * AREA + i * N, rest, 0);
            }
        }
    }

    private static void ascend(Factors factors, double[] x, double[] step, int first, int end) {
        for (int cell = end - 1; cell >= first; cell--) {
            int row = factors.upperRow(cell);
            subtract(
                    factors.values,
                    factors.column,
                    factors.start[row],
                    factors.start[row + 1],
                    step,
                    step,
                    step,
                    cell * N);
            for (int i = 0; i < N; i++) {
                x[cell * N + i] += step[cell * N + i];
            }
        }
    }

    /** Subtracts some blocks' products with x from a cell's entries. Two rows at a time share the loads of x. */
    private static void subtract(
            double[] values, int[] column, int firstSlot, int endSlot, double[] x, double[] from, double[] to, int at) {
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
            sum = Math.fma(a[at + k], x[xAt + k], sum);
        }
        return sum;
    }

    @Override
    public void factor(BlockMatrix a, Factors factors, int first, int end) {
        int[] blockOf = new int[end - first];
        Arrays.fill(blockOf, -1);
        double[] product = new double[AREA];
        int[] exchanged = new int[N];
        for (int cell = first; cell < end; cell++) {
            int pivot = factors.start[cell + 1] - 1;
            begin(a.values, factors, cell, blockOf, first);
            begin(a.values, factors, factors.upperRow(cell), blockOf, first);
            eliminate(factors, cell, blockOf, first);
            SmallMatrix.invertPivoting(N, factors.values, pivot * AREA, exchanged);
            divide(factors, factors.upperRow(cell), pivot, product);
        }
    }

    /** Copies a row of the factors from the matrix, and notes the block of each column. */
    private static void begin(double[] source, Factors factors, int row, int[] blockOf, int first) {
        double[] values = factors.values;
        for (int block = factors.start[row], end = factors.start[row + 1]; block != end; block++) {
            blockOf[factors.column[block] - first] = block;
            int origin = factors.origin[block];
            if (origin < 0) {
                for (int entry = 0; entry < AREA; entry++) {
                    values[block * AREA + entry] = 0;
                }
            } else {
                for (int entry = 0; entry < AREA; entry++) {
                    values[block * AREA + entry] = source[origin * AREA + entry];
                }
            }
        }
    }

    /** Subtracts from a cell's rows each of its blocks of L times the row of U that it points to. */
    private static void eliminate(Factors factors, int cell, int[] blockOf, int first) {
        int[] start = factors.start;
        // The blocks of earlier cells lie before the first of these, or from the second on.
        int own = start[cell];
        int ownEnd = start[factors.upperRow(cell) + 1];
        for (int lower = own, pivot = start[cell + 1] - 1; lower != pivot; lower++) {
            int row = factors.upperRow(factors.column[lower]);
            for (int upper = start[row], end = start[row + 1]; upper != end; upper++) {
                int target = blockOf[factors.column[upper] - first];
                if (target >= own && target < ownEnd) {
                    subtractProduct(factors.values, lower * AREA, upper * AREA, factors.values, target * AREA);
                }
            }
        }
    }

    private static void divide(Factors factors, int row, int pivot, double[] product) {
        double[] values = factors.values;
        for (int block = factors.start[row], end = factors.start[row + 1]; block != end; block++) {
            for (int entry = 0; entry < AREA; entry++) {
                product[entry] = 0;
            }
            subtractProduct(values, pivot * AREA, block * AREA, product, 0);
            for (int entry = 0; entry < AREA; entry++) {
                values[block * AREA + entry] = -product[entry];
            }
        }
    }

    /** Takes two rows by two columns at a time. The last row and column of an odd size stand for both of their pair. */
    private static void subtractProduct(double[] values, int left, int right, double[] into, int at) {
        for (int i = 0; i < N; i += 2) {
            int top = i * N;
            int bottom = i + 1 < N ? top + N : top;
            for (int j = 0; j < N; j += 2) {
                int next = j + 1 < N ? j + 1 : j;
                double topLeft = into[at + top + j];
                double topRight = into[at + top + next];
                double bottomLeft = into[at + bottom + j];
                double bottomRight = into[at + bottom + next];
                for (int k = 0; k < N; k++) {
                    double above = -values[left + top + k];
                    double below = -values[left + bottom + k];
                    topLeft = Math.fma(above, values[right + k * N + j], topLeft);
                    topRight = Math.fma(above, values[right + k * N + next], topRight);
                    bottomLeft = Math.fma(below, values[right + k * N + j], bottomLeft);
                    bottomRight = Math.fma(below, values[right + k * N + next], bottomRight);
                }
                into[at + top + j] = topLeft;
                into[at + top + next] = topRight;
                into[at + bottom + j] = bottomLeft;
                into[at + bottom + next] = bottomRight;
            }
        }
    }

    @Override
    public void reduce(ScaledSystem full, Closure closure, ScaledSystem reduced, int first, int end) {
        for (int cell = first; cell < end; cell++) {
            int skipped = closure.leftOut(cell);
            for (int i = 0; i < N; i++) {
                int row = cell * (N + 1) + (i == skipped ? N : i);
                reduced.rightSide()[cell * N + i] = full.rightSide()[row];
                reduced.exponent()[cell * N + i] = full.exponent()[row];
                reduced.weight()[cell * N + i] = full.weight()[row];
            }
            reduceBlocks(full.matrix(), closure, reduced.matrix().values, cell);
        }
    }

    private static void reduceBlocks(BlockMatrix full, Closure closure, double[] reduced, int cell) {
        Pattern pattern = full.pattern;
        double[] values = full.values;
        int skipped = closure.leftOut(cell);
        for (int block = pattern.rowStart[cell], last = pattern.rowStart[cell + 1]; block != last; block++) {
            int other = pattern.column[block];
            int leftOut = closure.leftOut(other);
            for (int i = 0; i < N; i++) {
                int row = ((block - full.firstBlock) * (N + 1) + (i == skipped ? N : i)) * (N + 1);
                double byLeftOut = values[row + leftOut];
                for (int k = 0; k < N; k++) {
                    reduced[block * AREA + i * N + k] =
                            values[row + (k == leftOut ? N : k)] - byLeftOut * closure.ratios[other * N + k];
                }
            }
        }
    }

    @Override
    public void measure(ScaledTransfer transfer, int first, int end) {
        Groups groups = transfer.groups;
        double[] amounts = transfer.coarseClosure.amounts;
        int[] exponent = transfer.coarseExponent;
        Arrays.fill(amounts, first * (N + 1), end * (N + 1), 0);
        Arrays.fill(exponent, first * N, end * N, Integer.MIN_VALUE);
        for (int group = first; group < end; group++) {
            for (int at = groups.start[group], last = groups.start[group + 1]; at != last; at++) {
                for (int i = 0; i <= N; i++) {
                    amounts[group * (N + 1) + i] += transfer.closure.amounts[groups.members[at] * (N + 1) + i];
                }
            }
            transfer.coarseClosure.update(group);
            for (int at = groups.start[group], last = groups.start[group + 1]; at != last; at++) {
                int cell = groups.members[at];
                transfer.foreign[cell] = transfer.closure.leftOut(cell) != transfer.coarseClosure.leftOut(group);
                if (transfer.foreign[cell]) {
                    transfer.raiseForeignExponents(cell);
                } else {
                    for (int i = 0; i < N; i++) {
                        exponent[group * N + i] = Math.max(exponent[group * N + i], transfer.exponent[cell * N + i]);
                    }
                }
            }
        }
    }

    @Override
    public void sumRows(ScaledTransfer transfer, int first, int end) {
        Pattern pattern = transfer.fine.pattern;
        double[] fine = transfer.fine.values;
        double[] coarse = transfer.coarse.values;
        Arrays.fill(coarse, transfer.coarse.rowOffset(first), transfer.coarse.rowOffset(end), 0);
        for (int at = transfer.groups.start[first]; at < transfer.groups.start[end]; at++) {
            int cell = transfer.groups.members[at];
            for (int i = 0; i < N; i++) {
                transfer.share[cell * N + i] = transfer.unitRatio(cell * N + i, transfer.group[cell] * N + i);
            }
            for (int block = pattern.rowStart[cell], last = pattern.rowStart[cell + 1]; block != last; block++) {
                if (transfer.foreign[cell] || transfer.foreign[pattern.column[block]]) {
                    transfer.addForeignBlock(block, cell);
                } else {
                    addShares(fine, block * AREA, transfer.share, cell * N, coarse, transfer.target[block] * AREA);
                }
            }
        }
    }

    private static void addShares(double[] fine, int block, double[] shares, int at, double[] coarse, int target) {
        for (int i = 0; i < N; i++) {
            double share = shares[at + i];
            for (int k = 0; k < N; k++) {
                coarse[target + i * N + k] += share * fine[block + i * N + k];
            }
        }
    }

    @Override
    public void restrict(ScaledTransfer transfer, double[] rightSide, double[] coarseSide, int first, int end) {
        Arrays.fill(coarseSide, first * N, end * N, 0);
        for (int at = transfer.groups.start[first], last = transfer.groups.start[end]; at < last; at++) {
            int cell = transfer.groups.members[at];
            int row = transfer.group[cell] * N;
            if (transfer.foreign[cell]) {
                transfer.restrictForeign(cell, rightSide, coarseSide);
            } else {
                for (int i = 0; i < N; i++) {
                    coarseSide[row + i] += transfer.share[cell * N + i] * rightSide[cell * N + i];
                }
            }
        }
    }

    @Override
    public void prolong(ScaledTransfer transfer, double factor, double[] coarseX, double[] x, int first, int end) {
        for (int cell = first; cell < end; cell++) {
            int row = transfer.group[cell] * N;
            if (transfer.foreign[cell]) {
                transfer.prolongForeign(cell, factor, coarseX, x);
            } else {
                for (int i = 0; i < N; i++) {
                    x[cell * N + i] += factor * coarseX[row + i];
                }
            }
        }
    }
}
