package org.crossdiff.internal.linear.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.linear.graph.RunLayout.Run;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.sparse.Groups;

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

    /** A level that has been laid out, the graph below it, and by entry the slot that it takes there. */
    private record Stage(GraphShape shape, PieceGraph below, SlotMap slots) {}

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
        Stage stage = top.connect(new double[0], coupling, transmissibilities::put);
        finest = stage.shape;
        do {
            PieceGraph pieces = stage.below;
            Planned planned = new Planned(pieces);
            float[] ratio = Aligned.floats(planned.layout.column.length);
            Stage next = planned.connect(
                    pieces.stiffness, coupling, (tile, links, entries) -> pieces.putRatios(tile, entries, ratio));
            PieceMerging merging =
                    new PieceMerging(stage.shape.layout, pieces, stage.slots, workers, next.shape, ratio);
            stage.shape.merge(merging);
            mergings.add(merging);
            stage = next;
        } while (stage.below.cells() > 0);
    }

    /** Returns the length of free fluid that takes about as long to cross as any part takes to even out. */
    public double diameter() {
        return Math.sqrt(SLOWEST_MODE * fillingSpread);
    }

    /** Returns the row factor below which some closed part is anchored. */
    public double anchoring() {
        return anchoring;
    }

    /** Takes the anchor from the part of a finest position, which something other than a fixed node ties down. */
    public void release(int position) {
        GraphShape shape = finest;
        int at = position;
        for (PieceMerging merging : mergings) {
            if (at >= merging.parent.length || merging.parent[at] == merging.coarse.layout.firstFixed) {
                break;
            }
            at = merging.parent[at];
            shape = merging.coarse;
        }
        if (shape.anchors().length > 0) {
            shape.anchor(at, 0);
        }
    }

    /** Groups the finest positions by connected part. */
    public Groups parts() {
        int[] below = new int[0];
        int count = 0;
        for (int level = mergings.size(); level >= 0; level--) {
            RunLayout layout = level == 0 ? finest.layout : mergings.get(level - 1).coarse.layout;
            int[] part = new int[layout.firstFixed];
            Arrays.fill(part, -1);
            for (Run[] tile : layout.tiles) {
                for (Run run : tile) {
                    for (int at = run.at; at < run.at + run.cells; at++) {
                        int parent = level == mergings.size() ? 0 : mergings.get(level).parent[at];
                        part[at] = parent < below.length ? below[parent] : count++;
                    }
                }
            }
            below = part;
        }
        return new Groups(below, count);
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
            int cells = graph.cells();
            int[] position = new int[cells + graph.fixedNodes()];
            int[] parent = new int[cells];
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
            shape = new GraphShape(layout, cells);
            shape.anchorLift = ANCHOR_LIFT;
            extremes = new Reduction(3, plans.length);
        }

        /** The finest level has no {@code stiffness} yet. */
        Stage connect(double[] stiffness, double coupling, Connected connected) {
            SlotMap slots = new SlotMap(layout.column.length);
            walk.over(graph, (tile, links, worker) -> {
                int[] entries = layout.connect(tile, links);
                connected.accept(tile, links, entries);
                below.add(tile, links, entries, slots, buffers[worker]);
                measure(tile, links, stiffness, coupling);
            });
            workers.forEach(layout.tiles.length, (tile, worker) -> below.lengthen(tile));
            shape.coupling = Math.max(0, extremes.max(COUPLING));
            fillingSpread += Math.max(0, extremes.max(FILLING));
            anchoring = Math.max(anchoring, extremes.max(ANCHORING));
            return new Stage(shape, below, slots);
        }

        private void measure(int tile, Links links, double[] stiffness, double coupling) {
            double strongest = 0;
            double weakest = Double.POSITIVE_INFINITY;
            double anchored = 0;
            for (int cell = 0; cell < links.cells; cell++) {
                int node = links.first + cell;
                double sum = 0;
                for (int link = links.start[cell]; link < links.start[cell + 1]; link++) {
                    sum += links.transmissibility[link];
                }
                double squares = stiffness.length == 0 ? sum * sum : stiffness[node];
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
