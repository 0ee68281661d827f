package org.crossdiff.internal.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.crossdiff.internal.mesh.DisjointSets;
import org.crossdiff.internal.sparse.Groups;

/** The connected parts of the unknown cells, cut into chunks that threads can share. */
public final class Parts {
    private static final int CHUNK = 1 << 12;

    public final List<Chunk> chunks = new ArrayList<>();

    /** The positions of the cells, part after part. */
    public final int[] positions;

    /** The part behind each of the layout's fixed faces. */
    public final int[] behindFixedFace;

    private final int[] cells;
    private final boolean[] open;
    private final boolean[] fed;

    /** A stretch of {@link #positions} within one part. */
    public record Chunk(int part, int first, int end) {}

    private Parts(Layout layout, int[] positions, int[] start, int[] partAt) {
        this.positions = positions;
        cells = new int[start.length - 1];
        for (int part = 0; part < cells.length; part++) {
            cells[part] = start[part + 1] - start[part];
            for (int first = start[part]; first < start[part + 1]; first += CHUNK) {
                chunks.add(new Chunk(part, first, Math.min(start[part + 1], first + CHUNK)));
            }
        }
        open = new boolean[cells.length];
        fed = new boolean[cells.length];
        behindFixedFace = new int[layout.fixedFaces.size()];
        for (int face = 0; face < behindFixedFace.length; face++) {
            behindFixedFace[face] =
                    partAt.length == 0 ? 0 : partAt[layout.fixedFaces.get(face).position()];
            open[behindFixedFace[face]] = true;
        }
        for (Layout.FluxFace face : layout.fluxFaces) {
            int part = partAt.length == 0 ? 0 : partAt[face.position()];
            if (part >= 0) {
                fed[part] = true;
            }
        }
    }

    /** Returns the one part of a mesh whose cells are all unknown and all joined. */
    public static Parts whole(Layout layout) {
        return new Parts(layout, layout.positions, new int[] {0, layout.positions.length}, new int[0]);
    }

    public static Parts of(PlacedNetwork graph, Layout layout) {
        Network network = graph.network();
        DisjointSets sets = DisjointSets.linkedBy(network.cells(), network.from(), network.to());
        int[] partOf = sets.labels();
        int[] partAt = new int[layout.length];
        Arrays.fill(partAt, -1);
        for (int cell = 0; cell < partOf.length; cell++) {
            partAt[graph.positions()[cell]] = partOf[cell];
        }
        Groups groups = new Groups(partOf, sets.count());
        int[] positions = new int[partOf.length];
        Arrays.setAll(positions, at -> graph.positions()[groups.members[at]]);
        return new Parts(layout, positions, groups.start, partAt);
    }

    public int count() {
        return cells.length;
    }

    public int cells(int part) {
        return cells[part];
    }

    /** Returns one position in each part that touches no fixed fractions. */
    public int[] oneInEachClosed() {
        return IntStream.range(0, chunks.size())
                .filter(k -> k == 0 || chunks.get(k).part != chunks.get(k - 1).part)
                .filter(k -> !open[chunks.get(k).part])
                .map(k -> positions[chunks.get(k).first])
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
