package org.crossdiff.internal.linear.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.crossdiff.internal.linear.graph.RunLayout.Run;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.sparse.Groups;

/**
 * The connected parts in which this rank has cells. Each part ends as one cell of some level, from which its label is handed up.
 *
 * @param positions the finest ones, by part
 * @param names by part: {@link #OWN}, or if other ranks may have cells of it too, the same number on all
 */
public record PartLabels(Groups positions, long[] names) {
    public static final long OWN = -1;

    /** Returns parts that lie on this rank alone. */
    public static PartLabels own(Groups positions) {
        long[] names = new long[positions.count()];
        Arrays.fill(names, OWN);
        return new PartLabels(positions, names);
    }

    static PartLabels of(RunLayout finest, List<PieceMerging> mergings, Ranks ranks) {
        int[] below = new int[0];
        List<Long> names = new ArrayList<>();
        for (int level = mergings.size(); level >= 0; level--) {
            RunLayout layout = level == 0 ? finest : mergings.get(level - 1).coarse.layout;
            int[] part = new int[layout.firstGhost];
            Arrays.fill(part, -1);
            for (Run[] tile : layout.tiles) {
                for (Run run : tile) {
                    for (int at = run.at; at < run.at + run.cells; at++) {
                        int parent = level == mergings.size() ? 0 : mergings.get(level).parent[at];
                        part[at] = parent < below.length ? below[parent] : add(names, OWN);
                    }
                }
            }
            Handover handover = level == 0 ? null : mergings.get(level - 1).handover;
            below = handover == null ? part : handBack(handover, part, names, level * ranks.count() + ranks.rank());
        }
        return new PartLabels(
                new Groups(below, names.size()),
                names.stream().mapToLong(Long::longValue).toArray());
    }

    /** Returns the rank that adds up a part that has a name. */
    public static int homeOf(long name, Ranks ranks) {
        return Ghosts.rankIn(name) % ranks.count();
    }

    private static int add(List<Long> names, long name) {
        names.add(name);
        return names.size() - 1;
    }

    /** Labels the pieces as they were made, and replaces the names by those of their parts. */
    private static int[] handBack(Handover handover, int[] part, List<Long> names, int namer) {
        int[] made = new int[handover.made().firstGhost];
        List<Long> before = List.copyOf(names);
        names.clear();
        Map<Long, Integer> labels = new HashMap<>();
        handover.cells()
                .reversed()
                .carry(
                        at -> (double)
                                (before.get(part[at]) == OWN ? Ghosts.name(namer, part[at]) : before.get(part[at])),
                        (at, name) -> made[at] = labels.computeIfAbsent((long) name, key -> add(names, key)));
        return made;
    }
}
