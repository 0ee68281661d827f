package org.crossdiff.internal.linear.graph;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.linear.BlockSystem;
import org.crossdiff.internal.parallel.Heap;
import org.crossdiff.internal.parallel.Workers;
import org.jspecify.annotations.Nullable;

/** All that a level of a graph keeps of its geometry, and the levels below. Any number of matrices may share it. */
public final class GraphShape {
    public final RunLayout layout;
    /** Those of all ranks. */
    final long cells;

    final float[] volume;

    /** The largest ratio of a cell's transmissibilities to its volume. */
    double coupling;

    /** What ties down each cell that is a whole part without fixed nodes; empty if none needs it. */
    private float[] anchors = new float[0];

    /** An anchor is lifted once so many times the storage outweighs it. */
    double anchorLift;

    private @Nullable Merging below;

    GraphShape(RunLayout layout, long cells) {
        this.layout = layout;
        this.cells = cells;
        volume = Aligned.floats(layout.length);
    }

    private GraphShape(CellGraph graph, RunLayout layout) {
        this(layout, graph.cells);
        coupling = graph.strongestCoupling();
        for (int cell = 0; cell < graph.cells; cell++) {
            Aligned.set(volume, layout.position[cell], (float) graph.volume[cell]);
        }
    }

    /** Builds at least one coarse level of {@link Aggregation}s, and goes on while cells are linked. No graph is kept. */
    public static GraphShape withLevels(CellGraph finest, RunLayout layout, Workers workers) {
        GraphShape top = new GraphShape(finest, layout);
        GraphShape shape = top;
        CellGraph graph = finest;
        do {
            Aggregation aggregation = new Aggregation(graph);
            Heap.reclaimAfter(graph.cells / 2);
            GraphShape coarse = new GraphShape(aggregation.coarse, RunLayout.of(aggregation.coarse, workers));
            shape.merge(new AggregateMerging(aggregation, shape.layout, coarse, workers));
            shape = coarse;
            graph = aggregation.coarse;
        } while (graph.linksCells());
        for (int cell = 0; cell < graph.cells; cell++) {
            if (graph.degree(cell) == 0) {
                double anchor = BlockSystem.ANCHOR * graph.volume[cell] / Math.sqrt(layout.length);
                shape.anchor(shape.layout.position[cell], anchor);
            }
        }
        return top;
    }

    void merge(Merging merging) {
        below = merging;
    }

    @Nullable
    Merging below() {
        return below;
    }

    synchronized void anchor(int position, double anchor) {
        anchors = anchors.length > 0 ? anchors : Aligned.floats(layout.length);
        Aligned.set(anchors, position, (float) anchor);
    }

    /** Lifts the anchors wherever a field is positive. */
    void release(float[] tied) {
        for (int at = 0; anchors.length > 0 && at < layout.firstGhost; at++) {
            if (Aligned.get(tied, at) > 0) {
                Aligned.set(anchors, at, 0);
            }
        }
    }

    float[] anchors() {
        return anchors;
    }
}
