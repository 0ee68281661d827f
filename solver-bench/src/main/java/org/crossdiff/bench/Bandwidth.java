package org.crossdiff.bench;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.DoubleOps;
import org.crossdiff.internal.lanes.Fields;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.parallel.Workers;

/** The machine's memory bandwidth by STREAM's triad, counting 24 bytes an element. */
final class Bandwidth {
    private static final int TILE = 1 << 14;
    private static final int TILES = 1 << 12;
    private static final int REPEATS = 10;

    private Bandwidth() {}

    static double gigabytesPerSecond(int threads) {
        DoubleOps ops = Kernels.vector().doubles();
        try (Workers workers = new Workers(threads)) {
            double[][] arrays = Fields.doubles(3, TILE * TILES, workers);
            long best = Long.MAX_VALUE;
            for (int repeat = 0; repeat < REPEATS; repeat++) {
                long start = System.nanoTime();
                workers.forEach(TILES, (tile, worker) -> {
                    for (int at = tile * TILE; at < (tile + 1) * TILE; at += Aligned.BLOCK) {
                        ops.combine(arrays[0], at, 3, arrays[1], at, 1, arrays[2], at, Aligned.BLOCK);
                    }
                });
                best = Math.min(best, System.nanoTime() - start);
            }
            return 24.0 * TILE * TILES / best;
        }
    }
}
