package org.crossdiff.internal.sparse;

import java.util.Arrays;

/**
 * The factorisation (P + L) P⁻¹ (P + U) of each tile of a matrix. Without fill, L and U are the matrix's own blocks and
 * only the pivots P are stored; on a line of cells in one tile that is exact: block-tridiagonal elimination.
 */
final class IncompleteLu {
    private final BlockMatrix source;
    private final BlockMatrix matrix;
    private final Tiles tiles;
    private final double[] inversePivots;

    /** The factors get the given pattern, which is the matrix's own or contains it. */
    IncompleteLu(BlockMatrix source, Pattern pattern, Tiles tiles) {
        this.source = source;
        this.matrix = pattern == source.pattern ? source : new BlockMatrix(pattern, source.blockSize);
        this.tiles = tiles;
        this.inversePivots = new double[matrix.cells() * matrix.blockSize * matrix.blockSize];
    }

    void factor() {
        tiles.forEach(this::factor);
    }

    private void factor(int first, int end) {
        Pattern pattern = matrix.pattern;
        int n = matrix.blockSize;
        double[] multiplier = new double[n * n];
        double[] product = new double[n * n];
        int[] exchanged = new int[n];
        for (int cell = first; cell < end; cell++) {
            load(cell);
            for (int slot = pattern.firstFrom(cell, first); slot < pattern.diagonal[cell]; slot++) {
                SmallMatrix.multiply(
                        n, matrix.values, slot * n * n, inversePivots, pattern.column[slot] * n * n, multiplier);
                eliminate(cell, slot, multiplier, product);
            }
            SmallMatrix.invertPivoting(n, inversePivots, cell * n * n, exchanged);
        }
    }

    private void load(int cell) {
        Pattern pattern = source.pattern;
        int area = matrix.blockSize * matrix.blockSize;
        System.arraycopy(source.values, pattern.diagonal[cell] * area, inversePivots, cell * area, area);
        if (matrix != source) {
            Arrays.fill(matrix.values, matrix.rowOffset(cell), matrix.rowOffset(cell + 1), 0);
            for (int slot = pattern.rowStart[cell]; slot < pattern.rowStart[cell + 1]; slot++) {
                System.arraycopy(
                        source.values, slot * area, matrix.values, matrix.offset(cell, pattern.column[slot]), area);
            }
        }
    }

    /** Subtracts a multiple of the earlier row that a slot points to from the rest of the cell's row. */
    private void eliminate(int cell, int slot, double[] multiplier, double[] product) {
        Pattern pattern = matrix.pattern;
        int earlier = pattern.column[slot];
        int last = pattern.rowStart[cell + 1] - 1;
        int target = slot;
        for (int upper = pattern.diagonal[earlier] + 1; upper < pattern.rowStart[earlier + 1]; upper++) {
            int column = pattern.column[upper];
            while (target < last && pattern.column[target] < column) {
                target++;
            }
            if (column == cell || (matrix != source && pattern.column[target] == column)) {
                SmallMatrix.multiply(matrix.blockSize, multiplier, 0, matrix.values, upper * product.length, product);
                double[] into = column == cell ? inversePivots : matrix.values;
                int at = (column == cell ? cell : target) * product.length;
                for (int entry = 0; entry < product.length; entry++) {
                    into[at + entry] -= product[entry];
                }
            }
        }
    }

    /** The two arrays may be the same. */
    void solve(double[] rightSide, double[] x) {
        tiles.forEach((first, end) -> {
            forward(rightSide, x, first, end);
            backward(x, first, end);
        });
    }

    /** Sets {@code x} to a guess plus the solution for its residual, a tile at a time while that is in the cache. */
    void improve(double[] rightSide, double[] guess, double[] x) {
        int n = matrix.blockSize;
        tiles.forEach((first, end) -> {
            source.residual(rightSide, guess, x, first, end);
            forward(x, x, first, end);
            backward(x, first, end);
            for (int row = first * n; row < end * n; row++) {
                x[row] += guess[row];
            }
        });
    }

