package org.crossdiff.internal.scheme;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.parallel.Workers;

/** Visits every position of a field in blocks, in parallel, with sums and ranges that do not depend on the threads. */
final class CellPass {
    private static final int LONGEST_TILE = 1 << 14;
    private static final int SHORTEST_TILE = 1 << 11;
    private static final int WANTED_TILES = 4;

    private final Workers workers;
    private final int length;
    private final int tileLength;
    private final int tiles;
    private final Scratch[] scratch;
    private final Reduction sums;
    private final Reduction extremes;

    /** One thread's blocks. A visit adds into {@code sums}, and widens {@code least} and {@code most}. */
    static final class Scratch {
        final double[][] work;
        final double[][] sums;
        final double[][] least;
        final double[][] most;

        private Scratch(int work, int sums, int ranges) {
            this.work = Aligned.doubles(work, BLOCK);
            this.sums = Aligned.doubles(sums, BLOCK);
            least = Aligned.doubles(ranges, BLOCK);
            most = Aligned.doubles(ranges, BLOCK);
        }
    }

    @FunctionalInterface
    interface Visit {
        void block(int at, int count, Scratch scratch);
    }

    CellPass(Workers workers, int length, int workBlocks, int sumCount, int rangeCount) {
        this.workers = workers;
        this.length = length;
        int share = (length / (WANTED_TILES * BLOCK) + 1) * BLOCK;
        tileLength = Math.max(SHORTEST_TILE, Math.min(LONGEST_TILE, share));
        tiles = (length + tileLength - 1) / tileLength;
        scratch = new Scratch[workers.count()];
        for (int worker = 0; worker < scratch.length; worker++) {
            scratch[worker] = new Scratch(workBlocks, sumCount, rangeCount);
        }
        sums = new Reduction(sumCount, tiles);
        extremes = new Reduction(2 * rangeCount, tiles);
    }

    void run(Visit visit) {
        workers.forEach(tiles, (tile, worker) -> runTile(tile, visit, scratch[worker]));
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
        for (int range = 0; range < own.least.length; range++) {
            Aligned.fill(own.least[range], 0, BLOCK, Double.POSITIVE_INFINITY);
            Aligned.fill(own.most[range], 0, BLOCK, Double.NEGATIVE_INFINITY);
        }
        int end = (int) Math.min(length, (tile + 1L) * tileLength);
        for (int at = tile * tileLength; at < end; at += BLOCK) {
            visit.block(at, Math.min(BLOCK, end - at), own);
        }
        for (int index = 0; index < own.sums.length; index++) {
            sums.put(index, tile, Aligned.drain(own.sums[index]));
        }
        for (int range = 0; range < own.least.length; range++) {
            extremes.put(2 * range, tile, largest(own.least[range], -1));
            extremes.put(2 * range + 1, tile, largest(own.most[range], 1));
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
