package org.crossdiff.internal.linear.graph;

import java.util.Arrays;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.RowSum;
import org.crossdiff.internal.linear.graph.GraphMatrix.Scratch;
import org.crossdiff.internal.linear.graph.RunLayout.Run;
import org.crossdiff.internal.parallel.Workers;

/** The link between a level and the next coarser one, which it builds.  */
final class GraphTransfer {
    final GraphMatrix fine;
    final GraphMatrix coarse;
    final Interpolation interpolation;

    /** The coarse level's right side and solution. */
    final float[][] rhs;

    final float[][] x;

    /** The coarse level's {@link CellGraph#strongestCoupling}. */
    final double coupling;

    /** From fine positions to coarse ones, and from fine entries to coarse ones. */
    private final Summation children;

    private final Summation parts;

    /** A face's blocks are S + C and S - C, and only the diffusion S falls with distance: see the grids' AxisMap. */
    private final float[] same;

    private final float[] opposite;
    private final float[][] sums;

    GraphTransfer(GraphMatrix fine, Workers workers) {
        this.fine = fine;
        Aggregation aggregation = new Aggregation(fine.graph);
        CellGraph graph = aggregation.coarse;
        RunLayout layout = new RunLayout(graph);
        coarse = new GraphMatrix(graph, layout, fine.blockSize, fine.local.length > 0, workers);
        interpolation = new Interpolation(aggregation, fine.layout, layout, workers);
        rhs = Aligned.floats(fine.blockSize, layout.length);
        x = Aligned.floats(fine.blockSize, layout.length);
        coupling = graph.strongestCoupling();
        children = new Summation(
                restate(aggregation.parent, fine.layout.position, fine.layout.length, layout.position),
                layout.tilePositions);
        parts = new Summation(
                restate(aggregation.coarseLink, fine.layout.entry, fine.layout.column.length, layout.entry),
                layout.tileEntries);
        same = Aligned.floats(layout.column.length);
        opposite = Aligned.floats(layout.column.length);
        sums = Aligned.floats(fine.coupling.length, layout.column.length);
        for (int link = 0; link < graph.neighbour.length; link++) {
            double ratio = aggregation.ratio[link];
            boolean toFixed = graph.neighbour[link] >= graph.cells;
            Aligned.set(same, layout.entry[link], (float) (toFixed ? ratio : (ratio + 1) / 2));
            Aligned.set(opposite, layout.entry[link], (float) (toFixed ? 0 : (ratio - 1) / 2));
        }
    }

    /** The first of two passes that build the coarse matrix. */
    void sumBlocks(int tile) {
        parts.apply(tile, fine.coupling, sums);
        children.apply(tile, fine.local, coarse.local);
    }

    /** Rescales a run's summed blocks to the coarse distances, and adds up its faces' share of the diagonal. */
    void rescaleBlocks(Run run, Scratch scratch) {
        float[] back = scratch.work[0];
        for (int entry = 0; entry < sums.length; entry++) {
            float[] diagonal = coarse.diagonal[entry];
            Aligned.fill(diagonal, run.at, run.count, 0);
            for (int slot = 0; slot + 1 < run.slots.length; slot++) {
                int at = run.slots[slot];
                int count = run.slots[slot + 1] - at;
                Aligned.gather(back, sums[entry], coarse.layout.opposite, at, count);
                RowSum sum = scratch.rowSum;
                sum.plus(same, at, sums[entry], at).plus(opposite, at, back, 0).into(coarse.coupling[entry], at, count);
                sum.plus(diagonal, run.at)
                        .plus(same, at, back, 0)
                        .plus(opposite, at, sums[entry], at)
                        .into(diagonal, run.at, count);
            }
        }
    }

    void restrict(int tile, float[][] residual) {
        children.apply(tile, residual, rhs);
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
