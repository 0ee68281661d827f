package org.crossdiff.internal.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.crossdiff.internal.linear.graph.TiledGraph;
import org.crossdiff.internal.parallel.Tiling;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Grid;

/**
 * Numbers a share's fluid cells brick by brick, and the bricks along a Z curve, so that a tile is compact and holds whole
 * boxes of the coarse levels. Indices are those of the whole grid. */
final class Bricks {
    /** The side of a brick, by the number of axes that have more than one cell. */
    private static final int[] SIDES = {1, TiledGraph.TILE_CELLS, 64, 16};

    private static final int[] NO_NODES = {};

    /** The bricks of each tile, and its nodes. */
    final Tiling byTile;

    final Tiling tiles;

    private final Share share;
    private final Grid window;
    private final CellSet fluid;
    private final int side;

    /** The indices of each brick's first cell, which may be another rank's. */
    private final List<int[]> corners = new ArrayList<>();

    /** By fluid cell, in the mesh's order. */
    private final int[] node;

    /** The ghosts are fluid cells of other ranks, and get the nodes after the own ones. */
    Bricks(Share share, CellSet fluid, int[] ghosts, Workers workers) {
        this.share = share;
        window = (Grid) share.mesh;
        this.fluid = fluid;
        int[] counts = IntStream.range(0, 3).map(((Grid) share.whole)::cells).toArray();
        side = SIDES[(int) Arrays.stream(counts).filter(count -> count > 1).count()];
        int longest = Arrays.stream(counts).max().orElseThrow();
        addCorners(new int[3], Math.max(side, Integer.highestOneBit(2 * longest - 1)));
        int[] firstNode = new int[corners.size() + 1];
        workers.forEach(corners.size(), (brick, worker) -> firstNode[brick + 1] = number(brick, 0, NO_NODES));
        Arrays.setAll(firstNode, brick -> brick == 0 ? 0 : firstNode[brick - 1] + firstNode[brick]);
        byTile = group(firstNode);
        tiles = byTile.withEdges(brick -> firstNode[brick]);
        node = new int[fluid.count()];
        workers.forEach(corners.size(), (brick, worker) -> number(brick, firstNode[brick], node));
        for (int ghost = 0; ghost < ghosts.length; ghost++) {
            node[fluid.rank(ghosts[ghost])] = firstNode[corners.size()] + ghost;
        }
    }

    /** Returns the node of a fluid cell. */
    int nodeOf(int cell) {
        return node[fluid.rank(cell)];
    }

    /** Returns the first index of a brick's own cells. */
    int first(int brick, int axis) {
        return Math.max(share.first(axis), corners.get(brick)[axis]);
    }

    int end(int brick, int axis) {
        return Math.min(share.end(axis), corners.get(brick)[axis] + side);
    }

    /** Returns the first cell of one of the grid's rows. */
    int row(int j, int k) {
        return window.cells(0) * (share.local(1, j) + window.cells(1) * share.local(2, k));
    }

    private void addCorners(int[] at, int size) {
        for (int axis = 0; axis < 3; axis++) {
            if (at[axis] >= share.end(axis) || at[axis] + size <= share.first(axis)) {
                return;
            }
        }
        if (size == side) {
            corners.add(at);
            return;
        }
        int half = size / 2;
        for (int octant = 0; octant < 8; octant++) {
            addCorners(
                    new int[] {at[0] + octant % 2 * half, at[1] + octant / 2 % 2 * half, at[2] + octant / 4 * half},
                    half);
        }
    }

    /** Numbers a brick's fluid cells from {@code first} on, if there is room for that, and returns their count. */
    private int number(int brick, int first, int[] nodes) {
        int next = first;
        for (int k = first(brick, 2); k < end(brick, 2); k++) {
            for (int j = first(brick, 1); j < end(brick, 1); j++) {
                int from = fluid.rank(row(j, k) + first(brick, 0));
                int to = fluid.rank(row(j, k) + end(brick, 0));
                for (int index = from; index < Math.min(to, nodes.length); index++) {
                    nodes[index] = next + index - from;
                }
                next += to - from;
            }
        }
        return next - first;
    }

    private static Tiling group(int[] firstNode) {
        IntStream.Builder edges = IntStream.builder().add(0);
        int first = 0;
        for (int brick = 0; brick + 1 < firstNode.length; brick++) {
            if (firstNode[brick + 1] - first > TiledGraph.TILE_CELLS) {
                edges.add(brick);
                first = firstNode[brick];
            }
        }
        return new Tiling(edges.add(firstNode.length - 1).build().toArray());
    }
}
