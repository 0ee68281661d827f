package org.crossdiff.internal.linear;

import no.uib.cipr.matrix.AbstractVector;
import no.uib.cipr.matrix.Vector;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.FloatOps;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.parallel.Workers;

/** A {@link BlockSystem} vector as MTJ's Krylov solvers see it: whole-vector operations only, threaded. */
@SuppressWarnings("serial")
final class TiledVector extends AbstractVector {
    private static final int TILE = 1 << 14;
    private static final int RUN = 1 << 9;

    final float[][] values;
    private final Space space;

    /** What the vectors of one system share. */
    static final class Space {
        private final FloatOps ops;
        private final Workers workers;
        private final int length;
        private final int tiles;
        private final Reduction dots;
        private final float[][] partialSums;

        Space(FloatOps ops, Workers workers, int length) {
            this.ops = ops;
            this.workers = workers;
            this.length = length;
            tiles = (length + TILE - 1) / TILE;
            dots = new Reduction(1, tiles);
            partialSums = Aligned.floats(workers.count(), RUN);
        }
    }

    TiledVector(Space space, float[][] values) {
        super(space.length);
        this.space = space;
        this.values = values;
    }

    @Override
    public TiledVector copy() {
        return new TiledVector(space, Aligned.floats(values.length, size)).set(this);
    }

    @Override
    public TiledVector zero() {
        return eachRun((i, at, count) -> Aligned.fill(values[i], at, count, 0));
    }

    @Override
    public TiledVector scale(double factor) {
        return set(factor, this);
    }

    @Override
    public TiledVector set(Vector other) {
        float[][] y = ((TiledVector) other).values;
        return eachRun((i, at, count) -> Aligned.copy(values[i], at, y[i], at, count));
    }

    @Override
    public TiledVector set(double factor, Vector other) {
        float[][] y = ((TiledVector) other).values;
        return eachRun(
                (i, at, count) -> space.ops.combine(values[i], at, finite(factor), y[i], at, 0, y[i], at, count));
    }

    @Override
    public TiledVector add(Vector other) {
        return add(1, other);
    }

    @Override
    public TiledVector add(double factor, Vector other) {
        float[][] y = ((TiledVector) other).values;
        return eachRun(
                (i, at, count) -> space.ops.combine(values[i], at, finite(factor), y[i], at, 1, values[i], at, count));
    }

    @Override
    public double dot(Vector other) {
        float[][] y = ((TiledVector) other).values;
        space.workers.forEach(
                space.tiles, (tile, worker) -> space.dots.put(0, tile, dot(y, tile, space.partialSums[worker])));
        return space.dots.sum(0);
    }

    @Override
    protected double norm2() {
        return Math.sqrt(dot(this));
    }

    private double dot(float[][] y, int tile, float[] partial) {
        int end = Math.min(size, (tile + 1) * TILE);
        Aligned.fill(partial, 0, RUN, 0);
        for (int i = 0; i < values.length; i++) {
            for (int at = tile * TILE; at < end; at += RUN) {
                // Residuals go down to 1e-20, whose squares a float cannot hold.
                space.ops.multiplyAdd(
                        partial, 0, 0x1p60f, values[i], at, y[i], at, partial, 0, Math.min(RUN, end - at));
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

    private TiledVector eachRun(Run run) {
        space.workers.forEach(space.tiles, (tile, worker) -> {
            for (int i = 0; i < values.length; i++) {
                run.apply(i, tile * TILE, Math.min(TILE, size - tile * TILE));
            }
        });
        return this;
    }

    @FunctionalInterface
    private interface Run {
        void apply(int component, int at, int count);
    }
}
