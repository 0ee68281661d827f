package org.crossdiff.internal.linear.graph;

import java.util.Arrays;
import org.crossdiff.internal.kernel.Aligned;
import org.crossdiff.internal.linear.graph.RunLayout.Run;
import org.crossdiff.internal.parallel.Workers;

/** The link between a level and the next coarser one, which it builds. Every sum gathers, so tiles never collide. */
final class GraphTransfer {
    final GraphMatrix fine;
    final GraphMatrix coarse;
    final Interpolation interpolation;

    /** The coarse level's right side and solution. */
    final float[][] rhs;

    final float[][] x;

    /** The coarse level's {@link CellGraph#strongestCoupling}. */
    final double coupling;

    /** Fine positions by coarse position, and fine entries by coarse entry. */
    private final Groups children;

    private final Groups parts;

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
        children =
                regroup(aggregation.parent, fine.layout.position, fine.layout.length, layout.position, layout.length);
        parts = regroup(
                aggregation.coarseLink,
                fine.layout.entry,
                fine.layout.column.length,
                layout.entry,
                layout.column.length);
        same = new float[layout.column.length];
        opposite = new float[layout.column.length];
        sums = Aligned.floats(fine.coupling.length, layout.column.length);
        for (int link = 0; link < graph.neighbour.length; link++) {
            double ratio = aggregation.ratio[link];
            boolean toFixed = graph.neighbour[link] >= graph.cells;
            same[layout.entry[link]] = (float) (toFixed ? ratio : (ratio + 1) / 2);
            opposite[layout.entry[link]] = (float) (toFixed ? 0 : (ratio - 1) / 2);
        }
    }

    /** The first of two passes that build the coarse matrix. */
    void sumBlocks(Run run) {
        for (int entry = 0; entry < sums.length; entry++) {
            sum(parts, fine.coupling[entry], sums[entry], run.slots[0], run.slots[run.slots.length - 1]);
        }
        for (int entry = 0; entry < fine.local.length; entry++) {
            sum(children, fine.local[entry], coarse.local[entry], run.at, run.at + run.count);
        }
    }

    /** Rescales a run's summed blocks to the coarse distances, and adds up its faces' share of the diagonal. */
    void rescaleBlocks(Run run) {
        for (int entry = 0; entry < sums.length; entry++) {
            Aligned.fill(coarse.diagonal[entry], run.at, run.count, 0);
            for (int slot = 0; slot + 1 < run.slots.length; slot++) {
                rescale(
                        sums[entry],
                        coarse.coupling[entry],
                        coarse.diagonal[entry],
                        run.at - run.slots[slot],
                        run.slots[slot],
                        run.slots[slot + 1]);
            }
        }
    }

    void restrict(Run run, float[][] residual) {
        for (int i = 0; i < rhs.length; i++) {
            sum(children, residual[i], rhs[i], run.at, run.at + run.count);
        }
    }

    private void rescale(float[] sum, float[] out, float[] diagonal, int toPosition, int from, int to) {
        int[] back = coarse.layout.opposite;
        for (int at = from; at < to; at++) {
            float own = Aligned.get(sum, at);
            float other = Aligned.get(sum, back[at]);
            Aligned.set(out, at, same[at] * own + opposite[at] * other);
            Aligned.add(diagonal, at + toPosition, same[at] * other + opposite[at] * own);
        }
    }

    /** Walks the members, not the groups: a loop over a group's few members would be mispredicted every time. */
    private static void sum(Groups groups, float[] values, float[] out, int from, int to) {
        int[] members = groups.members;
        int[] owners = groups.owners;
        Aligned.fill(out, from, to - from, 0);
        for (int member = groups.start[from]; member < groups.start[to]; member++) {
            Aligned.add(out, owners[member], Aligned.get(values, members[member]));
        }
    }

    /** Restates a map between the graphs' items as one between their places in the layouts. */
    private static Groups regroup(int[] map, int[] finePlace, int finePlaces, int[] coarsePlace, int coarsePlaces) {
        int[] groupOf = new int[finePlaces];
        Arrays.fill(groupOf, -1);
        for (int item = 0; item < map.length; item++) {
            groupOf[finePlace[item]] = map[item] < 0 ? -1 : coarsePlace[map[item]];
        }
        return new Groups(groupOf, coarsePlaces);
    }
}
