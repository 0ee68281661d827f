package org.crossdiff.internal.linear.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.linear.graph.PieceMerging.Stage;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.parallel.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Builds the levels of a porous medium, whose coarse cells are {@link Pieces}, down to where each connected part is one
 * cell. It reads every graph twice, tile by tile, and keeps none.
 */
public final class PieceLevels {
    /** The slowest mode outlasts the filling times of the levels' cells, added up, by less than this. */
    private static final double SLOWEST_MODE = 4;

    /**
     * Ties a closed part down, in shares of the root of its cells' squared links: that is how the rounding of their residuals
     * adds up. With less, the part would drift by more than the cycles are to resolve.
     */
    private static final double ANCHOR = 1e-2;

    private static final double ANCHOR_LIFT = 10;

    final GraphShape finest;
    final EntryWeights transmissibilities;

    private final Workers workers;
    private final TileWalk walk;
    private final Links[] buffers;
    private final List<PieceMerging> mergings = new ArrayList<>();
    private double fillingSpread;
    private double anchoring;

    /** Takes a tile and the entries of its links. */
    @FunctionalInterface
    private interface Connected {
        void accept(int tile, Links links, int[] entries);
    }

    PieceLevels(TiledGraph graph, double coupling, Workers workers) {
        fillingSpread = 1 / coupling;
        this.workers = workers;
        walk = new TileWalk(workers);
        buffers = new Links[workers.count()];
        Arrays.setAll(buffers, worker -> new Links());
        Planned top = new Planned(graph);
        transmissibilities = new EntryWeights(top.layout);
        Stage stage = top.connect(null, coupling, transmissibilities::put);
        finest = stage.shape();
        Regrouping regrouping = new Regrouping(workers.ranks());
        do {
            CoarseGraph pieces = regrouping.of(stage.below(), stage.shape().cells);
            Planned planned = new Planned(pieces);
            float[] ratio = Aligned.floats(planned.layout.column.length);
            Stage next = planned.connect(pieces, coupling, (tile, links, entries) -> {
                float[] ratios = pieces.ratios(tile);
                for (int link = 0; link < entries.length; link++) {
                    Aligned.set(ratio, entries[link], ratios[link]);
                }
            });
            Handover handover =
                    pieces instanceof GatheredGraph gathered ? gathered.handover(planned.layout, workers) : null;
            PieceMerging merging = new PieceMerging(stage, next.shape(), ratio, handover, workers);
            stage.shape().merge(merging);
            mergings.add(merging);
            stage = next;
        } while (workers.ranks().any(stage.below().cells() > 0));
    }

    /** Returns the length of free fluid that takes about as long to cross as any part takes to even out. */
    public double diameter() {
        return Math.sqrt(SLOWEST_MODE * fillingSpread);
    }

    /** Returns the row factor below which some closed part is anchored. */
    public double anchoring() {
        return anchoring;
    }

    /** Takes the anchors from the parts of some finest positions, which something other than a fixed node ties down. All ranks must call. */
    public void release(int[] positions) {
        if (!workers.ranks().any(positions.length > 0)) {
            return;
        }
        float[][] tied = Aligned.floats(1, finest.layout.length);
        for (int position : positions) {
            Aligned.set(tied[0], position, 1);
        }
        finest.release(tied[0]);
        for (PieceMerging merging : mergings) {
            float[][] fine = tied;
            float[][] summed = Aligned.floats(1, merging.summed.length);
            workers.forEach(merging.summed.tiles.length, (tile, worker) -> merging.sumCells(tile, fine, summed));
            tied = summed;
            if (merging.handover != null) {
                tied = Aligned.floats(1, merging.coarse.layout.length);
                merging.handover.cells().copy(summed, tied, Aligned.FLOAT_HEAD);
            }
            merging.coarse.release(tied[0]);
        }
    }

    /** Groups the finest positions by connected part. All ranks must call. */
    public PartLabels parts() {
        return PartLabels.of(finest.layout, mergings, workers.ranks());
    }

    /** A level after the first reading of its graph. */
    private final class Planned {
        private static final int COUPLING = 0;
        private static final int FILLING = 1;
        private static final int ANCHORING = 2;

        private final TiledGraph graph;
        private final RunLayout layout;
        private final PieceGraph below;
        private final GraphShape shape;
        private final Reduction extremes;

        Planned(TiledGraph graph) {
            this.graph = graph;
            int[] position = new int[graph.firstFixed() + graph.fixedNodes()];
            int[] parent = new int[graph.firstFixed()];
            TilePlan[] plans = new TilePlan[graph.tiles().count()];
            int[] counts = new int[plans.length];
            walk.over(graph, (tile, links, worker) -> {
                plans[tile] = new TilePlan(graph, links, position);
                Pieces pieces = new Pieces(links, graph);
                System.arraycopy(pieces.ofCell, 0, parent, links.first, links.cells);
                counts[tile] = pieces.count;
            });
            layout = new RunLayout(graph, plans, position, workers);
            below = new PieceGraph(graph, parent, counts, workers);
            shape = new GraphShape(layout, workers.ranks().sum(graph.cells()));
            shape.anchorLift = ANCHOR_LIFT;
            extremes = new Reduction(3, plans.length, workers.ranks());
        }

        /** The finest level is not one of {@code pieces}. */
        Stage connect(@Nullable CoarseGraph pieces, double coupling, Connected connected) {
            SlotMap slots = new SlotMap(layout.column.length);
            walk.over(graph, (tile, links, worker) -> {
                int[] entries = layout.connect(tile, links);
                connected.accept(tile, links, entries);
                below.add(tile, links, entries, slots, buffers[worker]);
                measure(tile, links, pieces, coupling);
            });
            below.lengthen(workers);
            shape.coupling = Math.max(0, extremes.max(COUPLING));
            fillingSpread += Math.max(0, extremes.max(FILLING));
            anchoring = Math.max(anchoring, extremes.max(ANCHORING));
            return new Stage(shape, below, slots);
        }

        private void measure(int tile, Links links, @Nullable CoarseGraph pieces, double coupling) {
            double strongest = 0;
            double weakest = Double.POSITIVE_INFINITY;
            double anchored = 0;
            for (int cell = 0; cell < links.cells; cell++) {
                int node = links.first + cell;
                double sum = 0;
                for (int link = links.start[cell]; link < links.start[cell + 1]; link++) {
                    sum += links.transmissibility[link];
                }
                double squares = pieces == null ? sum * sum : pieces.stiffness(node);
                if (below.parent[node] != Pieces.NONE) {
                    below.stiffness[below.parent[node]] += squares;
                }
                Aligned.set(shape.volume, layout.position[node], (float) links.volume[cell]);
                double rate = sum / links.volume[cell];
                if (sum > 0) {
                    strongest = rate > strongest ? rate : strongest;
                    weakest = rate < weakest ? rate : weakest;
                } else if (squares > 0) {
                    double anchor = ANCHOR * Math.sqrt(squares) / coupling;
                    shape.anchor(layout.position[node], anchor);
                    anchored = Math.max(anchored, anchor / (ANCHOR_LIFT * links.volume[cell]));
                }
            }
            extremes.put(COUPLING, tile, strongest);
            extremes.put(FILLING, tile, 1 / weakest);
            extremes.put(ANCHORING, tile, anchored);
        }
    }
}
