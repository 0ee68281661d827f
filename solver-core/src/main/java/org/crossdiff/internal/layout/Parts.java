package org.crossdiff.internal.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.crossdiff.internal.mesh.DisjointSets;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.parallel.Tiling;
import org.crossdiff.internal.sparse.Groups;

/** The connected parts of the unknown cells, cut into chunks that threads can share. Only a mesh in one part has ranks. */
public final class Parts {
    private static final int CHUNK = 1 << 12;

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
        parts.open[0] = !layout.fixedFaces.isEmpty();
        parts.fed[0] = !layout.fluxFaces.isEmpty();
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
        Parts parts = new Parts(layout, positions, sets.count());
        for (int part = 0; part < parts.count(); part++) {
            int first = groups.start[part];
            int end = groups.start[part + 1];
            parts.add(part, end - first, new Tiling(first, end).split(CHUNK, 1));
        }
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
            behindFixedFace[face] = chunkAt[layout.fixedFaces.get(face).position()];
            open[chunks.get(behindFixedFace[face]).part] = true;
        }
        for (Layout.FluxFace face : layout.fluxFaces) {
            if (chunkAt[face.position()] >= 0) {
                fed[chunks.get(chunkAt[face.position()]).part] = true;
            }
        }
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

    /** Returns one position in each part that touches no fixed fractions. */
    public int[] oneInEachClosed() {
        return IntStream.range(0, count())
                .filter(part -> !open[part])
                .map(part -> positions[chunks.get(firstChunk[part]).first])
                .toArray();
    }

    /** Returns whether a part touches fixed fractions. */
    public boolean isOpen(int part) {
        return open[part];
    }

    /** Returns whether a part has faces with given fluxes. */
    public boolean isFed(int part) {
        return fed[part];
    }
}
