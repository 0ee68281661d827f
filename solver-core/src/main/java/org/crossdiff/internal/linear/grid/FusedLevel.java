package org.crossdiff.internal.linear.grid;

import static java.util.Objects.requireNonNull;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.linear.BlockSystem.Then;
import org.crossdiff.internal.sparse.Level;
import org.jspecify.annotations.Nullable;

/**
 * A grid as a level of the cycle. The interpolation, the red-black Gauss-Seidel sweeps, the next residual and its
 * restriction make one pass, so a turn reads the matrix once.
 */
final class FusedLevel implements Level {
    private static final float[][] NONE = new float[0][];
    /** By stage, for two red-black sweeps. Over-relaxing in the middle does best; any more fails at pure fronts, and any at all in a fast flow. */
    private static final float[] WEIGHTS = {1, 1.25f, 1.25f, 1.06f};

    /** The coarse levels leave a few per cent of a smooth error, as each solves its own only roughly. Making up for that harms a stretched grid. */
    private static final float OVER_CORRECTION = 1.035f;

    private final GridLevel stencil;
    private final SlabWork work;
    private final Wavefront wavefront;

    /** The finest level's rough error and the next one's solution are measured in passing; they estimate the error. */
    private final int index;

    private float[][] rhs = NONE;
    private float[][] x = NONE;
    private @Nullable GridTransfer below;
    private @Nullable Level coarser;
    private float correctionFactor = 1;

    /** The finest level has index 0. The maps lead to the next one. */
    FusedLevel(int index, GridLevel stencil, AxisMap[] maps, SlabWork work) {
        this.index = index;
        this.stencil = stencil;
        wavefront = new Wavefront(stencil.shape, maps, stencil.bytesInRow(), work.workers);
        this.work = work;
    }

    void workOn(float[][] rhs, float[][] x) {
        this.rhs = rhs;
        this.x = x;
    }

    /** Both are null on the coarsest level in use. */
    void link(@Nullable GridTransfer below, @Nullable Level coarser) {
        this.below = below;
        this.coarser = coarser;

        correctionFactor = index == 0 && below != null && below.halvesAllAxes() && !stencil.matrix.form.convects()
                ? OVER_CORRECTION
                : 1;
    }

    @Override
    public long cells() {
        return stencil.shape.cells();
    }

    @Override
    public @Nullable Level coarser() {
        return coarser;
    }

    @Override
    public void restrict() {
        restrict(false);
    }

    void restrict(boolean measure) {
        GridTransfer transfer = requireNonNull(below);
        work.forEachRow(
                transfer.coarse.shape,
                transfer.shares,
                (j, k, scratch) -> transfer.restrictRow(j, k, rhs, measure, scratch));
        transfer.sendRightSide();
    }

    @Override
    public void improve(boolean fromZero, boolean thenRestrict) {
        improve(fromZero, thenRestrict ? Then.GO_ON : Then.STOP);
    }

    void improve(boolean fromZero, Then then) {
        improve(fromZero, then, NONE);
    }

    /** Starts from zero, and ends with A x. The level must have a coarser one. */
    void improveAndMultiply(float[][] product) {
        improve(true, Then.STOP, product);
    }

    private void improve(boolean fromZero, Then then, float[][] product) {
        boolean thenRestrict = then != Then.STOP;
        for (RowScratch scratch : work.scratch) {
            stencil.bindRelaxation(rhs, x, scratch);
            if (thenRestrict || product.length > 0) {
                stencil.bindResidual(x, scratch);
            }
        }
        if (below != null) {
            below.fetchSolution();
        }
        wavefront.run(new FusedPass(fromZero, then, product));
        if (thenRestrict && below != null) {
            below.sendRightSide();
        }
    }

    @Override
    public void solveAlone() {
        improve(true, false);
    }

    /** Stage 0 adds the coarse correction, if there is one; each later stage relaxes one colour. */
    private final class FusedPass implements Wavefront.Stages {
        private final boolean fromZero;
        private final Then then;

        private final float[][] product;

        FusedPass(boolean fromZero, Then then, float[][] product) {
            this.product = product;
            this.fromZero = fromZero;
            this.then = then;
        }

        @Override
        public int last() {
            return WEIGHTS.length;
        }

        @Override
        public void run(int stage, int k, int firstJ, int endJ, int worker) {
            RowScratch scratch = work.scratch[worker];
            if (stage > 0) {
                scratch.relax.with(below == null || stencil.matrix.form.convects() ? 1 : WEIGHTS[stage - 1]);
                stencil.relax(stage & 1, k, firstJ, endJ, x, scratch);
            } else {
                for (int j = firstJ; j < endJ; j++) {
                    correct(j, k, scratch);
                }
            }
            if (stage == last() && index == 1 && then == Then.STOP) {
                GridShape shape = stencil.shape;
                float largest = scratch.norms.largest(x, shape.row(firstJ, k), (endJ - firstJ) * shape.rowLength());
                scratch.largestCorrection = Math.max(scratch.largestCorrection, largest);
            }
        }

        @Override
        public void finish(int k, int firstJ, int endJ, int worker) {
            for (int j = firstJ; j < endJ && below != null; j++) {
                if (product.length > 0) {
                    below.multiplyUnder(j, k, product, work.scratch[worker]);
                } else if (then != Then.STOP) {
                    below.restrictResidual(j, k, rhs, then == Then.CHECK, work.scratch[worker]);
                }
            }
        }

        @Override
        public void exchange() {
            stencil.halo.exchange(x);
        }

        private void correct(int j, int k, RowScratch scratch) {
            if (below != null) {
                below.prolongRow(j, k, x, fromZero, correctionFactor, scratch);
                stencil.wrapRow(j, k, x);
            } else if (fromZero) {
                for (float[] component : x) {
                    Aligned.fill(component, stencil.shape.row(j, k), stencil.shape.rowLength(), 0);
                }
            }
        }
    }
}
