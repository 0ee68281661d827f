package org.crossdiff.internal.linear.graph;

import org.crossdiff.internal.parallel.Tiling;

/**
 * Cells and their links, which are listed from both ends and only a tile at a time, so that a large graph need never be
 * stored. The nodes after the cells are fixed: they have no unknown, and list no links.
 */
public interface TiledGraph {
    /** The cells that a tile should hold, so that it fits the L2 cache. */
    int TILE_CELLS = 4096;

    Tiling tiles();

    default int cells() {
        return tiles().first(tiles().count());
    }

    int fixedNodes();

    default Lattice lattice() {
        return Lattice.NONE;
    }

    /** Writes a tile into a buffer, and returns that. Several threads may call at once. */
    Links links(int tile, Links buffer);
}
