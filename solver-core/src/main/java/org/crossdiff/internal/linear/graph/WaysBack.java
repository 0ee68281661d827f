package org.crossdiff.internal.linear.graph;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.parallel.Routes;
import org.crossdiff.internal.parallel.Workers;

/** For each entry of a coarse level, the entry that leads back. Those from ghosts are other ranks', and are fetched. */
final class WaysBack {
    /** An entry is its own for a fixed node and for padding. The fetched ones follow the layout's. */
    final int[] entries;

    /** The length of a row of entries that has room for those. */
    final int length;

    private final Routes routes;

    /** All ranks must call. */
    WaysBack(RunLayout layout, Workers workers) {
        entries = new int[layout.column.length];
        workers.forEach(layout.tiles.length, (tile, worker) -> {
            for (int entry = layout.tileEntries[tile]; entry < layout.tileEntries[tile + 1]; entry++) {
                entries[entry] = entry;
            }
            layout.forEachLink(
                    tile,
                    (entry, from, to) -> entries[entry] = to < layout.firstGhost ? layout.entryTo(to, from) : entry);
        });
        Ghosts ghosts = layout.ghosts;
        int[] nodeAt = new int[ghosts.count() > 0 ? layout.firstGhost : 0];
        for (int node = 0; nodeAt.length > 0 && layout.position[node] < layout.firstGhost; node++) {
            nodeAt[layout.position[node]] = node;
        }
        // Each is the ghost, and the node on this side.
        List<int[]> crossings = new ArrayList<>();
        for (int tile = 0; ghosts.count() > 0 && tile < layout.tiles.length; tile++) {
            layout.forEachLink(tile, (entry, from, to) -> {
                if (to >= layout.firstGhost && to < layout.firstFixed) {
                    entries[entry] = entries.length + crossings.size();
                    crossings.add(new int[] {to - layout.firstGhost, nodeAt[from]});
                }
            });
        }
        length = entries.length + crossings.size();
        Map<Long, Integer> ghostNamed = new HashMap<>();
        IntStream.range(0, ghosts.count()).forEach(ghost -> ghostNamed.put(ghosts.name(ghost), ghost));
        routes = Routes.ask(
                        workers.ranks(),
                        crossings.stream()
                                .mapToInt(link -> ghosts.owners()[link[0]])
                                .toArray(),
                        link -> ((long) ghosts.remotes()[crossings.get(link)[0]] << Integer.SIZE)
                                | crossings.get(link)[1],
                        (asker, nodes) -> layout.entryTo(
                                layout.position[(int) (nodes >> Integer.SIZE)],
                                layout.firstGhost + requireNonNull(ghostNamed.get(Ghosts.name(asker, (int) nodes)))))
                .placed(entry -> entry, link -> entries.length + link);
    }

    void fetch(float[][] rows) {
        routes.copy(rows, rows, Aligned.FLOAT_HEAD);
    }
}
