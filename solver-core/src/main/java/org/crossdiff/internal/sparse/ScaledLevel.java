package org.crossdiff.internal.sparse;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.Map;
import org.crossdiff.internal.parallel.Workers;
import org.jspecify.annotations.Nullable;

/**
 * One level of an aggregation multigrid, smoothed by incomplete LU. Row r was divided by 2^exponent[r], which may lie far
 * outside the range of a double.
 */
final class ScaledLevel implements Level, Operator<double[]> {
    private static final int PAIRINGS = 2;

    private final BlockMatrix matrix;
    private final int[] exponent;
    private final Closure closure;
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
    ScaledLevel(BlockMatrix matrix, int[] exponent, Closure closure, double[] strength, Workers workers) {
        this.closure = closure;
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
            coarser.level.tiles.forEach(coarser.transfer::measure);
            coarser.level.tiles.forEach(coarser.transfer::sumRows);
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
    public long cells() {
        return matrix.cells();
    }

    @Override
    public @Nullable Level coarser() {
        return depth > 0 ? requireNonNull(coarser).level : null;
    }

    @Override
    public void restrict() {
        Coarser below = requireNonNull(coarser);
        below.level.tiles.forEach(
                (first, end) -> below.transfer.restrict(rightSide, below.level.rightSide, first, end));
    }

    @Override
    public void improve(boolean fromZero, boolean thenRestrict) {
        Coarser below = requireNonNull(coarser);
        tiles.forEach((first, end) -> below.transfer.prolong(below.level.x, below.guess, first, end));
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
        private final ScaledTransfer transfer;
        private final ScaledLevel level;
        private final double[] guess = new double[exponent.length];

        Coarser(Pairing pairing) {
            transfer = new ScaledTransfer(matrix, exponent, closure, pairing);
            level = new ScaledLevel(
                    transfer.coarse, transfer.coarseExponent, transfer.coarseClosure, pairing.strength(), workers);
            level.rightSide = new double[transfer.coarseExponent.length];
            level.x = new double[level.rightSide.length];
            level.secondX = new double[level.rightSide.length];
        }
    }
}
