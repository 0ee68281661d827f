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
import java.util.stream.IntStream;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.mesh.DisjointSets;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.parallel.Tiling;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.sparse.Groups;

/**
 * The connected parts of the unknown cells, cut into chunks that threads can share. Only a mesh in one part has ranks.
 * Finding them takes from the layout the flux faces that are to skip closed ones.
 */
public final class Parts {
    private static final int CHUNK = 1 << 12;
    private static final int CELLS_LIKE_A_CHUNK = 16;

    /** This rank's. */
    public final List<Chunk> chunks = new ArrayList<>();

    /** The positions of the cells, part after part. */
    public final int[] positions;

    /** The chunk behind each of {@link Layout#ownFixedFaces}. */
    public final int[] behindFixedFace;

    private final Layout layout;
    private final int[] cells;
    private final int[] firstChunk;
    private final boolean[] open;
    private final boolean[] fed;
    private int[] partOfFluxFace = new int[0];
    private Tiling batches = new Tiling(0);

    /** For each part that has a boundary condition, which ones. */
    private final Map<Integer, BitSet> boundaries = new HashMap<>();

    /** A stretch of {@link #positions} within one part. */
    public record Chunk(int part, int first, int end) {}

    private Parts(Layout layout, int[] positions, int count) {
        this.layout = layout;
        this.positions = positions;
        behindFixedFace = new int[layout.ownFixedFaces().size()];
        cells = new int[count];
        firstChunk = new int[count + 1];
        open = new boolean[count];
        fed = new boolean[count];
    }

    /** Returns the one part of a grid, whose cells are all unknown and all joined. */
    public static Parts whole(Layout layout) {
        OwnedCells owned = layout.owned;
        int[] positions = owned.isVisitedAsStored()
                ? layout.positions
                : IntStream.range(0, owned.count())
                        .map(visit -> layout.position(owned.cell(visit)))
                        .toArray();
        Parts parts = new Parts(layout, positions, 1);
        parts.add(0, layout.cells, owned.tiles);
        parts.batch();
        parts.open[0] =
                !layout.fixedFaces.isEmpty() || layout.fluxFaces.stream().anyMatch(Parts::opens);
        layout.fluxFaces.removeIf(face -> face.contact().skipsClosed() && !parts.open[0]);
        parts.fed[0] = !layout.fluxFaces.isEmpty();
        layout.fixedNodes.forEach(node -> parts.touch(0, node.boundary()));
        layout.fluxFaces.forEach(face -> parts.touch(0, face.contact().boundary()));
        List<Layout.FixedFace> faces = layout.ownFixedFaces();
        for (int face = 0; face < faces.size(); face++) {
            Contact contact =
                    layout.fixedNodes.get(faces.get(face).node()).faces().get(0);
            parts.behindFixedFace[face] = owned.tileOf(contact.cell());
        }
        return parts;
    }

    public static Parts of(PlacedNetwork graph, Layout layout) {
        Network network = graph.network();
        DisjointSets sets = DisjointSets.linkedBy(network.cells(), network.from(), network.to());
        Groups groups = new Groups(sets.labels(), sets.count());
        int[] positions = new int[network.cells()];
        Arrays.setAll(positions, at -> graph.positions()[groups.members[at]]);
        return of(groups, positions, layout);
    }

    /** Takes the positions of each part. */
    public static Parts of(Groups positions, Layout layout) {
        return of(positions, positions.members, layout);
    }

    private static Parts of(Groups groups, int[] positions, Layout layout) {
        Parts parts = new Parts(layout, positions, groups.count());
        for (int part = 0; part < parts.count(); part++) {
            int first = groups.start[part];
            int end = groups.start[part + 1];
            parts.add(part, end - first, new Tiling(first, end).split(CHUNK, 1));
        }
        parts.batch();
        parts.findBoundaries();
        return parts;
    }

    private void add(int part, int size, Tiling tiles) {
        cells[part] = size;
        for (int tile = 0; tile < tiles.count(); tile++) {
            chunks.add(new Chunk(part, tiles.first(tile), tiles.end(tile)));
        }
        firstChunk[part + 1] = chunks.size();
    }

