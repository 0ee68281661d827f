package org.crossdiff.internal.linear.graph;

import java.util.Arrays;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Prefetcher;
import org.crossdiff.internal.parallel.Routes;
import org.crossdiff.internal.parallel.Tiling;
import org.crossdiff.internal.parallel.Workers;

/**
 * Lays a graph out so that the grids' kernels apply. Consecutive cells form tiles that fit the L2 cache. A tile's cells
 * are coloured, and each colour is a padded run of positions whose cells do not touch, sorted by falling number of links.
 * The k-th links of a run then form a slot: a contiguous run of entries, lane for lane with the cells.
 */
public final class RunLayout {
    /** The longest run. */
    public static final int LONGEST = TiledGraph.TILE_CELLS;

    /** By node; the ghosts and the fixed nodes come after all runs. */
    public final int[] position;

    public final int length;
    public final Run[][] tiles;

    /** By entry, the position that it leads to. Padding leads back to its own lane. */
    public final int[] column;

    /** The positions from here on belong to ghosts, and those from the next on to fixed nodes. */
    public final int firstGhost;

    public final int firstFixed;

    /** From the positions of cells to those of their ghosts. */
    public final Routes halo;

    final Ghosts ghosts;

    /** The first position and the first entry of each tile, then where the last tile ends. */
    final int[] tilePositions;

    final int[] tileEntries;

    final SweepOrder sweep;

    /** By tile, one position in each cache line of doubles that it reads outside itself. */
    private final int[][] halos;

    /** By vector of positions. */
    private final Run[] runs;

    /** Padded cells from position {@code at}; slot s has the entries from {@code slots[s]} to {@code slots[s + 1]}. */
    public static final class Run {
        public final int at;
        public final int count;
        public final int[] slots;

        /** The lanes that hold cells. */
        public final int cells;

        private Run(int at, int firstEntry, int[] lanes) {
            this.at = at;
            cells = lanes[0];
            count = Aligned.padded(cells);
            slots = new int[lanes.length];
            slots[0] = firstEntry;
            for (int slot = 1; slot < slots.length; slot++) {
                slots[slot] = slots[slot - 1] + Aligned.padded(lanes[slot]);
            }
        }
    }

    public static RunLayout of(TiledGraph graph, Workers workers) {
        int[] position = new int[graph.firstFixed() + graph.fixedNodes()];
        TilePlan[] plans = new TilePlan[graph.tiles().count()];
        TileWalk walk = new TileWalk(workers);
        walk.over(graph, (tile, links, worker) -> plans[tile] = new TilePlan(graph, links, position));
        RunLayout layout = new RunLayout(graph, plans, position, workers);
        walk.over(graph, (tile, links, worker) -> layout.connect(tile, links));
        return layout;
    }

    /** Takes over the positions that the plans have written. Every tile is yet to be {@linkplain #connect connected}. */
    RunLayout(TiledGraph graph, TilePlan[] plans, int[] position, Workers workers) {
        this.position = position;
        tilePositions = new int[plans.length + 1];
        tileEntries = new int[plans.length + 1];
        for (int tile = 0; tile < plans.length; tile++) {
            tilePositions[tile + 1] = tilePositions[tile] + plans[tile].positions;
            tileEntries[tile + 1] = Math.addExact(tileEntries[tile], plans[tile].entries);
        }
        ghosts = graph.ghosts();
        firstGhost = tilePositions[plans.length];
        firstFixed = firstGhost + Aligned.padded(ghosts.count());
        for (int ghost = 0; ghost < ghosts.count(); ghost++) {
            position[graph.cells() + ghost] = firstGhost + ghost;
        }
        for (int node = 0; node < graph.fixedNodes(); node++) {
            position[graph.firstFixed() + node] = firstFixed + node;
        }
        length = Aligned.padded(firstFixed + graph.fixedNodes());
        column = new int[tileEntries[plans.length]];
        tiles = new Run[plans.length][];
        halos = new int[plans.length][];
        runs = new Run[firstGhost / Aligned.STEP];
        workers.forEach(plans.length, (tile, worker) -> place(tile, plans[tile], graph.tiles()));
        halo = ghosts.routes().placed(node -> position[node], ghost -> firstGhost + ghost);
        sweep = new SweepOrder(plans, halo, workers.ranks());
    }

    /** Returns the entry of a cell's link, given the cell's position and which of its links that is. */
    int entry(int at, int slot) {
        Run run = runs[at / Aligned.STEP];
        return run.slots[slot] + at - run.at;
    }

