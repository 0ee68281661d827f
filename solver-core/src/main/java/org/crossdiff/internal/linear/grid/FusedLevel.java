package org.crossdiff.internal.linear.grid;

import static java.util.Objects.requireNonNull;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.sparse.Level;
import org.jspecify.annotations.Nullable;

/**
 * A grid as a level of the cycle. The interpolation, the red-black Gauss-Seidel sweeps, the next residual and its
 * restriction make one pass, so a turn reads the matrix once.
 */
final class FusedLevel implements Level {
    private static final float[][] NONE = new float[0][];
    private static final int SWEEPS = 2;
    private static final float OVERRELAXATION = 1.15f;

    private final GridLevel stencil;
    private final SlabWork work;
    private final AxisMap groups;

    /** The finest level's rough error and the next one's solution are measured in passing; they estimate the error. */
    private final int index;

    private float[][] rhs = NONE;
    private float[][] x = NONE;
    private @Nullable GridTransfer below;
    private @Nullable Level coarser;

    /** The finest level has index 0. The {@code groups} of slabs are those that the next level merges. */
    FusedLevel(int index, GridLevel stencil, AxisMap groups, SlabWork work) {
        this.index = index;
        this.stencil = stencil;
        this.groups = groups;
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
    }

    @Override
    public int cells() {
        return stencil.shape.cells();
    }

    @Override
    public @Nullable Level coarser() {
        return coarser;
    }

    @Override
    public void restrict() {
        GridTransfer transfer = requireNonNull(below);
        work.forEachSlab(
                transfer.coarse.shape,
                transfer.shares,
                (slab, rows) -> transfer.restrictSlab(slab, rhs, NONE, index == 0, rows));
        transfer.gather(transfer.rhs);
    }

    @Override
    public void improve(boolean fromZero, boolean thenRestrict) {
        work.wavefront.run(stencil.shape, groups, new FusedPass(fromZero, thenRestrict));
        if (thenRestrict && below != null) {
            below.gather(below.rhs);
        }
    }

    @Override
    public void solveAlone() {
        improve(true, false);
    }

    /** Stage 0 adds the coarse correction, if there is one; each later stage relaxes one colour. */
    private final class FusedPass implements Wavefront.Stages {
        private final boolean fromZero;
        private final boolean thenRestrict;

        FusedPass(boolean fromZero, boolean thenRestrict) {
            this.fromZero = fromZero;
            this.thenRestrict = thenRestrict;
        }

        @Override
        public int last() {
            return 2 * SWEEPS;
        }

        @Override
        public void run(int stage, int slab, int worker) {
            GridShape shape = stencil.shape;
            RowScratch rows = work.scratch[worker];
            int k = shape.k(slab);
            for (int row = 0; row < shape.rowsInSlab(); row++) {
                int j = shape.j(slab, row);
                if (stage == 0) {
                    correct(j, k, rows);
                } else {
                    stencil.relax(j, k, stage & 1, below == null ? 1 : OVERRELAXATION, rhs, x, rows);
                }
                if (stage == last() && index == 1 && !thenRestrict) {
                    float largest = rows.norms.largest(x, shape.row(j, k), shape.rowLength());
                    rows.largestCorrection = Math.max(rows.largestCorrection, largest);
                }
            }
        }

        @Override
        public void finish(int group, int worker) {
            if (thenRestrict && below != null) {
                below.restrictSlab(group, rhs, x, false, work.scratch[worker]);
            }
        }

        @Override
        public void exchange() {
            stencil.halo.exchange(x);
        }

        private void correct(int j, int k, RowScratch rows) {
            if (fromZero) {
                for (float[] component : x) {
                    Aligned.fill(component, stencil.shape.row(j, k), stencil.shape.rowLength(), 0);
                }
            }
            if (below != null) {
                below.prolongRow(j, k, x, rows);
                stencil.wrapRow(j, k, x);
            }
        }
    }
}
