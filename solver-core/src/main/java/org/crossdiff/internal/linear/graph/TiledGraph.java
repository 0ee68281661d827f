package org.crossdiff.internal.linear.graph;

import java.util.Arrays;
import org.crossdiff.internal.parallel.Tiling;

/**
 * Cells and their links, which are listed from both ends and only a tile at a time, so that a large graph need never be
 * stored. After the cells come the {@link Ghosts}, and then the fixed nodes, which have no unknown. Neither list links.
 */
public interface TiledGraph {
    /** The cells that a tile should hold, so that it fits the L2 cache. */
    int TILE_CELLS = 4096;

    /** Returns full tiles, but for the last. */
    static Tiling evenTiles(int cells) {
        int[] edges = new int[(cells + TILE_CELLS - 1) / TILE_CELLS + 1];
        Arrays.setAll(edges, tile -> Math.min(cells, tile * TILE_CELLS));
        return new Tiling(edges);
    }

    Tiling tiles();

    default int cells() {
        return tiles().first(tiles().count());
    }

    default Ghosts ghosts() {
        return Ghosts.NONE;
    }

    default int firstFixed() {
        return cells() + ghosts().count();
    }

    int fixedNodes();

    default Lattice lattice() {
        return Lattice.NONE;
    }

    /** Writes a tile into a buffer, and returns that. Several threads may call at once. */
    Links links(int tile, Links buffer);
}
