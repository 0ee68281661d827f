package org.crossdiff.internal.linear.graph;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.linear.graph.GraphMatrix.Scratch;
import org.crossdiff.internal.linear.graph.RunLayout.Run;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.sparse.Cycle;

/** How a level's positions and entries go into those of the next coarser one, and how a correction comes back. */
abstract class Merging {
    final GraphShape coarse;

    /**
     * By coarse entry, what is left of its summed blocks. They are S + C and S - C, and only the diffusion S falls with
     * distance. Of that, |C| is kept whole, as in upwinding.
     */
    final float[] ratio;

    /** By coarse entry, the entry that leads back; itself for a fixed node and for padding. */
    final int[] back;

    Merging(GraphShape coarse, float[] ratio, Workers workers) {
        this.coarse = coarse;
        this.ratio = ratio;
        RunLayout layout = coarse.layout;
        back = new int[layout.column.length];
        workers.forEach(layout.tiles.length, (tile, worker) -> {
            for (Run run : layout.tiles[tile]) {
                findWaysBack(layout, run);
            }
        });
    }

    /** A link to a fixed node has no way back, by which to tell its diffusion from its flow. */
    float[] ratioWithWholeFixedLinks() {
        float[] whole = ratio.clone();
        for (int entry = 0; entry < back.length; entry++) {
            if (back[entry] == entry) {
                Aligned.set(whole, entry, 1);
            }
        }
        return whole;
    }

    /** Overwrites a coarse tile of every row with the sums over its cells. */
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

    private void findWaysBack(RunLayout layout, Run run) {
        for (int slot = 0; slot + 1 < run.slots.length; slot++) {
            for (int entry = run.slots[slot], at = run.at; entry < run.slots[slot + 1]; entry++, at++) {
                int other = layout.column[entry];
                back[entry] = other == at || other >= layout.firstFixed ? entry : layout.entryTo(other, at);
            }
        }
    }
}
