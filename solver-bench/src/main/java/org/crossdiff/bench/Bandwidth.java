package org.crossdiff.bench;

import java.util.List;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Fields;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.Sketch;
import org.crossdiff.internal.parallel.Workers;

/** The machine's memory bandwidth by STREAM's triad, counting 24 bytes an element. */
final class Bandwidth {
    private static final int TILE = 1 << 14;
    private static final int TILES = 1 << 12;
    private static final int REPEATS = 10;

    private Bandwidth() {}

    static double gigabytesPerSecond(int threads) {
        Routine triad = Routine.inDoubles(List.of("triad"), sketch -> {
            Sketch.Port rows = sketch.doubles();
            rows.set(0, rows.get(1).times(3).plus(rows.get(2)));
        });
        Call[] calls = Kernels.vector().calls(triad, threads);
        try (Workers workers = new Workers(threads)) {
            double[][] arrays = Fields.doubles(3, TILE * TILES, workers);
            long best = Long.MAX_VALUE;
            for (int repeat = 0; repeat < REPEATS; repeat++) {
                long start = System.nanoTime();
                workers.forEach(
                        TILES,
                        (tile, worker) ->
                                calls[worker].with(arrays, tile * TILE).run(TILE));
                best = Math.min(best, System.nanoTime() - start);
            }
            return 24.0 * TILE * TILES / best;
        }
    }
}
