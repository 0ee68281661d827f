package org.crossdiff.internal.sparse;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import org.crossdiff.internal.parallel.Workers;
import org.jspecify.annotations.Nullable;

/**
 * One level of an aggregation multigrid, and through it all coarser ones. Corrections are constant on a group, and a
 * group's equation is the sum of its cells' equations as they were before scaling. Row r was divided by 2^exponent[r],
 * which may lie far outside the range of a double.
 */
final class ScaledMultigrid {
    /** Summed equations are stiffer than the same equations on a coarse mesh, so their corrections fall short. */
    private static final double OVER_CORRECTION = 1.4;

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

    /** Cells are merged where {@code strength}, by slot of the matrix, is greatest. */
    ScaledMultigrid(BlockMatrix matrix, int[] exponent, double[] strength, Workers workers) {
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

    /** Sets {@code x} to an approximate solution that is linear in the right side. */
    void apply(double[] rightSide, double[] x) {
        if (coarser != null && depth > 0) {
            coarser.cycle(rightSide, x);
        } else {
            smoother.solve(rightSide, x);
        }
    }

    private void residual(double[] rightSide, double[] x, double[] into) {
        tiles.forEach((first, end) -> matrix.residual(rightSide, x, into, first, end));
    }

    private void add(double[] correction, double[] x) {
        int n = matrix.blockSize;
        tiles.forEach((first, end) -> {
            for (int row = first * n; row < end * n; row++) {
                x[row] += correction[row];
            }
        });
    }

    private final class Coarser {
        private final int n = matrix.blockSize;
        private final int[] group;
        private final Groups groups;
        private final ScaledMultigrid level;
        private final double[] share = new double[exponent.length];
        private final double[] guess = new double[exponent.length];
        private final double[] coarseSide;
        private final double[] coarseX;
        private final double[] secondX;

        Coarser(Pairing pairing) {
            int count = pairing.coarse().cells;
            group = pairing.group();
            groups = new Groups(group, count);
            level = new ScaledMultigrid(
                    new BlockMatrix(pairing.coarse(), n), new int[count * n], pairing.strength(), workers);
            coarseSide = new double[count * n];
            coarseX = new double[count * n];
            secondX = new double[count * n];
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

        /** A W-cycle that smooths only after the coarse correction. */
        void cycle(double[] rightSide, double[] x) {
            level.tiles.forEach((first, end) -> restrict(rightSide, first, end));
            level.apply(coarseSide, coarseX);
            if (level.depth > 0) {
                level.residual(coarseSide, coarseX, coarseSide);
                level.apply(coarseSide, secondX);
                level.add(secondX, coarseX);
            }
            tiles.forEach((first, end) -> prolong(guess, first, end));
            smoother.improve(rightSide, guess, x);
        }

        private void restrict(double[] fine, int first, int end) {
            Arrays.fill(coarseSide, first * n, end * n, 0);
            for (int at = groups.start[first]; at < groups.start[end]; at++) {
                int cell = groups.members[at];
                for (int i = 0; i < n; i++) {
                    coarseSide[group[cell] * n + i] += share[cell * n + i] * fine[cell * n + i];
                }
            }
        }

        private void prolong(double[] x, int first, int end) {
            for (int cell = first; cell < end; cell++) {
                for (int i = 0; i < n; i++) {
                    x[cell * n + i] = OVER_CORRECTION * coarseX[group[cell] * n + i];
                }
            }
        }
    }
}
