package org.crossdiff.internal.scheme;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import java.util.Arrays;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.parallel.Tiling;
import org.crossdiff.internal.parallel.Workers;

/** Visits every position of a field in blocks, in parallel, with sums and ranges that depend on neither threads nor ranks. */
final class CellPass {
    private final Workers workers;
    private final Layout layout;
    private final Tiling tiles;
    private final Scratch[] scratch;
    private final Reduction sums;
    private final Reduction extremes;

    /** One thread's blocks. A visit adds into {@code sums}, and widens {@code ranges}, each a least and a greatest row. */
    static final class Scratch {
        final int worker;
        final double[][] sums;
        final double[][][] ranges;

        /** The block in hand. */
        int at;

        int count;

        /** See {@link Layout#volumeAt}. */
        int volumeAt;

        private Scratch(int worker, int sums, int ranges) {
            this.worker = worker;
            this.sums = Aligned.doubles(sums, BLOCK);
            this.ranges = new double[ranges][][];
            Arrays.setAll(this.ranges, range -> Aligned.doubles(2, BLOCK));
        }
    }

    @FunctionalInterface
    interface Visit {
        void block(int at, int count, Scratch scratch);
    }

    CellPass(Workers workers, Layout layout, int sumCount, int rangeCount) {
        this.workers = workers;
        this.layout = layout;
        tiles = layout.tiles;
        scratch = new Scratch[workers.count()];
        for (int worker = 0; worker < scratch.length; worker++) {
            scratch[worker] = new Scratch(worker, sumCount, rangeCount);
        }
        sums = layout.reduction(sumCount);
        extremes = layout.reduction(2 * rangeCount);
    }

    void run(Visit visit) {
        workers.forEach(tiles.count(), (turn, worker) -> runTile(layout.tileAt(turn), visit, scratch[worker]));
    }

    double sum(int index) {
        return sums.sum(index);
    }

    double least(int range) {
        return -extremes.max(2 * range);
    }

    double most(int range) {
        return extremes.max(2 * range + 1);
    }

    private void runTile(int tile, Visit visit, Scratch own) {
        for (int range = 0; range < own.ranges.length; range++) {
            Aligned.fill(own.ranges[range][0], 0, BLOCK, Double.POSITIVE_INFINITY);
            Aligned.fill(own.ranges[range][1], 0, BLOCK, Double.NEGATIVE_INFINITY);
        }
        int end = tiles.end(tile);
        for (int at = tiles.first(tile); at < end; at += BLOCK) {
            own.at = at;
            own.volumeAt = layout.volumeAt(at);
            own.count = Math.min(BLOCK, end - at);
            visit.block(at, own.count, own);
        }
        for (int index = 0; index < own.sums.length; index++) {
            sums.put(index, tile, Aligned.drain(own.sums[index]));
        }
        for (int range = 0; range < own.ranges.length; range++) {
            extremes.put(2 * range, tile, largest(own.ranges[range][0], -1));
            extremes.put(2 * range + 1, tile, largest(own.ranges[range][1], 1));
        }
    }

    private static double largest(double[] block, int sign) {
        double most = Double.NEGATIVE_INFINITY;
        for (int k = 0; k < BLOCK; k++) {
            double value = sign * Aligned.get(block, k);
            if (value > most) {
                most = value;
            }
        }
        return most;
    }
}
