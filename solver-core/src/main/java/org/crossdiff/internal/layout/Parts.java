package org.crossdiff.internal.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.linear.graph.PartLabels;
import org.crossdiff.internal.mesh.DisjointSets;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.parallel.Tiling;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.sparse.Groups;

/**
 * The connected parts in which this rank has unknown cells, cut into chunks that threads can share. What is said of a part
 * holds for all of it, on whichever ranks. Finding them takes from the layout the flux faces that are to skip closed ones.
 */
public final class Parts {
    private static final int CHUNK = 1 << 12;
    private static final int CELLS_LIKE_A_CHUNK = 16;

    public final List<Chunk> chunks = new ArrayList<>();

    /** The positions of the cells, part after part. */
    public final int[] positions;

    /** The chunk behind each of {@link Layout#fixedFaces}. */
    public final int[] behindFixedFace;

    private final Layout layout;
    private final boolean isGrid;
    private final PartRoutes routes;
    private final int[] firstChunk;
    private final double[] cells;
    private final BitSet open;
    private final BitSet fed;
    private final int[] behindFluxFace;
    private final Tiling batches;

    /** Those of which no earlier rank has cells. */
    private final BitSet counted = new BitSet();

    /** For each part that has a boundary condition, which ones. */
    private final Map<Integer, BitSet> boundaries = new HashMap<>();

    // Of all ranks.
    private final long total;
    private final double smallestClosed;
    private final boolean feedsClosed;
    private final boolean joinsBoundaries;

    /** A stretch of {@link #positions} within one part. */
    public record Chunk(int part, int first, int end) {}

    private Parts(Layout layout, int[] positions, PartLabels labels, boolean isGrid) {
        this.layout = layout;
        this.positions = positions;
        this.isGrid = isGrid;
        int count = labels.names().length;
        routes = new PartRoutes(labels.names(), layout.ranks);
        firstChunk = new int[count + 1];
        cells = new double[count];
        for (int part = 0; part < count; part++) {
            int[] start = labels.positions().start;
            add(part, isGrid ? layout.owned.tiles : new Tiling(start[part], start[part + 1]).split(CHUNK, 1));
        }
        routes.sum(cells);
        batches = batch();
        IntUnaryOperator chunkAt = chunkByPosition();
        behindFixedFace = layout.fixedFaces.stream()
                .mapToInt(face -> isGrid
                        ? layout.owned.tileOf(layout.fixedNodes
                                .get(face.node())
                                .faces()
                                .get(0)
                                .cell())
                        : chunkAt.applyAsInt(face.position()))
                .toArray();
        ToIntFunction<Layout.FluxFace> behind = face -> chunkOf(face.contact().cell(), chunkAt);
        open = marked(IntStream.concat(
                Arrays.stream(behindFixedFace),
                layout.fluxFaces.stream().filter(Parts::opens).mapToInt(behind)));
        layout.fluxFaces.removeIf(face -> face.contact().skipsClosed()
                && behind.applyAsInt(face) >= 0
                && !isOpen(partOf(behind.applyAsInt(face))));
        behindFluxFace = layout.fluxFaces.stream().mapToInt(behind).toArray();
        fed = marked(Arrays.stream(behindFluxFace));
        findBoundaries();
        double[] firstRank = new double[count];
        Arrays.fill(firstRank, -layout.ranks.rank());
        routes.max(firstRank);
        IntStream.range(0, count)
                .filter(part -> -firstRank[part] == layout.ranks.rank())
                .forEach(counted::set);
        total = layout.ranks.sum(counted.cardinality());
        smallestClosed =
                layout.ranks.min(closed().mapToDouble(part -> cells[part]).min().orElse(Double.POSITIVE_INFINITY));
        feedsClosed = layout.ranks.any(closed().anyMatch(fed::get));
        joinsBoundaries = layout.ranks.any(boundaries.values().stream().anyMatch(touched -> touched.cardinality() > 1));
    }

    /** Returns the one part of a grid, whose cells are all unknown and all joined. */
    public static Parts whole(Layout layout) {
        OwnedCells owned = layout.owned;
        int[] positions = owned.isVisitedAsStored()
                ? layout.positions
                : IntStream.range(0, owned.count())
                        .map(visit -> layout.position(owned.cell(visit)))
                        .toArray();
        return new Parts(layout, positions, new PartLabels(new Groups(new int[0], 1), new long[] {0}), true);
    }

