package org.crossdiff.internal.share;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.InvalidInputException;

/** Cuts meshes into {@link Share}s. */
public final class Shares {
    /** A mesh with fewer cells for each rank is not divided. */
    private static final int LEAST_CELLS = 64;

    /** Up to here, a grid that so many ranks cannot divide is solved whole. */
    private static final long SMALL = 1_000_000;

    private Shares() {}

    /** Refuses to leave a cluster idle. */
    public static boolean canDivide(Grid grid, int mostRanks, int axis, Ranks ranks) {
        if (ranks.count() > mostRanks && grid.totalCells() > SMALL) {
            throw new InvalidInputException(
                    "mesh",
                    "ranks take slabs across " + "xyz".charAt(axis) + ", and this grid has enough for at most "
                            + mostRanks + ", not for " + ranks.count()
                            + "; use fewer ranks with more threads each, or put more cells along that axis");
        }
        return ranks.count() <= mostRanks;
    }

    /** Returns the last axis that has more than one cell. Slabs across it follow one another in a file. */
    public static int lastAxis(Grid grid) {
        return grid.cells(2) > 1 ? 2 : grid.cells(1) > 1 ? 1 : 0;
    }

    /** Returns the most ranks among which {@link #even} divides a mesh. A line is solved by elimination, which is not divided. */
    public static int mostRanks(Mesh mesh) {
        long bySize = Math.max(1, mesh.totalCells() / LEAST_CELLS);
        if (mesh instanceof Grid grid) {
            return lastAxis(grid) == 0 ? 1 : (int) Math.min(bySize, grid.cells(lastAxis(grid)));
        }
        return mesh.dimension() == 1 ? 1 : (int) bySize;
    }

    /** Gives all ranks about as many cells; or each all of them, if there are too many ranks. */
    public static Share even(Mesh mesh, Ranks ranks) {
        if (!ranks.areSeveral() || !suffices(mesh, ranks)) {
            return Share.whole(mesh);
        }
        if (mesh instanceof Grid grid) {
            return ofSlabs(grid, lastAxis(grid), evenCuts(grid.cells(lastAxis(grid)), ranks.count()), ranks);
        }
        return new Share(ranks, mesh, mesh, 0, evenCuts(mesh.cellCount(), ranks.count()), new int[0]);
    }

    /** A grid that one rank cannot hold is refused, and not left whole, if there are too many ranks. */
    private static boolean suffices(Mesh mesh, Ranks ranks) {
        if (mesh.totalCells() > Mesh.MAX_CELLS && mesh instanceof Grid huge) {
            return canDivide(huge, mostRanks(huge), lastAxis(huge), ranks);
        }
        return ranks.count() <= mostRanks(mesh);
    }

    public static int[] evenCuts(int slabs, int ranks) {
        return IntStream.rangeClosed(0, ranks)
                .map(rank -> (int) ((long) slabs * rank / ranks))
                .toArray();
    }

    /** Cuts a grid across its {@link #lastAxis}, where the weights of the slabs come nearest to equal sums. */
    public static Share balanced(Grid grid, double[] weights, Ranks ranks) {
        double total = Arrays.stream(weights).sum();
        int[] cuts = new int[ranks.count() + 1];
        double below = 0;
        int slab = 0;
        for (int rank = 1; rank < ranks.count(); rank++) {
            do {
                below += weights[slab++];
            } while (slab < weights.length - (ranks.count() - rank)
                    && below + weights[slab] / 2 < total * rank / ranks.count());
            cuts[rank] = slab;
        }
        cuts[ranks.count()] = weights.length;
        return ofSlabs(grid, lastAxis(grid), cuts, ranks);
    }

    /** {@code cuts} has each rank's first slab across an axis, and then their number. */
    public static Share ofSlabs(Grid grid, int axis, int[] cuts, Ranks ranks) {
        int count = grid.cells(axis);
        int[] held = IntStream.rangeClosed(cuts[ranks.rank()] - 1, cuts[ranks.rank() + 1])
                .map(slab -> grid.isPeriodic(axis) ? Math.floorMod(slab, count) : slab)
                .filter(slab -> slab >= 0 && slab < count)
                .sorted()
                .toArray();
        int[] nodes = IntStream.concat(
                        IntStream.of(0, count), Arrays.stream(held).flatMap(slab -> IntStream.of(slab, slab + 1)))
                .sorted()
                .distinct()
                .toArray();
        int[] inWhole = Arrays.stream(nodes, 0, nodes.length - 1)
                .map(slab -> Arrays.binarySearch(held, slab) >= 0 ? slab : Share.NONE)
                .toArray();
        if (grid.totalCells() / count * inWhole.length > Mesh.MAX_CELLS) {
            throw new InvalidInputException(
                    "mesh.cells",
                    "on " + ranks.count() + " ranks, one would hold over the limit of " + Mesh.MAX_CELLS
                            + " cells with its ghosts; use more ranks, or fewer cells");
        }
        return new Share(ranks, grid, window(grid, axis, nodes), axis, cuts, inWhole);
    }

    private static Grid window(Grid grid, int cut, int[] kept) {
        double[][] nodes = new double[grid.dimension()][];
        Arrays.setAll(
                nodes,
                axis -> (axis == cut ? Arrays.stream(kept) : IntStream.rangeClosed(0, grid.cells(axis)))
                        .mapToDouble(node -> grid.node(axis, node))
                        .toArray());
        Grid window = Grid.graded(nodes).withCoordinates(grid.coordinates());
        for (int axis = 0; axis < nodes.length; axis++) {
            window = grid.isPeriodic(axis) ? window.periodic(axis) : window;
        }
        return window;
    }
}
