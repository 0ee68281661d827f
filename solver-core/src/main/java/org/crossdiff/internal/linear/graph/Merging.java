package org.crossdiff.internal.linear.graph;

import java.util.Arrays;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.parallel.Workers;

/** How a level's positions and entries go into those of the next coarser one. */
final class Merging {
    final GraphShape coarse;
    final Interpolation interpolation;

    /** The coarse level's {@link CellGraph#strongestCoupling}. */
    final double coupling;

    /** From fine positions to coarse ones, and from fine entries to coarse ones. */
    final Summation children;

    final Summation parts;

    /** A face's blocks are S + C and S - C, and only the diffusion S falls with distance: see the grids' AxisMap. */
    final float[] same;

    final float[] opposite;

    /** By coarse entry, the entry that leads back; itself for a fixed node and for padding. */
    final int[] back;

    Merging(Aggregation aggregation, RunLayout fine, GraphShape coarse, Workers workers) {
        this.coarse = coarse;
        CellGraph graph = aggregation.coarse;
        RunLayout layout = coarse.layout;
        int[] entry = layout.entries(graph);
        interpolation = new Interpolation(aggregation, fine, layout, workers);
        coupling = graph.strongestCoupling();
        children = new Summation(
                restate(aggregation.parent, fine.position, fine.length, layout.position), layout.tilePositions);
        parts = new Summation(
                restate(aggregation.coarseLink, fine.entries(aggregation.fine), fine.column.length, entry),
                layout.tileEntries);
        same = Aligned.floats(layout.column.length);
        opposite = Aligned.floats(layout.column.length);
        back = new int[layout.column.length];
        Arrays.setAll(back, at -> at);
        for (int cell = 0; cell < graph.cells; cell++) {
            for (int link = graph.start[cell]; link < graph.start[cell + 1]; link++) {
                double ratio = aggregation.ratio[link];
                int other = graph.neighbour[link];
                boolean toFixed = other >= graph.cells;
                Aligned.set(same, entry[link], (float) (toFixed ? ratio : (ratio + 1) / 2));
                Aligned.set(opposite, entry[link], (float) (toFixed ? 0 : (ratio - 1) / 2));
                back[entry[link]] = entry[toFixed ? link : graph.link(/* cell= */ other, /* node= */ cell)];
            }
        }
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