    /** For a mesh that one rank holds. */
    public static Parts of(PlacedNetwork graph, Layout layout) {
        Network network = graph.network();
        DisjointSets sets = DisjointSets.linkedBy(network.cells(), network.from(), network.to());
        Groups groups = new Groups(sets.labels(), sets.count());
        int[] positions = new int[network.cells()];
        Arrays.setAll(positions, at -> graph.positions()[groups.members[at]]);
        return new Parts(layout, positions, PartLabels.own(groups), false);
    }

    public static Parts of(PartLabels labels, Layout layout) {
        return new Parts(layout, labels.positions().members, labels, false);
    }

    private void add(int part, Tiling tiles) {
        cells[part] = tiles.first(tiles.count()) - tiles.first(0);
        for (int tile = 0; tile < tiles.count(); tile++) {
            chunks.add(new Chunk(part, tiles.first(tile), tiles.end(tile)));
        }
        firstChunk[part + 1] = chunks.size();
    }

    /** Returns the chunk of each own cell, or -1 if a boundary fixes it. It takes a field's worth of memory. */
    public IntUnaryOperator chunkByCell() {
        IntUnaryOperator chunkAt = chunkByPosition();
        return cell -> chunkOf(cell, chunkAt);
    }

    private int chunkOf(int cell, IntUnaryOperator chunkAt) {
        return isGrid ? layout.owned.tileOf(cell) : chunkAt.applyAsInt(layout.position(cell));
    }

    /** A grid's follow from its cells instead. */
    private IntUnaryOperator chunkByPosition() {
        int[] chunkAt = new int[isGrid ? 0 : layout.length];
        Arrays.fill(chunkAt, -1);
        for (int chunk = 0; !isGrid && chunk < chunks.size(); chunk++) {
            for (int at = chunks.get(chunk).first; at < chunks.get(chunk).end; at++) {
                chunkAt[positions[at]] = chunk;
            }
        }
        return position -> chunkAt[position];
    }

    /** Returns the parts of which any rank lists a chunk. */
    private BitSet marked(IntStream listed) {
        double[] marks = new double[count()];
        listed.filter(chunk -> chunk >= 0).forEach(chunk -> marks[partOf(chunk)] = 1);
        routes.max(marks);
        BitSet marked = new BitSet();
        IntStream.range(0, marks.length).filter(part -> marks[part] > 0).forEach(marked::set);
        return marked;
    }

    private void findBoundaries() {
        int[] conditions = IntStream.concat(
                        layout.fixedFaces.stream()
                                .mapToInt(face ->
                                        layout.fixedNodes.get(face.node()).boundary()),
                        layout.fluxFaces.stream()
                                .mapToInt(face -> face.contact().boundary()))
                .toArray();
        int[] behind = IntStream.concat(Arrays.stream(behindFixedFace), Arrays.stream(behindFluxFace))
                .toArray();
        Groups faces = new Groups(
                conditions,
                1 + (int) layout.ranks.max(Arrays.stream(conditions).max().orElse(-1)));
        for (int index = 0; index < faces.count(); index++) {
            int boundary = index;
            marked(Arrays.stream(faces.members, faces.start[index], faces.start[index + 1])
                            .map(face -> behind[face]))
                    .stream()
                    .forEach(part -> boundaries
                            .computeIfAbsent(part, key -> new BitSet())
                            .set(boundary));
        }
    }

    /** Returns the part of a chunk; -1 for -1. */
    public int partOf(int chunk) {
        return chunk < 0 ? -1 : chunks.get(chunk).part;
    }

    /** Returns the chunk behind one of {@link Layout#fluxFaces}, or -1 if a boundary fixes that cell. */
    public int behindFluxFace(int face) {
        return behindFluxFace[face];
    }

    /** The same for the part. */
    public int partOfFluxFace(int face) {
        return partOf(behindFluxFace[face]);
    }

    private static boolean opens(Layout.FluxFace face) {
        return face.contact().leaks() && !face.contact().skipsClosed();
    }

    /** Returns whether some part, on any rank, touches two boundary conditions or more. */
    public boolean joinsBoundaries() {
        return joinsBoundaries;
    }

    /** Returns the boundary conditions on a part. */
    public IntStream boundaries(int part) {
        return boundaries.getOrDefault(part, new BitSet()).stream();
    }

