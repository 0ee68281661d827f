package org.crossdiff.internal.linear.grid;

import java.util.Arrays;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.parallel.Workers;

/** What all the levels of a grid work with: the threads and their scratch rows. */
final class SlabWork {
    private static final int TILE_CELLS = 1 << 12;

    final RowScratch[] scratch;

    final Workers workers;

    @FunctionalInterface
    interface RowTask {
        void run(int j, int k, RowScratch scratch);
    }

    SlabWork(GridMatrix finest, Kernels kernels, Workers workers) {
        this.workers = workers;

        scratch = new RowScratch[workers.count()];
        Arrays.setAll(scratch, worker -> new RowScratch(finest, kernels));
    }

    void forEachRow(GridShape shape, Division shares, RowTask task) {
        int first = shares.first();
        int end = shares.end();
        int perTile = Math.max(1, TILE_CELLS / (shape.rowLength() * shape.rowsInSlab()));
        workers.forEach((end - first + perTile - 1) / perTile, (tile, worker) -> {
            for (int slab = first + tile * perTile; slab < Math.min(end, first + (tile + 1) * perTile); slab++) {
                for (int row = 0; row < shape.rowsInSlab(); row++) {
                    task.run(shape.j(slab, row), shape.k(slab), scratch[worker]);
                }
            }
        });
    }

    void forgetError() {
        for (RowScratch rows : scratch) {
            rows.roughness = 0;
            rows.largestCorrection = 0;
        }
    }

    /** Returns and forgets the size of the coarse correction, the smooth error; plus the rough error, if measured. */
    double takeError() {
        float rough = 0;
        float smooth = 0;
        for (RowScratch rows : scratch) {
            rough = Math.max(rough, rows.roughness);
            smooth = Math.max(smooth, rows.largestCorrection);
        }
        forgetError();
        double[] most = workers.ranks().maxima(rough, smooth);
        return most[0] + most[1];
    }
}
