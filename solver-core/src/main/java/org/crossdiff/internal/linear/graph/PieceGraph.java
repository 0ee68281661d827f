package org.crossdiff.internal.linear.graph;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.Routes;
import org.crossdiff.internal.parallel.Tiling;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.sparse.Groups;

/** The graph of a level's {@link Pieces}. It is built, and kept, in a fragment for each tile of that level. */
final class PieceGraph implements CoarseGraph {
    /** At a half, as between whole boxes, a cluster behind a neck would be corrected twice over and never settle. */
    private static final double LEAST_RATIO = 0.56;

    /** Ragged pieces resist far more than their inner links tell, unless the link that leads out is much weaker. */
    private static final double RAGGEDNESS = 8;

    /** By fine cell or ghost, its piece or {@link Pieces#NONE}. */
    final int[] parent;

    final Tiling fineCells;

    /** By tile, its first fine tile; then their count. */
    final int[] fineTiles;

    final double[] stiffness;

    private final Ghosts ghosts;

    private final Lattice lattice;
    private final Tiling tiles;
    private final int[] firstPiece;
    private final Links[] fragments;

    /** By piece, the resistance from its middle to its rim. */
    private final double[] depth;

    /** By fragment and link, its transmissibility over the sum of its parts'. */
    private final float[][] ratios;

    /** Takes over each fine tile's numbers for its pieces, and their counts. All tiles are yet to be {@link #add added}. */
    PieceGraph(TiledGraph fine, int[] parent, int[] counts, Workers workers) {
        this.parent = parent;
        lattice = fine.lattice().coarser();
        firstPiece = new int[counts.length + 1];
        Arrays.setAll(firstPiece, tile -> tile == 0 ? 0 : firstPiece[tile - 1] + counts[tile - 1]);
        fineCells = fine.tiles();
        workers.forEach(counts.length, (tile, worker) -> {
            for (int cell = fineCells.first(tile); cell < fineCells.end(tile); cell++) {
                parent[cell] += parent[cell] == Pieces.NONE ? 0 : firstPiece[tile];
            }
        });
        fineTiles = group(firstPiece);
        tiles = new Tiling(fineTiles).withEdges(tile -> firstPiece[tile]);
        fragments = new Links[counts.length];
        ratios = new float[counts.length][];
        ghosts = ghostsOver(fine, workers.ranks());
        depth = new double[firstFixed() + 1];
        stiffness = new double[cells()];
    }

    /** Gives the fine ghosts their pieces, which are this graph's ghosts. */
    private Ghosts ghostsOver(TiledGraph fine, Ranks ranks) {
        int first = fine.cells();
        fine.ghosts().routes().carry(node -> parent[node], (ghost, piece) -> parent[first + ghost] = (int) piece);
        int[] owners = fine.ghosts().owners();
        long[] names = IntStream.range(0, owners.length)
                .filter(ghost -> parent[first + ghost] != Pieces.NONE)
                .mapToLong(ghost -> Ghosts.name(owners[ghost], parent[first + ghost]))
                .sorted()
                .distinct()
                .toArray();
        for (int ghost = 0; ghost < owners.length; ghost++) {
            if (parent[first + ghost] != Pieces.NONE) {
                parent[first + ghost] =
                        cells() + Arrays.binarySearch(names, Ghosts.name(owners[ghost], parent[first + ghost]));
            }
        }
        int[] coarseOwners = Arrays.stream(names).mapToInt(Ghosts::rankIn).toArray();
        return Ghosts.along(
                coarseOwners, Routes.ask(ranks, coarseOwners, ghost -> names[ghost], (asker, name) -> (int) name));
    }

    /** A tile takes at least two that have pieces, so that those on either side of any edge come to meet. */
    private static int[] group(int[] firstPiece) {
        int count = firstPiece.length - 1;
        IntStream.Builder edges = IntStream.builder();
        edges.add(0);
        int first = 0;
        int taken = 0;
        for (int tile = 0; tile < count; tile++) {
            if (firstPiece[tile + 1] > firstPiece[tile]) {
                if (taken >= 2 && firstPiece[tile + 1] - first > TILE_CELLS) {
                    edges.add(tile);
                    first = firstPiece[tile];
                    taken = 0;
                }
                taken++;
            }
        }
        if (taken > 0) {
            edges.add(count);
        }
        return edges.build().toArray();
    }

    @Override
    public Tiling tiles() {
        return tiles;
    }

