package org.crossdiff.internal.linear.graph;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.parallel.Workers;

/** A number for each entry of a layout. A tile with few different ones, as in an image, keeps a byte for each. */
public final class EntryWeights {
    private static final int CODES = 256;

    private final int[] tileEntries;
    private final byte[] codes;

    /** By tile: the value of each code or, if there were too many, of each entry. */
    private final double[][] values;

    private final boolean[] coded;

    EntryWeights(RunLayout layout) {
        tileEntries = layout.tileEntries;
        codes = new byte[layout.column.length];
        values = new double[layout.tiles.length][];
        coded = new boolean[values.length];
    }

    /** Returns the transmissibilities of the graph that was laid out. */
    static EntryWeights of(TiledGraph graph, RunLayout layout, Workers workers) {
        EntryWeights weights = new EntryWeights(layout);
        new TileWalk(workers).over(graph, (tile, links, worker) -> weights.put(tile, links, layout.entries(links)));
        return weights;
    }

    /** Writes so many of a tile's entries to the start of an {@link Aligned} array. Padding has 0. */
    public void read(int tile, int first, int count, double[] into) {
        double[] known = values[tile];
        if (!coded[tile]) {
            System.arraycopy(known, first - tileEntries[tile], into, Aligned.DOUBLE_HEAD, count);
            return;
        }
        for (int k = 0; k < count; k++) {
            Aligned.set(into, k, known[codes[first + k] & (known.length - 1)]);
        }
    }

    void put(int tile, Links links, int[] entries) {
        coded[tile] = encode(tile, links, entries);
        if (!coded[tile]) {
            values[tile] = new double[tileEntries[tile + 1] - tileEntries[tile]];
            for (int link = 0; link < entries.length; link++) {
                values[tile][entries[link] - tileEntries[tile]] = links.transmissibility[link];
            }
        }
    }

    /** The codes are the places in a hash table, which is given up once it is half full. Code 0 stays 0. */
    private boolean encode(int tile, Links links, int[] entries) {
        double[] table = new double[CODES];
        int used = 0;
        for (int link = 0; link < entries.length; link++) {
            double value = links.transmissibility[link];
            int code = (int) ((Double.doubleToRawLongBits(value) * 0x9E3779B97F4A7C15L) >>> 56) | 1;
            while (table[code] != value) {
                if (table[code] == 0) {
                    table[code] = value;
                    if (++used > CODES / 2) {
                        return false;
                    }
                } else {
                    code = code % (CODES - 1) + 1;
                }
            }
            codes[entries[link]] = (byte) code;
        }
        values[tile] = table;
        return true;
    }
}
