package org.crossdiff.internal.sparse;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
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

    /** Summed equations are stiffer than those of diffusion on a coarse mesh, so their corrections fall short. */
    private static final double OVER_CORRECTION = 1.2;

    /** A cycle without second turns has more to make up. */
    private static final double OVER_CORRECTION_IN_V = 1.5;

    private final BlockMatrix matrix;
    private final int[] exponent;
    private final Closure closure;
    private final double[] strength;
    private final Workers workers;
    private final Tiles tiles;
    private final boolean line;
    private final Map<Smoothing, IncompleteLu> smoothers = new EnumMap<>(Smoothing.class);
    private @Nullable IncompleteLu smoother;
    private @Nullable Coarser coarser;
    private int depth;
    private Cycle cycle = Cycle.W;

    /** Where the finest level leaves the matrix times its solution. */
    private double @Nullable [] product;

    private double[] rightSide = new double[0];
    private double[] x = new double[0];

    /** The smoother's last step, or the residual that is being restricted. */
    private final double[] work;

    /** Cells are merged where {@code strength}, by slot of the matrix, is greatest. */
    ScaledLevel(BlockMatrix matrix, int[] exponent, Closure closure, double[] strength, Workers workers) {
        this.closure = closure;
        this.matrix = matrix;
        this.exponent = exponent;
        this.strength = strength;
        this.workers = workers;
        this.tiles = new Tiles(matrix.cells(), workers);
        this.line = matrix.pattern.isLine();
        work = new double[exponent.length];
    }

    /** Takes in the matrix's present values, using at most so many coarser levels. Each is built when first used. */
    void prepare(int levels, Smoothing smoothing, Cycle wantedCycle) {
        cycle = wantedCycle;
        depth = line ? 0 : levels;
        smoother = smoothers.computeIfAbsent(
                line ? Smoothing.FILLED : smoothing, wanted -> wanted.smoother(matrix, workers));
        smoother.factor();
        if (depth > 0) {
            if (coarser == null) {
                coarser = new Coarser(Pairing.of(matrix.pattern, strength, PAIRINGS));
            }
            coarser.level.tiles.forEach(coarser.transfer::measure);
            coarser.level.tiles.forEach(coarser.transfer::sumRows);
            coarser.level.prepare(depth - 1, smoothing, cycle);
        }
    }

    @Override
    public void multiply(double[] in, double[] out) {
        tiles.forEach((first, end) -> matrix.loops.multiply(matrix, in, out, first, end));
    }

    @Override
    public void precondition(double[] rightSide, double[] x) {
        solve(rightSide, x, null);
    }

    @Override
    public void preconditionAndMultiply(double[] rightSide, double[] x, double[] product) {
        solve(rightSide, x, product);
    }

    private void solve(double[] rightSide, double[] x, double @Nullable [] product) {
        this.rightSide = rightSide;
        this.x = x;
        this.product = product;
        cycle.solve(this);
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
        restrict(rightSide);
    }

    private void restrict(double[] residual) {
        Coarser below = requireNonNull(coarser);
        below.level.tiles.forEach((first, end) -> below.transfer.restrict(residual, below.level.rightSide, first, end));
    }

    @Override
    public void improve(boolean fromZero, boolean thenRestrict) {
        tiles.forEach((first, end) -> {
            if (fromZero) {
                Arrays.fill(x, first * matrix.blockSize, end * matrix.blockSize, 0);
            }
            if (depth > 0) {
                requireNonNull(coarser)
                        .transfer
                        .prolong(
                                cycle == Cycle.V ? OVER_CORRECTION_IN_V : OVER_CORRECTION,
                                coarser.level.x,
                                x,
                                first,
                                end);
            }
        });
        requireNonNull(smoother).improve(rightSide, x, work, product);
        if (thenRestrict) {
            tiles.forEach((first, end) -> matrix.loops.residual(matrix, rightSide, x, work, first, end));
            restrict(work);
        }
    }

    @Override
    public void solveAlone() {
        improve(true, false);
    }

    private final class Coarser {
        private final ScaledTransfer transfer;
        private final ScaledLevel level;

        Coarser(Pairing pairing) {
            transfer = new ScaledTransfer(matrix, exponent, closure, pairing);
            level = new ScaledLevel(
                    transfer.coarse, transfer.coarseExponent, transfer.coarseClosure, pairing.strength(), workers);
            level.rightSide = new double[transfer.coarseExponent.length];
            level.x = new double[level.rightSide.length];
        }
    }
}