    /** Work on one chunk, which has this index. */
    @FunctionalInterface
    public interface ChunkTask {
        void run(int index, Chunk chunk, int worker);
    }

    /** Shares the chunks of some parts among the threads. */
    public void forEachChunk(Workers workers, IntPredicate wanted, ChunkTask task) {
        workers.forEach(batches.count(), (batch, worker) -> {
            for (int index = batches.first(batch); index < batches.end(batch); index++) {
                Chunk chunk = chunks.get(index);
                if (wanted.test(chunk.part)) {
                    task.run(index, chunk, worker);
                }
            }
        });
    }

    /** An image has pores by the thousand, each far less work than it takes to hand out. */
    private Tiling batch() {
        IntStream.Builder edges = IntStream.builder();
        int size = CHUNK;
        for (int index = 0; index < chunks.size(); index++) {
            if (size >= CHUNK / 2) {
                edges.add(index);
                size = 0;
            }
            size += chunks.get(index).end - chunks.get(index).first + CELLS_LIKE_A_CHUNK;
        }
        edges.add(chunks.size());
        return new Tiling(edges.build().toArray());
    }

    /** Returns a reduction whose tiles are the chunks. */
    public Reduction reduction(int quantities) {
        return new Reduction(quantities, chunks.size(), layout.ranks);
    }

    /** Sums such a reduction, as {@code [quantity][part]}. All ranks must ask. */
    public double[][] totals(Reduction byChunk) {
        double[][] totals = new double[byChunk.quantities()][count()];
        for (int quantity = 0; quantity < totals.length; quantity++) {
            if (total == 1) {
                Arrays.fill(totals[quantity], byChunk.sum(quantity));
            }
            for (int part = 0; total > 1 && part < count(); part++) {
                totals[quantity][part] = byChunk.ownSum(quantity, firstChunk[part], firstChunk[part + 1]);
            }
        }
        if (total > 1) {
            routes.sum(totals);
        }
        return totals;
    }

    /** Counts those in which this rank has cells. */
    public int count() {
        return cells.length;
    }

    /** Counts those of all ranks. */
    public long total() {
        return total;
    }

    /** Returns whether this rank speaks for a part, as exactly one does. */
    public boolean counts(int part) {
        return counted.get(part);
    }

    public long cells(int part) {
        return (long) cells[part];
    }

    /** Returns the cells of the smallest part, on any rank, that touches no fixed fractions; or infinity. */
    public double smallestClosed() {
        return smallestClosed;
    }

    public boolean hasClosed() {
        return Double.isFinite(smallestClosed);
    }

    /** Returns whether given fluxes enter or leave such a part. */
    public boolean feedsClosed() {
        return feedsClosed;
    }

    private IntStream closed() {
        return IntStream.range(0, count()).filter(part -> !isOpen(part));
    }

    /** Returns a copy of a field whose mean, with weights by position, is 0 in each closed part. All ranks must ask. */
    public double[] centred(double[] field, IntToDoubleFunction weight) {
        Reduction byChunk = reduction(2);
        for (int index = 0; index < chunks.size(); index++) {
            Chunk chunk = chunks.get(index);
            int end = isOpen(chunk.part) ? chunk.first : chunk.end;
            byChunk.put(
                    0,
                    index,
                    Arrays.stream(positions, chunk.first, end)
                            .mapToDouble(at -> weight.applyAsDouble(at) * Aligned.get(field, at))
                            .sum());
            byChunk.put(
                    1,
                    index,
                    Arrays.stream(positions, chunk.first, end)
                            .mapToDouble(weight)
                            .sum());
        }
        double[][] sums = totals(byChunk);
        double[] centred = field.clone();
        for (Chunk chunk : chunks) {
            for (int at = chunk.first; !isOpen(chunk.part) && at < chunk.end; at++) {
                Aligned.add(centred, positions[at], -sums[0][chunk.part] / sums[1][chunk.part]);
            }
        }
        return centred;
    }

    /** Returns one position in each part that touches no fixed fractions, on a mesh that one rank holds. */
    public int[] oneInEachClosed() {
        return closed().map(part -> positions[chunks.get(firstChunk[part]).first])
                .toArray();
    }

    /** Returns whether a part touches fixed fractions or an opening. */
    public boolean isOpen(int part) {
        return open.get(part);
    }

    /** Returns whether a part has faces with given fluxes. */
    public boolean isFed(int part) {
        return fed.get(part);
    }
}
