package org.crossdiff.internal.linear.graph;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.linear.graph.GraphMatrix.Scratch;
import org.crossdiff.internal.linear.graph.RunLayout.Run;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.sparse.Cycle;
import org.jspecify.annotations.Nullable;

/** How a level's positions and entries go into those of the next coarser one, and how a correction comes back. */
abstract class Merging {
    final GraphShape coarse;

    /**
     * By coarse entry, what is left of its summed blocks. They are S + C and S - C, and only the diffusion S falls with
     * distance. Of that, |C| is kept whole, as in upwinding.
     */
    final float[] ratio;

    final WaysBack back;

    /** The way to the coarse level, if other ranks hold it than made it. */
    final @Nullable Handover handover;

    /** Where this rank's sums lie: on the coarse level itself, or where they wait to be handed over. */
    final RunLayout summed;

    Merging(GraphShape coarse, float[] ratio, @Nullable Handover handover, Workers workers) {
        this.coarse = coarse;
        this.ratio = ratio;
        this.handover = handover;
        summed = handover == null ? coarse.layout : handover.made();
        back = new WaysBack(coarse.layout, workers);
    }

    /** A link to a fixed node has no way back, by which to tell its diffusion from its flow. */
    float[] ratioWithWholeFixedLinks() {
        float[] whole = ratio.clone();
        for (int entry = 0; entry < back.entries.length; entry++) {
            if (back.entries[entry] == entry) {
                Aligned.set(whole, entry, 1);
            }
        }
        return whole;
    }

    /** Overwrites a tile of the {@link #summed} rows with the sums over its cells. */
    abstract void sumCells(int tile, float[][] fine, float[][] sums);

    /** The same for rows of entries. */
    abstract void sumLinks(int tile, float[][] fine, float[][] sums);

    /** Adds the coarse solution to x on a run, or puts it there unless {@code keep}. */
    abstract void interpolate(GraphTransfer from, float[][] x, boolean keep, Run run, Scratch scratch);

    /** Returns what suits this kind of interpolation. */
    abstract Regimen regimen();

    /**
     * How to cycle.
     *
     * @param weights that of each sweep, by pass. A tile's second sweep is cheap, as the tile is in cache; but only a
     *     second pass smooths across tiles' edges
     */
    record Regimen(Cycle cycle, float[][] weights) {}
}