    private void forward(double[] rightSide, double[] x, int first, int end) {
        Pattern pattern = matrix.pattern;
        int n = matrix.blockSize;
        double[] rest = new double[n];
        for (int cell = first; cell < end; cell++) {
            int firstSlot = pattern.firstFrom(cell, first);
            if (n == 2) {
                substituteTwo(cell, firstSlot, pattern.diagonal[cell], rightSide, x);
                continue;
            }
            if (n == 3) {
                substituteThree(cell, firstSlot, pattern.diagonal[cell], rightSide, x);
                continue;
            }
            for (int i = 0; i < n; i++) {
                rest[i] = rightSide[cell * n + i];
                x[cell * n + i] = 0;
            }
            matrix.subtractProducts(firstSlot, pattern.diagonal[cell], x, rest, 0);
            SmallMatrix.addProduct(n, inversePivots, cell * n * n, rest, 0, x, cell * n);
        }
    }

    private void backward(double[] x, int first, int end) {
        Pattern pattern = matrix.pattern;
        int n = matrix.blockSize;
        double[] rest = new double[n];
        for (int cell = end - 1; cell >= first; cell--) {
            int endSlot = pattern.endBelow(cell, end);
            if (n == 2) {
                substituteTwo(cell, pattern.diagonal[cell] + 1, endSlot, x, x);
                continue;
            }
            if (n == 3) {
                substituteThree(cell, pattern.diagonal[cell] + 1, endSlot, x, x);
                continue;
            }
            Arrays.fill(rest, 0);
            matrix.subtractProducts(pattern.diagonal[cell] + 1, endSlot, x, rest, 0);
            SmallMatrix.addProduct(n, inversePivots, cell * n * n, rest, 0, x, cell * n);
        }
    }

    /** One cell of either sweep. Each cell waits for the one before, so a detour through memory costs most here. */
    private void substituteTwo(int cell, int firstSlot, int endSlot, double[] given, double[] x) {
        boolean forward = firstSlot <= matrix.pattern.diagonal[cell];
        double[] values = matrix.values;
        int[] column = matrix.pattern.column;
        int row = 2 * cell;
        double a = forward ? given[row] : 0;
        double b = forward ? given[row + 1] : 0;
        for (int slot = firstSlot; slot != endSlot; slot++) {
            int xAt = 2 * column[slot];
            a -= SmallMatrix.dot2(values, 4 * slot, x, xAt);
            b -= SmallMatrix.dot2(values, 4 * slot + 2, x, xAt);
        }
        double[] p = inversePivots;
        int at = 4 * cell;
        x[row] = (forward ? 0 : given[row]) + (p[at] * a + p[at + 1] * b);
        x[row + 1] = (forward ? 0 : given[row + 1]) + (p[at + 2] * a + p[at + 3] * b);
    }

    private void substituteThree(int cell, int firstSlot, int endSlot, double[] given, double[] x) {
        boolean forward = firstSlot <= matrix.pattern.diagonal[cell];
        double[] values = matrix.values;
        int[] column = matrix.pattern.column;
        int row = 3 * cell;
        double a = forward ? given[row] : 0;
        double b = forward ? given[row + 1] : 0;
        double c = forward ? given[row + 2] : 0;
        for (int slot = firstSlot; slot < endSlot; slot++) {
            int xAt = 3 * column[slot];
            a -= SmallMatrix.dot3(values, 9 * slot, x, xAt);
            b -= SmallMatrix.dot3(values, 9 * slot + 3, x, xAt);
            c -= SmallMatrix.dot3(values, 9 * slot + 6, x, xAt);
        }
        double[] p = inversePivots;
        int at = 9 * cell;
        x[row] = (forward ? 0 : given[row]) + (p[at] * a + p[at + 1] * b + p[at + 2] * c);
        x[row + 1] = (forward ? 0 : given[row + 1]) + (p[at + 3] * a + p[at + 4] * b + p[at + 5] * c);
        x[row + 2] = (forward ? 0 : given[row + 2]) + (p[at + 6] * a + p[at + 7] * b + p[at + 8] * c);
    }
}