    /** Returns the entry of the first link from the cell at one position to another position, which it touches. */
    public int entryTo(int at, int other) {
        int slot = 0;
        while (column[entry(at, slot)] != other) {
            slot++;
        }
        return entry(at, slot);
    }

    /** Returns the entry of each link of the graph that was laid out. */
    public int[] entries(CellGraph graph) {
        int[] entry = new int[graph.neighbour.length];
        for (int cell = 0; cell < graph.cells; cell++) {
            for (int slot = 0; slot < graph.degree(cell); slot++) {
                entry[graph.start[cell] + slot] = entry(position[cell], slot);
            }
        }
        return entry;
    }

    /** Returns whether any of a tile's links may lead to a fixed node. */
    public boolean touchesFixed(int tile) {
        int[] halo = halos[tile];
        return halo.length > 0 && halo[halo.length - 1] >= firstFixed;
    }

    /** Has the processor fetch what a tile's gathers from these rows will read. */
    public void prefetch(int tile, double[][] rows, Prefetcher prefetcher) {
        prefetcher.range(column, tileEntries[tile], tileEntries[tile + 1]);
        prefetcher.range(rows, tilePositions[tile], tilePositions[tile + 1], halos[tile]);
    }

    void prefetch(int tile, float[] row, Prefetcher prefetcher) {
        prefetcher.range(row, tilePositions[tile], tilePositions[tile + 1], halos[tile]);
    }

    /** Returns the entry of each link of one tile. */
    public int[] entries(Links links) {
        int[] entries = new int[links.count()];
        for (int cell = 0; cell < links.cells; cell++) {
            int at = position[links.first + cell];
            Run run = runs[at / Aligned.STEP];
            for (int link = links.start[cell], slot = 0; link < links.start[cell + 1]; link++, slot++) {
                entries[link] = run.slots[slot] + at - run.at;
            }
        }
        return entries;
    }

    /** Writes a tile's columns, and returns its {@link #entries(Links)}. */
    int[] connect(int tile, Links links) {
        for (Run run : tiles[tile]) {
            for (int slot = 1; slot < run.slots.length; slot++) {
                for (int at = run.slots[slot] - Aligned.STEP; at < run.slots[slot]; at++) {
                    column[at] = run.at + at - run.slots[slot - 1];
                }
            }
        }
        int[] entries = entries(links);
        int[] lines = new int[Aligned.STEP];
        int count = 0;
        for (int link = 0; link < entries.length; link++) {
            int other = position[links.neighbour[link]];
            column[entries[link]] = other;
            if (links.within(link) < 0) {
                int line = other - other % Prefetcher.WORDS_IN_LINE;
                lines = count < lines.length ? lines : Arrays.copyOf(lines, 4 * count);
                lines[count] = line;
                count += count > 0 && lines[count - 1] == line ? 0 : 1;
            }
        }
        halos[tile] = distinct(lines, count);
        return entries;
    }

    private static int[] distinct(int[] values, int count) {
        Arrays.sort(values, 0, count);
        int kept = 0;
        for (int k = 0; k < count; k++) {
            if (k == 0 || values[k] != values[kept - 1]) {
                values[kept++] = values[k];
            }
        }
        return Arrays.copyOf(values, kept);
    }

    private void place(int tile, TilePlan plan, Tiling nodes) {
        for (int node = nodes.first(tile); node < nodes.end(tile); node++) {
            position[node] += tilePositions[tile];
        }
        tiles[tile] = new Run[plan.runs.size()];
        int at = tilePositions[tile];
        int entry = tileEntries[tile];
        for (int index = 0; index < plan.runs.size(); index++) {
            Run run = new Run(at, entry, plan.runs.get(index));
            tiles[tile][index] = run;
            Arrays.fill(runs, at / Aligned.STEP, (at + run.count) / Aligned.STEP, run);
            at += run.count;
            entry = run.slots[run.slots.length - 1];
        }
    }

    /** Takes the two positions of a link. */
    @FunctionalInterface
    public interface LinkVisit {
        void accept(int entry, int from, int to);
    }

    /** Visits every link of a tile. */
    public void forEachLink(int tile, LinkVisit visit) {
        for (Run run : tiles[tile]) {
            for (int slot = 0; slot + 1 < run.slots.length; slot++) {
                for (int entry = run.slots[slot], at = run.at; entry < run.slots[slot + 1]; entry++, at++) {
                    if (column[entry] != at) {
                        visit.accept(entry, at, column[entry]);
                    }
                }
            }
        }
    }
}
