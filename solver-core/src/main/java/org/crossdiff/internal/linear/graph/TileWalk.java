package org.crossdiff.internal.linear.graph;

import java.util.Arrays;
import org.crossdiff.internal.parallel.Workers;

/** Hands the tiles of graphs to all threads, each of which reads them into a buffer of its own. */
public final class TileWalk {
    private final Workers workers;
    private final Links[] buffers;

    @FunctionalInterface
    public interface Visit {
        void tile(int tile, Links links, int worker);
    }

    public TileWalk(Workers workers) {
        this.workers = workers;
        buffers = new Links[workers.count()];
        Arrays.setAll(buffers, worker -> new Links());
    }

    public void over(TiledGraph graph, Visit visit) {
        workers.forEach(
                graph.tiles().count(), (tile, worker) -> visit.tile(tile, graph.links(tile, buffers[worker]), worker));
    }
}
