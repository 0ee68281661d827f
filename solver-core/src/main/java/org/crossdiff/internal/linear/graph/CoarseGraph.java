package org.crossdiff.internal.linear.graph;

/** A graph of {@link Pieces}, with what it knows of the finer ones. */
interface CoarseGraph extends TiledGraph {
    /** Returns the sum over a piece's finest cells of the square of their transmissibilities' sum. */
    double stiffness(int node);

    /** Returns, for each link of a tile, its transmissibility over the sum of its parts'. */
    float[] ratios(int tile);
}
