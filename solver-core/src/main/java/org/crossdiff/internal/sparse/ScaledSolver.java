package org.crossdiff.internal.sparse;

import org.crossdiff.internal.parallel.Workers;
import org.jspecify.annotations.Nullable;

/**
 * BiCGstab on a {@link ScaledSystem}, preconditioned by a cycle over {@link ScaledLevel}s. When it is slow the smoother is made
 * more thorough, and stays so until {@link #reset}; banded elimination comes last, where it is affordable.
 */
public final class ScaledSolver {
    /** Up to this many, errors hardly build up from level to level, and second turns do not pay. */
    private static final int FEW_LEVELS = 3;

    private static final int PATIENCE = 25;
    private static final int LAST_PATIENCE = 100;
    /** Iterations for each tenfold reduction, beyond which the next smoother pays; by smoother. */
    private static final int[] SLOW = {8, 16};

    /** Likewise, up to which a preconditioner is as good as they come. */
    private static final int QUICK = 2;

    private static final long BAND_BYTES = 64 << 20;
    private static final double BAND_FLOPS = 2e9;

    private final BlockMatrix matrix;
    private final ScaledLevel multigrid;
    private final WeightedSpace space;
    private final double[] rightSide;
    private final double[] solution;
    private final Krylov<double[]> method;
    private @Nullable BandSolver band;
    private int effort;
    private boolean smoothsAlone;
    private boolean quick;
    private int iterations;
    private int latestIterations;

    /** Cells are merged where {@code strength}, by block, is greatest. Each solve writes to {@code solution}. */
    public ScaledSolver(ScaledSystem system, Closure closure, double[] solution, double[] strength, Workers workers) {
        this.matrix = system.matrix();
        this.multigrid = new ScaledLevel(matrix, system.exponent(), closure, strength, workers);
        this.space = new WeightedSpace(system.weight(), new Tiles(matrix.cells(), workers), matrix.blockSize);
        this.rightSide = system.rightSide();
        this.solution = solution;
        this.method = Krylov.biCgStab(space, multigrid);
    }

    /** The heap of a solver that has needed every level and every smoother. */
    public static long bytesNeeded(long cells, long faces, int blockSize) {
        double blocks = cells + 2.0 * faces;
        double held = 0.5 * blocks;
        for (Smoothing smoothing : Smoothing.values()) {
            held += 1.4 * smoothing.mostBlocks(blocks, blockSize);
        }
        return (long) (held * (8 * blockSize * blockSize + 4) + 32 * blocks) + 112 * cells * blockSize + BAND_BYTES;
    }

    /** Forgets the earlier solves: their iterations, and how thorough a smoother they needed. */
    public void reset() {
        effort = 0;
        smoothsAlone = false;
        quick = false;
        iterations = 0;
    }

    /** Goes back to the next cheaper smoother, for when the systems are about to get easier. */
    public void ease() {
        effort = Math.max(0, effort - 1);
    }

    /** Returns whether the last solve needed only the cheapest smoother, and few iterations. */
    public boolean isQuick() {
        return quick;
    }

    /** The iterations since the last reset; a direct solve counts as one. */
    public int iterations() {
        return iterations;
    }

    /**
     * Returns whether the residual fell by the given factor. If not, the solution is of no use.
     *
     * @param levels the most coarse levels to use
     */
    public boolean solve(double reduction, int levels) {
        quick = false;
        if (!Double.isFinite(space.dot(rightSide, rightSide))) {
            return false;
        }
        double digits = -StrictMath.log10(reduction);
        Smoothing[] smoothings = Smoothing.values();
        for (; effort + 1 < smoothings.length; effort++) {
            if (iterateEitherWay(reduction, levels, smoothings[effort], PATIENCE)) {
                quick = effort == 0 && latestIterations <= QUICK * digits;
                effort += latestIterations > SLOW[effort] * digits ? 1 : 0;
                return true;
            }
        }
        return iterateEitherWay(reduction, levels, smoothings[effort], LAST_PATIENCE) || eliminate();
    }

    /** Summed equations of a strong drift can be nearly singular, and the smoother then does far better alone. */
    private boolean iterateEitherWay(double reduction, int levels, Smoothing smoothing, int limit) {
        if (iterate(reduction, smoothsAlone ? 0 : levels, smoothing, limit)) {
            return true;
        }
        boolean solved = levels > 0 && iterate(reduction, smoothsAlone ? levels : 0, smoothing, limit);
        smoothsAlone ^= solved;
        return solved;
    }

    private boolean iterate(double reduction, int levels, Smoothing smoothing, int limit) {
        multigrid.prepare(levels, smoothing, levels <= FEW_LEVELS && smoothing == Smoothing.FILLED ? Cycle.V : Cycle.W);

        Krylov.Convergence found = method.solve(rightSide, solution, reduction, limit);
        latestIterations = found.iterations();
        iterations += Math.max(1, latestIterations);
        return found.reached();
    }

    private boolean eliminate() {
        if (band == null) {
            band = new BandSolver(matrix);
        }
        if (band.bytes() > BAND_BYTES || band.flops() > BAND_FLOPS || !band.factor()) {
            return false;
        }
        band.solve(rightSide, solution);
        iterations++;
        return true;
    }
}