    @Override
    public Ghosts ghosts() {
        return ghosts;
    }

    @Override
    public double stiffness(int node) {
        return stiffness[node];
    }

    @Override
    public int fixedNodes() {
        return 1;
    }

    @Override
    public Lattice lattice() {
        return lattice;
    }

    @Override
    public Links links(int tile, Links buffer) {
        int count = 0;
        for (int fragment = fineTiles[tile]; fragment < fineTiles[tile + 1]; fragment++) {
            count += fragments[fragment].count();
        }
        buffer.reset(tiles.first(tile), tiles.end(tile) - tiles.first(tile), count);
        for (int fragment = fineTiles[tile]; fragment < fineTiles[tile + 1]; fragment++) {
            buffer.append(fragments[fragment]);
        }
        return buffer;
    }

    @Override
    public float[] ratios(int tile) {
        FloatBuffer all = FloatBuffer.allocate(Arrays.stream(ratios, fineTiles[tile], fineTiles[tile + 1])
                .mapToInt(row -> row.length)
                .sum());
        Arrays.stream(ratios, fineTiles[tile], fineTiles[tile + 1]).forEach(all::put);
        return all.array();
    }

    /**
     * Sums a fine tile's cells and links. Writes, at each link's entry, which link of its piece it has become.
     *
     * @param sums a buffer
     */
    void add(int tile, Links fine, int[] entries, SlotMap slots, Links sums) {
        int first = firstPiece[tile];
        int fixed = depth.length - 1;
        Groups pieces = new Groups(
                fine.cells, cell -> Math.max(-1, parent[fine.first + cell] - first), firstPiece[tile + 1] - first);
        sums.reset(first, pieces.count(), fine.count());
        int end = 0;
        for (int piece = 0; piece < pieces.count(); piece++) {
            int start = end;
            double volume = 0;
            double inner = 0;
            for (int member = pieces.start[piece]; member < pieces.start[piece + 1]; member++) {
                int cell = pieces.members[member];
                volume += fine.volume[cell];
                for (int link = fine.start[cell]; link < fine.start[cell + 1]; link++) {
                    int node = fine.neighbour[link];
                    int other = node < parent.length ? parent[node] : fixed;
                    if (other == first + piece) {
                        inner += fine.transmissibility[link];
                    } else {
                        int slot = addLink(sums, start, end, other, fine.transmissibility[link]);
                        end = Math.max(end, start + slot + 1);
                        slots.put(entries[link], slot);
                    }
                }
            }
            int members = pieces.start[piece + 1] - pieces.start[piece];
            // A box of 2^d cells has a d-th of its inner links along each axis. They have been counted twice.
            depth[first + piece] = members == 1 ? 0 : doublings(members) / inner;
            sums.close(volume, fine.place[pieces.members[pieces.start[piece]]], end);
        }
        fragments[tile] = new Links().reset(first, sums.cells, end);
        fragments[tile].append(sums);
    }

    private static double doublings(int members) {
        int whole = Integer.highestOneBit(members);
        return Integer.numberOfTrailingZeros(whole) + (double) (members - whole) / whole;
    }

    private static int addLink(Links sums, int start, int end, int node, double transmissibility) {
        int link = start;
        while (link < end && sums.neighbour[link] != node) {
            link++;
        }
        sums.neighbour[link] = node;
        sums.transmissibility[link] = (link < end ? sums.transmissibility[link] : 0) + transmissibility;
        return link - start;
    }

    /**
     * Once all tiles are added, puts each link in series with the two pieces that it joins. That nearly halves it in an even
     * medium, and leaves a neck or a weak layer as it is.
     */
    void lengthen(Workers workers) {
        ghosts.routes().carry(node -> depth[node], (ghost, value) -> depth[cells() + ghost] = value);
        workers.forEach(fragments.length, (fragment, worker) -> lengthen(fragment));
    }

    private void lengthen(int fragment) {
        Links links = fragments[fragment];
        ratios[fragment] = new float[links.count()];
        for (int piece = 0; piece < links.cells; piece++) {
            for (int link = links.start[piece]; link < links.start[piece + 1]; link++) {
                double way = depth[links.first + piece] + depth[links.neighbour[link]];
                double added = links.transmissibility[link] * way;
                double ratio = Math.max(LEAST_RATIO, 1 / (1 + added * (1 + RAGGEDNESS * added)));
                ratios[fragment][link] = (float) ratio;
                links.transmissibility[link] *= ratio;
            }
        }
    }
}
