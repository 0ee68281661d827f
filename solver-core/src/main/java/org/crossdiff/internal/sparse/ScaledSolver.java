package org.crossdiff.internal.sparse;

import no.uib.cipr.matrix.AbstractMatrix;
import no.uib.cipr.matrix.Matrix;
import no.uib.cipr.matrix.NotConvergedException.Reason;
import no.uib.cipr.matrix.Vector;
import no.uib.cipr.matrix.sparse.AbstractIterationMonitor;
import no.uib.cipr.matrix.sparse.BiCGstab;
import no.uib.cipr.matrix.sparse.IterativeSolverNotConvergedException;
import no.uib.cipr.matrix.sparse.Preconditioner;
import org.crossdiff.internal.parallel.Workers;
import org.jspecify.annotations.Nullable;

/**
 * MTJ's BiCGstab on a {@link ScaledSystem}, preconditioned by a cycle over {@link ScaledLevel}s. When it is slow the smoother is made
 * more thorough, and stays so until {@link #reset}; banded elimination comes last, where it is affordable.
 */
public final class ScaledSolver {
    private static final int PATIENCE = 25;
    private static final int LAST_PATIENCE = 100;
    /** Iterations for each tenfold reduction, beyond which the next smoother pays; by smoother. */
    private static final int[] SLOW = {3, 8, 16};

    private static final long BAND_BYTES = 64 << 20;
    private static final double BAND_FLOPS = 2e9;

    private final BlockMatrix matrix;
    private final Tiles tiles;
    private final ScaledLevel multigrid;
    private final WeightedVector rightSide;
    private final WeightedVector solution;
    private final BiCGstab method;
    private final Monitor monitor = new Monitor();
    private @Nullable BandSolver band;
    private int effort;
    private boolean smoothsAlone;
    private int iterations;

    /** Cells are merged along the faces of greatest {@code strength}. Each solve writes to {@code solution}. */
    public ScaledSolver(
            ScaledSystem system, double[] solution, int[] from, int[] to, double[] strength, Workers workers) {
        this.matrix = system.matrix();
        this.tiles = new Tiles(matrix.cells(), workers);
        this.multigrid =
                new ScaledLevel(matrix, system.exponent(), matrix.pattern.sumBySlot(from, to, strength), workers);
        this.rightSide = new WeightedVector(system.rightSide(), system.weight(), tiles, matrix.blockSize);
        this.solution = new WeightedVector(solution, system.weight(), tiles, matrix.blockSize);
        this.method = new BiCGstab(rightSide);
        method.setPreconditioner(new OneCycle());
        method.setIterationMonitor(monitor);
    }

    /** The heap of a solver that has needed every level and every smoother. */
    public static long bytesNeeded(long cells, long faces, int blockSize) {
        double blocks = cells + 2.0 * faces;
        double held = 0.5 * blocks;
        for (Smoothing smoothing : Smoothing.values()) {
            held += 1.4 * (cells + smoothing.mostBlocks(blocks, blockSize));
        }
        return (long) (held * (8 * blockSize * blockSize + 4) + 16 * blocks) + 112 * cells * blockSize + BAND_BYTES;
    }

    /** Forgets the earlier solves: their iterations, and how thorough a smoother they needed. */
    public void reset() {
        effort = 0;
        smoothsAlone = false;
        iterations = 0;
    }

    /** Goes back to the next cheaper smoother, for when the systems are about to get easier. */
    public void ease() {
        effort = Math.max(0, effort - 1);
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
        monitor.target = reduction * rightSide.norm2();
        if (!Double.isFinite(monitor.target)) {
            return false;
        }
        double digits = -StrictMath.log10(reduction);
        Smoothing[] smoothings = Smoothing.values();
        for (; effort + 1 < smoothings.length; effort++) {
            if (iterateEitherWay(levels, smoothings[effort], PATIENCE)) {
                effort += monitor.iterations() > SLOW[effort] * digits ? 1 : 0;
                return true;
            }
        }
        return iterateEitherWay(levels, smoothings[effort], LAST_PATIENCE) || eliminate();
    }

    /** Summed equations of a strong drift can be nearly singular, and the smoother then does far better alone. */
    private boolean iterateEitherWay(int levels, Smoothing smoothing, int limit) {
        if (iterate(smoothsAlone ? 0 : levels, smoothing, limit)) {
            return true;
        }
        boolean solved = levels > 0 && iterate(smoothsAlone ? levels : 0, smoothing, limit);
        smoothsAlone ^= solved;
        return solved;
    }

    private boolean iterate(int levels, Smoothing smoothing, int limit) {
        multigrid.prepare(levels, smoothing);
        monitor.limit = limit;
        try {
            method.solve(new Product(), rightSide, solution.zero());
            return true;
        } catch (IterativeSolverNotConvergedException gaveUp) {
            return false;
        } finally {
            iterations += Math.max(1, monitor.iterations());
        }
    }

    private boolean eliminate() {
        if (band == null) {
            band = new BandSolver(matrix);
        }
        if (band.bytes() > BAND_BYTES || band.flops() > BAND_FLOPS || !band.factor()) {
            return false;
        }
        band.solve(rightSide.data, solution.data);
        iterations++;
        return true;
    }

    private static final class Monitor extends AbstractIterationMonitor {
        private double target;
        private int limit;

        @Override
        protected boolean convergedI(double norm, Vector x) throws IterativeSolverNotConvergedException {
            return convergedI(norm);
        }

        @Override
        protected boolean convergedI(double norm) throws IterativeSolverNotConvergedException {
            residual = norm;
            if (!Double.isFinite(norm) || (norm > target && iter >= limit)) {
                throw new IterativeSolverNotConvergedException(Reason.Iterations, this);
            }
            return norm <= target;
        }
    }

    private final class Product extends AbstractMatrix {
        Product() {
            super(rightSide.size(), rightSide.size());
        }

        @Override
        public Vector mult(Vector x, Vector y) {
            double[] in = WeightedVector.dataOf(x);
            double[] out = WeightedVector.dataOf(y);
            tiles.forEach((first, end) -> matrix.multiply(in, out, first, end));
            return y;
        }

        @Override
        public Vector multAdd(double factor, Vector x, Vector y) {
            // BiCGstab calls this only for its first residual, and every solve starts from zero.
            return y;
        }
    }

    private final class OneCycle implements Preconditioner {
        @Override
        public Vector apply(Vector b, Vector x) {
            multigrid.precondition(WeightedVector.dataOf(b), WeightedVector.dataOf(x));
            return x;
        }

        @Override
        public Vector transApply(Vector b, Vector x) {
            throw new UnsupportedOperationException("BiCGstab needs no transpose");
        }

        @Override
        public void setMatrix(Matrix unused) {}
    }
}
