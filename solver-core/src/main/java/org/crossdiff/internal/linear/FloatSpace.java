package org.crossdiff.internal.linear;

import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.RowSum;
import org.crossdiff.internal.lanes.Sketch;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.parallel.Tiling;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.sparse.VectorSpace;

/** The vectors of a {@link BlockSystem}. Their inner product is summed in tile order. */
public final class FloatSpace implements VectorSpace<float[][]> {
    /** On a shorter vector, waking other threads costs more than it saves. */
    private static final int LEAST_SHARED = 1 << 14;

    private static final int RUN = 1 << 9;

    /** Residuals go down to 1e-20, whose squares a float cannot hold. */
    private static final double MAGNIFIER = 0x1p60;

    private final RowSum[] sums;
    private final Call[] products;
    private final Call[] magnitudes;
    private final Workers workers;
    private final int components;
    private final int length;
    private final Tiling tiles;
    private final Reduction byTile;
    private final float[][] partialSums;

    public FloatSpace(BlockSystem system, Kernels kernels, Workers workers) {
        sums = new RowSum[workers.count()];
        Arrays.setAll(sums, worker -> new RowSum(kernels));
        products = kernels.calls(addProduct(), workers.count());
        magnitudes = kernels.calls(Blocks.largest(system.blockSize()), workers.count());
        this.workers = system.length() > LEAST_SHARED ? workers : new Workers(1);
        components = system.blockSize();
        length = system.length();
        tiles = system.tiles();
        byTile = new Reduction(1, tiles.count(), workers.ranks());
        partialSums = Aligned.floats(workers.count(), RUN);
    }

    @Override
    public float[][] create() {
        return Aligned.floats(components, length);
    }

    @Override
    public void zero(float[][] x) {
        eachRun((i, at, count, sum) -> Aligned.fill(x[i], at, count, 0));
    }

    @Override
    public double dot(float[][] x, float[][] y) {
        workers.forEach(tiles.count(), (tile, worker) -> byTile.put(0, tile, dot(x, y, tile, worker)));
        return byTile.sum(0);
    }

    @Override
    public double tolerableGrowth() {
        return 1e4;
    }

    @Override
    public void mix(float[][] x, double[] weights, List<float[][]> vectors) {
        eachRun((i, at, count, sum) -> {
            for (int k = 0; k < weights.length; k++) {
                sum.plus(finite(weights[k]), vectors.get(k)[i], at);
            }
            sum.into(x[i], at, count);
        });
    }

    /** Returns the maximum norm. */
    public double largest(float[][] x) {
        workers.forEach(tiles.count(), (tile, worker) -> {
            int first = tiles.first(tile);
            byTile.put(0, tile, magnitudes[worker].with(x, first).run(tiles.end(tile) - first));
        });
        return byTile.max(0);
    }

    private double dot(float[][] x, float[][] y, int tile, int worker) {
        float[] partial = partialSums[worker];
        int end = tiles.end(tile);
        Aligned.fill(partial, 0, RUN, 0);
        for (int i = 0; i < components; i++) {
            for (int at = tiles.first(tile); at < end; at += RUN) {
                products[worker].with(x[i], at).with(y[i], at).with(partial, 0).run(Math.min(RUN, end - at));
            }
        }
        double sum = 0;
        for (int k = 0; k < RUN; k++) {
            sum += Aligned.get(partial, k);
        }
        return sum / MAGNIFIER;
    }

    private static Routine addProduct() {
        return Routine.inFloats(List.of("dot"), sketch -> {
            Expr product =
                    sketch.floats().get().times(MAGNIFIER).times(sketch.floats().get());
            Sketch.Port sum = sketch.floats();
            sum.set(sum.get().plus(product));
        });
    }

    /** GMRES divides by zero when it lands exactly on the solution, and would leave NaN in its basis for good. */
    private static float finite(double factor) {
        return Float.isFinite((float) factor) ? (float) factor : 0;
    }

    private void eachRun(ComponentRun run) {
        workers.forEach(tiles.count(), (tile, worker) -> {
            for (int i = 0; i < components; i++) {
                run.apply(i, tiles.first(tile), tiles.end(tile) - tiles.first(tile), sums[worker]);
            }
        });
    }

    @FunctionalInterface
    private interface ComponentRun {
        void apply(int component, int at, int count, RowSum sum);
    }
}