    private void findBoundaries() {
        int[] chunkAt = new int[layout.length];
        Arrays.fill(chunkAt, -1);
        for (int chunk = 0; chunk < chunks.size(); chunk++) {
            for (int at = chunks.get(chunk).first; at < chunks.get(chunk).end; at++) {
                chunkAt[positions[at]] = chunk;
            }
        }
        for (int face = 0; face < behindFixedFace.length; face++) {
            Layout.FixedFace fixed = layout.fixedFaces.get(face);
            behindFixedFace[face] = chunkAt[fixed.position()];
            int part = chunks.get(behindFixedFace[face]).part;
            open[part] = true;
            touch(part, layout.fixedNodes.get(fixed.node()).boundary());
        }
        IntUnaryOperator partAt = position -> chunkAt[position] < 0 ? -1 : chunks.get(chunkAt[position]).part;
        for (Layout.FluxFace face : layout.fluxFaces) {
            if (opens(face) && chunkAt[face.position()] >= 0) {
                open[partAt.applyAsInt(face.position())] = true;
            }
        }
        layout.fluxFaces.removeIf(face -> face.contact().skipsClosed()
                && chunkAt[face.position()] >= 0
                && !open[partAt.applyAsInt(face.position())]);
        partOfFluxFace = layout.fluxFaces.stream()
                .mapToInt(face -> partAt.applyAsInt(face.position()))
                .toArray();
        for (int face = 0; face < partOfFluxFace.length; face++) {
            if (partOfFluxFace[face] >= 0) {
                fed[partOfFluxFace[face]] = true;
                touch(partOfFluxFace[face], layout.fluxFaces.get(face).contact().boundary());
            }
        }
    }

    /** Returns the part behind one of {@link Layout#fluxFaces}, or -1 if a boundary fixes that cell. */
    public int partOfFluxFace(int face) {
        return partOfFluxFace.length == 0 ? 0 : partOfFluxFace[face];
    }

    private static boolean opens(Layout.FluxFace face) {
        return face.contact().leaks() && !face.contact().skipsClosed();
    }

    private void touch(int part, int boundary) {
        boundaries.computeIfAbsent(part, key -> new BitSet()).set(boundary);
    }

    /** Returns whether some part touches two boundary conditions or more. */
    public boolean joinsBoundaries() {
        return boundaries.values().stream().anyMatch(touched -> touched.cardinality() > 1);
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
    private void batch() {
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
        batches = new Tiling(edges.build().toArray());
    }

    /** Returns a reduction whose tiles are the chunks. */
    public Reduction reduction(int quantities) {
        return new Reduction(quantities, chunks.size(), layout.ranks);
    }

    /** Sums a quantity of such a reduction over one part. */
    public double sum(Reduction byChunk, int quantity, int part) {
        return count() == 1 ? byChunk.sum(quantity) : byChunk.sum(quantity, firstChunk[part], firstChunk[part + 1]);
    }

    public int count() {
        return cells.length;
    }

    public int cells(int part) {
        return cells[part];
    }

    /** Returns the cells of the smallest part that touches no fixed fractions, or infinity. */
    public double smallestClosed() {
        return IntStream.range(0, count())
                .filter(part -> !open[part])
                .mapToDouble(part -> cells[part])
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** Returns whether given fluxes enter or leave a part that touches no fixed fractions. */
    public boolean feedsClosed() {
        return IntStream.range(0, count()).anyMatch(part -> fed[part] && !open[part]);
    }

    /** Returns a copy of a field whose mean, with weights by position, is 0 in each closed part. */
    public double[] centred(double[] field, IntToDoubleFunction weight) {
        double[] centred = field.clone();
        for (int part = 0; part < count(); part++) {
            int first = chunks.get(firstChunk[part]).first;
            int end = open[part] ? first : chunks.get(firstChunk[part + 1] - 1).end;
            double mean = Arrays.stream(positions, first, end)
                            .mapToDouble(at -> weight.applyAsDouble(at) * Aligned.get(field, at))
                            .sum()
                    / Arrays.stream(positions, first, end).mapToDouble(weight).sum();
            Arrays.stream(positions, first, end).forEach(at -> Aligned.add(centred, at, -mean));
        }
        return centred;
    }

    /** Returns the part of every position, or -1. */
    public int[] byPosition() {
        int[] partAt = new int[layout.length];
        Arrays.fill(partAt, -1);
        for (Chunk chunk : chunks) {
            for (int at = chunk.first; at < chunk.end; at++) {
                partAt[positions[at]] = chunk.part;
            }
        }
        return partAt;
    }

    /** Returns one position in each part that touches no fixed fractions. */
    public int[] oneInEachClosed() {
        return IntStream.range(0, count())
                .filter(part -> !open[part])
                .map(part -> positions[chunks.get(firstChunk[part]).first])
                .toArray();
    }

    /** Returns whether a part touches fixed fractions or an opening. */
    public boolean isOpen(int part) {
        return open[part];
    }

    /** Returns whether a part has faces with given fluxes. */
    public boolean isFed(int part) {
        return fed[part];
    }
}
