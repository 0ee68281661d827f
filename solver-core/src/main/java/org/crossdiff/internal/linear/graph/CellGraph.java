package org.crossdiff.internal.linear.graph;

import java.util.Arrays;
import org.crossdiff.internal.parallel.Tiling;

/**
 * The cells of one level and their links, each listed from both ends. Nodes from {@link #cells} up are fixed: they have
 * a place but no unknown, and list no links.
 */
public final class CellGraph implements TiledGraph {
    public final int cells;
    public final int[] start;
    public final int[] neighbour;
    public final double[] transmissibility;

    final double[] volume;

    /** As {@code [axis][node]}. */
    final double[][] places;

    private final Tiling tiles;
    private Ghosts ghosts = Ghosts.NONE;

    private CellGraph(double[] volume, double[][] places, int[] start, int[] neighbour, double[] transmissibility) {
        this.cells = volume.length;
        this.volume = volume;
        this.places = places;
        this.start = start;
        this.neighbour = neighbour;
        this.transmissibility = transmissibility;
        tiles = TiledGraph.evenTiles(cells);
    }

    /** Links cells by faces, whose {@code from} is never a fixed node. */
    public static CellGraph of(double[] volume, double[][] places, int[] from, int[] to, double[] transmissibility) {
        int cells = volume.length;
        int[] start = new int[cells + 1];
        for (int face = 0; face < from.length; face++) {
            start[from[face] + 1]++;
            if (to[face] < cells) {
                start[to[face] + 1]++;
            }
        }
        for (int cell = 0; cell < cells; cell++) {
            start[cell + 1] += start[cell];
        }
        int[] next = start.clone();
        int[] neighbour = new int[start[cells]];
        double[] tau = new double[start[cells]];
        for (int face = 0; face < from.length; face++) {
            neighbour[next[from[face]]] = to[face];
            tau[next[from[face]]++] = transmissibility[face];
            if (to[face] < cells) {
                neighbour[next[to[face]]] = from[face];
                tau[next[to[face]]++] = transmissibility[face];
            }
        }
        return merged(volume, places, start, neighbour, tau);
    }

    /** Takes over lists of links, in which it adds up those that lead to the same node. */
    static CellGraph merged(double[] volume, double[][] places, int[] start, int[] neighbour, double[] tau) {
        int[] seenAt = new int[places[0].length];
        Arrays.fill(seenAt, -1);
        int kept = 0;
        for (int cell = 0; cell < volume.length; cell++) {
            int first = kept;
            for (int link = start[cell]; link < start[cell + 1]; link++) {
                int node = neighbour[link];
                if (seenAt[node] >= first) {
                    tau[seenAt[node]] += tau[link];
                } else {
                    seenAt[node] = kept;
                    neighbour[kept] = node;
                    tau[kept++] = tau[link];
                }
            }
            start[cell] = first;
        }
        start[volume.length] = kept;
        boolean same = kept == neighbour.length;
        return new CellGraph(
                volume,
                places,
                start,
                same ? neighbour : Arrays.copyOf(neighbour, kept),
                same ? tau : Arrays.copyOf(tau, kept));
    }

    @Override
    public Tiling tiles() {
        return tiles;
    }

    /** Takes the first nodes after the cells to be ghosts, which an {@link Aggregation} cannot handle. */
    public CellGraph withGhosts(Ghosts others) {
        ghosts = others;
        return this;
    }

    @Override
    public Ghosts ghosts() {
        return ghosts;
    }

    @Override
    public int fixedNodes() {
        return places[0].length - firstFixed();
    }

    @Override
    public Links links(int tile, Links buffer) {
        int first = tiles.first(tile);
        int count = start[tiles.end(tile)] - start[first];
        buffer.reset(first, tiles.end(tile) - first, count);
        System.arraycopy(neighbour, start[first], buffer.neighbour, 0, count);
        System.arraycopy(transmissibility, start[first], buffer.transmissibility, 0, count);
        for (int cell = first; cell < tiles.end(tile); cell++) {
            buffer.close(volume[cell], 0, start[cell + 1] - start[first]);
        }
        return buffer;
    }

    int degree(int cell) {
        return start[cell + 1] - start[cell];
    }

    /** Returns how far a cell's link leads along an axis. */
    double step(int cell, int link, int axis) {
        return places[axis][neighbour[link]] - places[axis][cell];
    }

    /** Returns the link from a cell to a node that it touches. */
    int link(int cell, int node) {
        int link = start[cell];
        while (neighbour[link] != node) {
            link++;
        }
        return link;
    }

    int linksToFixedNodes() {
        int count = 0;
        for (int node : neighbour) {
            count += node >= cells ? 1 : 0;
        }
        return count;
    }

    boolean linksCells() {
        return linksToFixedNodes() < neighbour.length;
    }

    /** Returns the largest ratio of a cell's transmissibilities to its volume. */
    double strongestCoupling() {
        double most = 0;
        for (int cell = 0; cell < cells; cell++) {
            double sum = 0;
            for (int link = start[cell]; link < start[cell + 1]; link++) {
                sum += transmissibility[link];
            }
            most = Math.max(most, sum / volume[cell]);
        }
        return most;
    }
}
