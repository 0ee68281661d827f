package org.crossdiff.internal.sparse;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import org.crossdiff.internal.parallel.Workers;
import org.jspecify.annotations.Nullable;

/**
 * One level of an aggregation multigrid, smoothed by incomplete LU. Corrections are constant on a group, and a
 * group's equation is the sum of its cells' equations as they were before scaling. Row r was divided by 2^exponent[r],
 * which may lie far outside the range of a double.
 */
final class ScaledLevel implements Level, Operator<double[]> {
    /** Summed equations are stiffer than the same equations on a coarse mesh, so their corrections fall short. A drift is not. */
    private static final double OVER_CORRECTION = 1.2;

    private static final int PAIRINGS = 2;

    private final BlockMatrix matrix;
    private final int[] exponent;
    private final double[] strength;
    private final Workers workers;
    private final Tiles tiles;
    private final boolean line;
    private final Map<Smoothing, IncompleteLu> smoothers = new EnumMap<>(Smoothing.class);
    private IncompleteLu smoother;
    private @Nullable Coarser coarser;
    private int depth;
    private double[] rightSide = new double[0];
    private double[] x = new double[0];

    /** A second turn solves for the residual of the first, which takes the place of the right side. */
    private double[] secondX = new double[0];

    /** Cells are merged where {@code strength}, by slot of the matrix, is greatest. */
    ScaledLevel(BlockMatrix matrix, int[] exponent, double[] strength, Workers workers) {
        this.matrix = matrix;
        this.exponent = exponent;
        this.strength = strength;
        this.workers = workers;
        this.tiles = new Tiles(matrix.cells(), workers);
        this.line = matrix.pattern.isLine();
        this.smoother = new IncompleteLu(matrix, matrix.pattern, line ? new Tiles(matrix.cells(), 1, workers) : tiles);
        smoothers.put(Smoothing.PLAIN, smoother);
    }

    /** Takes in the matrix's present values, using at most so many coarser levels. Each is built when first used. */
    void prepare(int levels, Smoothing smoothing) {
        depth = line ? 0 : levels;
        smoother = smoothers.computeIfAbsent(
                line ? Smoothing.PLAIN : smoothing, wanted -> wanted.smoother(matrix, workers));
        smoother.factor();
        if (depth > 0) {
            if (coarser == null) {
                coarser = new Coarser(Pairing.of(matrix.pattern, strength, PAIRINGS));
            }
            coarser.level.tiles.forEach(coarser::sumRows);
            coarser.level.prepare(depth - 1, smoothing);
        }
    }

    @Override
    public void multiply(double[] in, double[] product) {
        tiles.forEach((first, end) -> matrix.multiply(in, product, first, end));
    }

    @Override
    public void precondition(double[] rightSide, double[] x) {
        this.rightSide = rightSide;
        this.x = x;
        Cycle.W.solve(this);
    }

    @Override
    public int cells() {
        return matrix.cells();
    }

    @Override
    public @Nullable Level coarser() {
        return depth > 0 ? requireNonNull(coarser).level : null;
    }

    @Override
    public void restrict() {
        Coarser below = requireNonNull(coarser);
        below.level.tiles.forEach(below::restrict);
    }

    @Override
    public void improve(boolean fromZero, boolean thenRestrict) {
        Coarser below = requireNonNull(coarser);
        tiles.forEach(below::prolong);
        smoother.improve(rightSide, below.guess, fromZero ? x : secondX);
        if (!fromZero) {
            addSecondTurn();
        }
        if (thenRestrict) {
            tiles.forEach((first, end) -> matrix.residual(rightSide, x, rightSide, first, end));
            restrict();
        }
    }

    @Override
    public void solveAlone() {
        smoother.solve(rightSide, x);
    }

    private void addSecondTurn() {
        int n = matrix.blockSize;
        tiles.forEach((first, end) -> {
            for (int row = first * n; row < end * n; row++) {
                x[row] += secondX[row];
            }
        });
    }

    private final class Coarser {
        private final int n = matrix.blockSize;
        private final int[] group;
        private final Groups groups;
        private final ScaledLevel level;
        private final double[] share = new double[exponent.length];
        private final double[] guess = new double[exponent.length];

        Coarser(Pairing pairing) {
            int count = pairing.coarse().cells;
            group = pairing.group();
            groups = new Groups(group, count);
            level = new ScaledLevel(
                    new BlockMatrix(pairing.coarse(), n), new int[count * n], pairing.strength(), workers);
            level.rightSide = new double[count * n];
            level.x = new double[count * n];
            level.secondX = new double[count * n];
        }

        void sumRows(int first, int end) {
            BlockMatrix coarse = level.matrix;
            Arrays.fill(coarse.values, coarse.rowOffset(first), coarse.rowOffset(end), 0);
            Arrays.fill(level.exponent, first * n, end * n, Integer.MIN_VALUE);
            for (int at = groups.start[first]; at < groups.start[end]; at++) {
                int cell = groups.members[at];
                for (int i = 0; i < n; i++) {
                    int row = group[cell] * n + i;
                    level.exponent[row] = Math.max(level.exponent[row], exponent[cell * n + i]);
                }
            }
            for (int at = groups.start[first]; at < groups.start[end]; at++) {
                addRows(groups.members[at]);
            }
        }

        private void addRows(int cell) {
            Pattern pattern = matrix.pattern;
            for (int i = 0; i < n; i++) {
                int below = exponent[cell * n + i] - level.exponent[group[cell] * n + i];
                share[cell * n + i] = below < -200 ? 0 : Double.longBitsToDouble((below + 1023L) << 52);
            }
            for (int slot = pattern.rowStart[cell]; slot < pattern.rowStart[cell + 1]; slot++) {
                int target = level.matrix.offset(group[cell], group[pattern.column[slot]]);
                for (int i = 0; i < n; i++) {
                    for (int j = 0; j < n; j++) {
                        level.matrix.values[target + i * n + j] +=
                                share[cell * n + i] * matrix.values[(slot * n + i) * n + j];
                    }
                }
            }
        }

        void restrict(int first, int end) {
            double[] fine = rightSide;
            double[] coarseSide = level.rightSide;
            Arrays.fill(coarseSide, first * n, end * n, 0);
            for (int at = groups.start[first]; at < groups.start[end]; at++) {
                int cell = groups.members[at];
                for (int i = 0; i < n; i++) {
                    coarseSide[group[cell] * n + i] += share[cell * n + i] * fine[cell * n + i];
                }
            }
        }

        void prolong(int first, int end) {
            double[] coarseX = level.x;
            for (int cell = first; cell < end; cell++) {
                for (int i = 0; i < n; i++) {
                    guess[cell * n + i] = OVER_CORRECTION * coarseX[group[cell] * n + i];
                }
            }
        }
    }
}
