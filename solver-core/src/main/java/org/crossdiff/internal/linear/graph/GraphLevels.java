package org.crossdiff.internal.linear.graph;

import org.crossdiff.internal.parallel.Workers;
import org.jspecify.annotations.Nullable;

/**
 * A graph as the assembly and multigrid use it.
 *
 * @param pieces what was learnt from building the levels, if they are of that kind
 */
public record GraphLevels(
        GraphShape finest,
        EntryWeights transmissibilities,
        @Nullable PieceLevels pieces) {
    /** For a medium that is nearly even. */
    public static GraphLevels ofAggregates(CellGraph graph, Workers workers) {
        RunLayout layout = RunLayout.of(graph, workers);
        return new GraphLevels(
                GraphShape.withLevels(graph, layout, workers), EntryWeights.of(graph, layout, workers), null);
    }

    /** For any medium. {@code coupling} is the sum of a typical cell's transmissibilities over its volume. */
    public static GraphLevels ofPieces(TiledGraph graph, double coupling, Workers workers) {
        PieceLevels pieces = new PieceLevels(graph, coupling, workers);
        return new GraphLevels(pieces.finest, pieces.transmissibilities, pieces);
    }

    /** The same with pieces that follow another graph, which has the same links. */
    public static GraphLevels ofPieces(TiledGraph graph, TiledGraph guide, double coupling, Workers workers) {
        PieceLevels pieces = new PieceLevels(guide, coupling, workers);
        return new GraphLevels(pieces.finest, EntryWeights.of(graph, pieces.finest.layout, workers), pieces);
    }

    public RunLayout layout() {
        return finest.layout;
    }
}
