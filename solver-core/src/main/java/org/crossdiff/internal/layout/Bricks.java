package org.crossdiff.internal.layout;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.crossdiff.internal.linear.graph.TiledGraph;
import org.crossdiff.internal.parallel.Tiling;
import org.crossdiff.internal.parallel.Workers;

/**
 * Numbers a grid's fluid cells brick by brick, and the bricks along a Z curve, so that a tile is compact and holds whole
 * boxes of the coarse levels.
 */
final class Bricks {
    /** The side of a brick, by the number of axes that have more than one cell. */
    private static final int[] SIDES = {1, TiledGraph.TILE_CELLS, 64, 16};

    private static final int[] NO_NODES = {};

    /** The bricks of each tile, and its nodes. */
    final Tiling byTile;

    final Tiling tiles;

    private final int[] counts;
    private final CellSet fluid;
    private final int side;

    /** The first cell of each brick. */
    private final int[] corners;

    /** By fluid cell, in the mesh's order. */
    private final int[] node;

    Bricks(int[] counts, CellSet fluid, Workers workers) {
        this.counts = counts;
        this.fluid = fluid;
        side = SIDES[(int) Arrays.stream(counts).filter(count -> count > 1).count()];
        IntStream.Builder found = IntStream.builder();
        int longest = Arrays.stream(counts).max().orElseThrow();
        addCorners(new int[3], Math.max(side, Integer.highestOneBit(2 * longest - 1)), found);
        corners = found.build().toArray();
        int[] firstNode = new int[corners.length + 1];
        workers.forEach(corners.length, (brick, worker) -> firstNode[brick + 1] = number(brick, 0, NO_NODES));
        Arrays.setAll(firstNode, brick -> brick == 0 ? 0 : firstNode[brick - 1] + firstNode[brick]);
        byTile = group(firstNode);
        tiles = byTile.withEdges(brick -> firstNode[brick]);
        node = new int[fluid.count()];
        workers.forEach(corners.length, (brick, worker) -> number(brick, firstNode[brick], node));
    }

    /** Returns the node of a fluid cell. */
    int nodeOf(int cell) {
        return node[fluid.rank(cell)];
    }

    /** Returns the indices of a brick's first cell. */
    int[] low(int brick) {
        int cell = corners[brick];
        return new int[] {cell % counts[0], cell / counts[0] % counts[1], cell / counts[0] / counts[1]};
    }

    int end(int[] low, int axis) {
        return Math.min(counts[axis], low[axis] + side);
    }

    /** Returns the first cell of one of the grid's rows. */
    int row(int j, int k) {
        return counts[0] * (j + counts[1] * k);
    }

    private void addCorners(int[] at, int size, IntStream.Builder found) {
        if (at[0] >= counts[0] || at[1] >= counts[1] || at[2] >= counts[2]) {
            return;
        }
        if (size == side) {
            found.add(at[0] + row(at[1], at[2]));
            return;
        }
        int half = size / 2;
        for (int octant = 0; octant < 8; octant++) {
            addCorners(
                    new int[] {at[0] + octant % 2 * half, at[1] + octant / 2 % 2 * half, at[2] + octant / 4 * half},
                    half,
                    found);
        }
    }

    /** Numbers a brick's fluid cells from {@code first} on, if there is room for that, and returns their count. */
    private int number(int brick, int first, int[] nodes) {
        int[] low = low(brick);
        int next = first;
        for (int k = low[2]; k < end(low, 2); k++) {
            for (int j = low[1]; j < end(low, 1); j++) {
                int from = fluid.rank(row(j, k) + low[0]);
                int to = fluid.rank(row(j, k) + end(low, 0));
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
