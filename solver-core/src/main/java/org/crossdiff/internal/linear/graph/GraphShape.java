package org.crossdiff.internal.linear.graph;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Heap;
import org.crossdiff.internal.parallel.Workers;
import org.jspecify.annotations.Nullable;

/** All that a level of a graph keeps of its geometry, and the levels below. Any number of matrices may share it. */
public final class GraphShape {
    public final RunLayout layout;
    final int cells;
    final float[] volume;

    /** The volume of each cell that has no link at all, and so is a whole part without fixed nodes. */
    final float[] floating;

    private @Nullable Merging below;

    private GraphShape(CellGraph graph, RunLayout layout) {
        this.layout = layout;
        cells = graph.cells;
        volume = Aligned.floats(layout.length);
        floating = Aligned.floats(layout.length);
        for (int cell = 0; cell < cells; cell++) {
            float size = (float) graph.volume[cell];
            Aligned.set(volume, layout.position[cell], size);
            Aligned.set(floating, layout.position[cell], graph.degree(cell) == 0 ? size : 0);
        }
    }

    /** Builds at least one coarse level, and goes on while cells are linked. No graph is kept. */
    public static GraphShape withLevels(CellGraph finest, RunLayout layout, Workers workers) {
        GraphShape top = new GraphShape(finest, layout);
        GraphShape shape = top;
        CellGraph graph = finest;
        do {
            Aggregation aggregation = new Aggregation(graph);
            Heap.reclaimAfter(graph.cells / 2);
            GraphShape coarse = new GraphShape(aggregation.coarse, new RunLayout(aggregation.coarse));
            shape.below = new Merging(aggregation, shape.layout, coarse, workers);
            shape = coarse;
            graph = aggregation.coarse;
        } while (graph.linksCells());
        return top;
    }

    @Nullable
    Merging below() {
        return below;
    }
}
