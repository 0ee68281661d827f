package org.crossdiff.internal.linear.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToIntFunction;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Prefetcher;
import org.crossdiff.internal.sparse.Groups;

/**
 * Lays a graph out so that the grids' kernels apply. Consecutive cells form tiles that fit the L2 cache. A tile's cells
 * are coloured, and each colour is a padded run of positions whose cells do not touch, sorted by falling number of links.
 * The k-th links of a run then form a slot: a contiguous run of entries, lane for lane with the cells.
 */
public final class RunLayout {
    private static final int TILE_CELLS = 4096;

    /** The longest run. */
    public static final int LONGEST = TILE_CELLS;

    /** By node; the fixed nodes come after all runs. */
    public final int[] position;

    public final int length;
    public final Run[][] tiles;

    /** By entry, the position that it leads to. Padding leads back to its own lane. */
    public final int[] column;

    /** The positions from here on belong to fixed nodes. */
    public final int firstFixed;

    /** Tiles by colour: those of one colour do not touch, and can be relaxed at once. */
    final Groups tileColours;

    /** The first position and the first entry of each tile, then where the last tile ends. */
    final int[] tilePositions;

    final int[] tileEntries;

    /** By tile, one position in each cache line of doubles that it reads outside itself. */
    private final int[][] halos;

    /** Padded cells from position {@code at}; slot s has the entries from {@code slots[s]} to {@code slots[s + 1]}. */
    public static final class Run {
        public final int at;
        public final int count;
        public final int[] slots;

        /** The lanes that hold cells. */
        public final int cells;

        private Run(int at, int cells, int[] slots) {
            this.at = at;
            this.cells = cells;
            this.count = Aligned.padded(cells);
            this.slots = slots;
        }
    }

    private int positions;
    private int entries;

    public RunLayout(CellGraph graph) {
        position = new int[graph.nodes()];
        tiles = new Run[(graph.cells + TILE_CELLS - 1) / TILE_CELLS][];
        int[] colour = new int[graph.cells];
        int[] tileColour = new int[tiles.length];
        for (int tile = 0; tile < tiles.length; tile++) {
            tiles[tile] = layOut(graph, tile, colour, tileColour);
        }
        tileColours = new Groups(tileColour, Arrays.stream(tileColour).max().orElse(-1) + 1);
        firstFixed = positions;
        for (int node = graph.cells; node < graph.nodes(); node++) {
            position[node] = positions++;
        }
        length = Aligned.padded(positions);
        column = new int[entries];
        connect(graph);
        tilePositions = tileStarts(run -> run.at, firstFixed);
        tileEntries = tileStarts(run -> run.slots[0], entries);
        halos = new int[tiles.length][];
        Arrays.setAll(halos, this::halo);
    }

    /** Returns the entry of each link of the graph that was laid out. */
    public int[] entries(CellGraph graph) {
        int[] entry = new int[graph.neighbour.length];
        for (int cell = 0; cell < graph.cells; cell++) {
            Run run = runOf(cell);
            for (int slot = 0; slot < graph.degree(cell); slot++) {
                entry[graph.start[cell] + slot] = run.slots[slot] + position[cell] - run.at;
            }
        }
        return entry;
    }

    private Run runOf(int cell) {
        Run[] runs = tiles[cell / TILE_CELLS];
        int index = 0;
        while (position[cell] >= runs[index].at + runs[index].count) {
            index++;
        }
        return runs[index];
    }

    /** Has the processor fetch what a tile's gathers from these rows will read. */
    public void prefetch(int tile, double[][] rows, Prefetcher prefetcher) {
        prefetcher.range(column, tileEntries[tile], tileEntries[tile + 1]);
        prefetcher.range(rows, tilePositions[tile], tilePositions[tile + 1], halos[tile]);
    }

    private int[] halo(int tile) {
        BitSet lines = new BitSet();
        for (int at = tileEntries[tile]; at < tileEntries[tile + 1]; at++) {
            if (column[at] < tilePositions[tile] || column[at] >= tilePositions[tile + 1]) {
                lines.set(column[at] / Prefetcher.WORDS_IN_LINE);
            }
        }
        return lines.stream().map(line -> line * Prefetcher.WORDS_IN_LINE).toArray();
    }

    private int[] tileStarts(ToIntFunction<Run> start, int end) {
        int[] starts = new int[tiles.length + 1];
        Arrays.setAll(starts, tile -> tile < tiles.length ? start.applyAsInt(tiles[tile][0]) : end);
        return starts;
    }

    private Run[] layOut(CellGraph graph, int tile, int[] colour, int[] tileColour) {
        int first = tile * TILE_CELLS;
        int end = Math.min(graph.cells, first + TILE_CELLS);
        BitSet taken = new BitSet();
        BitSet tilesTaken = new BitSet();
        long[] keys = new long[end - first];
        for (int cell = first; cell < end; cell++) {
            taken.clear();
            for (int link = graph.start[cell]; link < graph.start[cell + 1]; link++) {
                int node = graph.neighbour[link];
                if (node < first) {
                    tilesTaken.set(tileColour[node / TILE_CELLS]);
                } else if (node < cell) {
                    taken.set(colour[node]);
                }
            }
            colour[cell] = taken.nextClearBit(0);
            keys[cell - first] =
                    (long) colour[cell] << 48 | (long) (Integer.MAX_VALUE - graph.degree(cell)) << 16 | (cell - first);
        }
        tileColour[tile] = tilesTaken.nextClearBit(0);
        Arrays.sort(keys);
        int[] order = new int[keys.length];
        for (int k = 0; k < keys.length; k++) {
            order[k] = first + (int) (keys[k] & 0xFFFF);
        }
        List<Run> runs = new ArrayList<>();
        int from = 0;
        for (int k = 1; k <= order.length; k++) {
            if (k == order.length || colour[order[k]] != colour[order[from]]) {
                runs.add(run(graph, Arrays.copyOfRange(order, from, k)));
                from = k;
            }
        }
        return runs.toArray(new Run[0]);
    }

    private Run run(CellGraph graph, int[] cells) {
        int[] slots = new int[graph.degree(cells[0]) + 1];
        slots[0] = entries;
        for (int slot = 0; slot + 1 < slots.length; slot++) {
            int lane = 0;
            while (lane < cells.length && graph.degree(cells[lane]) > slot) {
                lane++;
            }
            entries = Math.addExact(entries, Aligned.padded(lane));
            slots[slot + 1] = entries;
        }
        for (int lane = 0; lane < cells.length; lane++) {
            position[cells[lane]] = positions + lane;
        }
        Run run = new Run(positions, cells.length, slots);
        positions += run.count;
        return run;
    }

    private void connect(CellGraph graph) {
        for (Run[] tile : tiles) {
            for (Run run : tile) {
                for (int slot = 0; slot + 1 < run.slots.length; slot++) {
                    for (int at = run.slots[slot]; at < run.slots[slot + 1]; at++) {
                        column[at] = run.at + at - run.slots[slot];
                    }
                }
            }
        }
        for (int cell = 0; cell < graph.cells; cell++) {
            Run run = runOf(cell);
            for (int slot = 0; slot < graph.degree(cell); slot++) {
                column[run.slots[slot] + position[cell] - run.at] = position[graph.neighbour[graph.start[cell] + slot]];
            }
        }
    }
}
