package org.crossdiff.internal.linear.graph;

import java.util.Arrays;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.linear.graph.GraphMatrix.Scratch;
import org.crossdiff.internal.linear.graph.RunLayout.Run;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.sparse.Cycle;

/** The merging of an {@link Aggregation}, with linear interpolation: the fastest where the medium is even. */
final class AggregateMerging extends Merging {
    private static final Regimen REGIMEN = new Regimen(Cycle.NEARLY_V, new float[][] {{1.2f, 1.6f}, {1.5f, 1.1f}});

    private final Interpolation interpolation;

    /** From fine positions to coarse ones, and from fine entries to coarse ones. */
    private final Summation children;

    private final Summation parts;

    AggregateMerging(Aggregation aggregation, RunLayout fine, GraphShape coarse, Workers workers) {
        super(coarse, Aligned.floats(coarse.layout.column.length), null, workers);
        RunLayout layout = coarse.layout;
        int[] entry = layout.entries(aggregation.coarse);
        interpolation = new Interpolation(aggregation, fine, layout, workers);
        children = new Summation(
                restate(aggregation.parent, fine.position, fine.length, layout.position), layout.tilePositions);
        parts = new Summation(
                restate(aggregation.coarseLink, fine.entries(aggregation.fine), fine.column.length, entry),
                layout.tileEntries);
        for (int link = 0; link < entry.length; link++) {
            Aligned.set(ratio, entry[link], (float) aggregation.ratio[link]);
        }
    }

    @Override
    void sumCells(int tile, float[][] fine, float[][] sums) {
        children.apply(tile, fine, sums);
    }

    @Override
    void sumLinks(int tile, float[][] fine, float[][] sums) {
        parts.apply(tile, fine, sums);
    }

    @Override
    void interpolate(GraphTransfer from, float[][] x, boolean keep, Run run, Scratch scratch) {
        interpolation.apply(from, x, keep, run, scratch);
    }

    @Override
    Regimen regimen() {
        return REGIMEN;
    }

    /** Restates a map between the graphs' items as one between their places in the layouts. */
    private static int[] restate(int[] map, int[] finePlace, int finePlaces, int[] coarsePlace) {
        int[] byPlace = new int[finePlaces];
        Arrays.fill(byPlace, -1);
        for (int item = 0; item < map.length; item++) {
            byPlace[finePlace[item]] = map[item] < 0 ? -1 : coarsePlace[map[item]];
        }
        return byPlace;
    }
}
