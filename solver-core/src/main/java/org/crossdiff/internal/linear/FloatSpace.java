package org.crossdiff.internal.linear;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.FloatOps;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.parallel.Tiling;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.sparse.VectorSpace;

/** The vectors of a {@link BlockSystem}. Their inner product is summed in tile order. */
final class FloatSpace implements VectorSpace<float[][]> {
    /** On a shorter vector, waking other threads costs more than it saves. */
    private static final int LEAST_SHARED = 1 << 14;

    private static final int RUN = 1 << 9;

    private final FloatOps ops;
    private final Workers workers;
    private final int components;
    private final int length;
    private final Tiling tiles;
    private final Reduction dots;
    private final float[][] partialSums;

    FloatSpace(BlockSystem system, FloatOps ops, Workers workers) {
        this.ops = ops;
        this.workers = system.length() > LEAST_SHARED ? workers : new Workers(1);
        components = system.blockSize();
        length = system.length();
        tiles = system.tiles();
        dots = new Reduction(1, tiles.count(), workers.ranks());
        partialSums = Aligned.floats(workers.count(), RUN);
    }

    @Override
    public float[][] create() {
        return Aligned.floats(components, length);
    }

    @Override
    public void zero(float[][] x) {
        eachRun((i, at, count) -> Aligned.fill(x[i], at, count, 0));
    }

    @Override
    public void set(float[][] x, double factor, float[][] y) {
        eachRun((i, at, count) -> ops.combine(x[i], at, finite(factor), y[i], at, 0, y[i], at, count));
    }

    @Override
    public void add(float[][] x, double factor, float[][] y) {
        eachRun((i, at, count) -> ops.combine(x[i], at, finite(factor), y[i], at, 1, x[i], at, count));
    }

    @Override
    public double dot(float[][] x, float[][] y) {
        workers.forEach(tiles.count(), (tile, worker) -> dots.put(0, tile, dot(x, y, tile, partialSums[worker])));
        return dots.sum(0);
    }

    @Override
    public double tolerableGrowth() {
        return 1e4;
    }

    private double dot(float[][] x, float[][] y, int tile, float[] partial) {
        int end = tiles.end(tile);
        Aligned.fill(partial, 0, RUN, 0);
        for (int i = 0; i < components; i++) {
            for (int at = tiles.first(tile); at < end; at += RUN) {
                // Residuals go down to 1e-20, whose squares a float cannot hold.
                ops.multiplyAdd(partial, 0, 0x1p60f, x[i], at, y[i], at, partial, 0, Math.min(RUN, end - at));
            }
        }
        double sum = 0;
        for (int k = 0; k < RUN; k++) {
            sum += Aligned.get(partial, k);
        }
        return sum * 0x1p-60;
    }

    /** GMRES divides by zero when it lands exactly on the solution, and would leave NaN in its basis for good. */
    private static float finite(double factor) {
        return Float.isFinite((float) factor) ? (float) factor : 0;
    }

    private void eachRun(ComponentRun run) {
        workers.forEach(tiles.count(), (tile, worker) -> {
            for (int i = 0; i < components; i++) {
                run.apply(i, tiles.first(tile), tiles.end(tile) - tiles.first(tile));
            }
        });
    }

    @FunctionalInterface
    private interface ComponentRun {
        void apply(int component, int at, int count);
    }
}
