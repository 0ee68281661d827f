package org.crossdiff.internal.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.crossdiff.internal.linear.graph.Lattice;
import org.crossdiff.internal.linear.graph.Links;
import org.crossdiff.internal.linear.graph.TiledGraph;
import org.crossdiff.internal.parallel.Tiling;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.sparse.Groups;
import org.crossdiff.mesh.Grid;

/**
 * The fluid cells of a grid with materials, as a graph whose links are worked out whenever they are read. Cells are
 * numbered brick by brick, and the bricks along a Z curve, so that a tile is compact and holds whole coarse boxes.
 */
public final class PoreGraph implements TiledGraph {
    /** The side of a brick, by the number of axes that have more than one cell. */
    private static final int[] BRICK = {1, TILE_CELLS, 64, 16};

    /** Boxes serve as coarse cells while widths and anisotropy vary by no more than this. */
    private static final double MOST_UNEVENNESS = 2.5;

    private static final byte[] NO_SIDES = {};
    private static final int[] NO_NODES = {};

    public final double unitVolume;

    /** The fixed contacts, and the one that stands for each fixed node. A uniform condition has one node for all. */
    public final List<Contact> fixedFaces;

    public final List<Contact> fixedNodes = new ArrayList<>();

    /** By fixed face, its node, counted from the first fixed one. */
    public final int[] fixedNodeOf;

    private final Grid grid;
    private final CellMaterials materials;
    private final CellSet fluid;
    private final int[] counts;
    private final Way[] ways;
    private final double[][] extents = new double[3][];
    private final Lattice lattice;
    private final int side;

    /** The corner of each brick that holds fluid, as a cell; and the first brick of each tile. */
    private final int[] bricks;

    private final Tiling tileBricks;
    private final Tiling tiles;

    /** By fluid cell, in the mesh's order. */
    private final int[] node;

    private final Groups fixedByTile;

    public PoreGraph(Grid grid, MaterialMap map, List<Contact> contacts, Workers workers) {
        this.grid = grid;
        materials = (CellMaterials) map;
        fluid = materials.allFluid;
        counts = new int[] {grid.cells(0), grid.cells(1), grid.cells(2)};
        double unit = 1;
        for (int axis = 0; axis < 3; axis++) {
            int along = axis;
            extents[axis] = IntStream.range(0, counts[axis])
                    .mapToDouble(i -> grid.extent(along, i))
                    .toArray();
            unit *= Layout.powerOfTwo(Arrays.stream(extents[axis]).average().orElseThrow());
        }
        unitVolume = unit * Layout.powerOfTwo(materials.range.mostPorosity);
        ways = IntStream.range(0, grid.dimension()).mapToObj(Way::new).toArray(Way[]::new);
        lattice = findLattice();
        side = BRICK[(int) Arrays.stream(counts).filter(count -> count > 1).count()];
        bricks = bricksInOrder();
        int[] firstNode = new int[bricks.length + 1];
        Arrays.setAll(
                firstNode, brick -> brick == 0 ? 0 : firstNode[brick - 1] + number(bricks[brick - 1], 0, NO_NODES));
        tileBricks = group(firstNode);
        tiles = tileBricks.withEdges(brick -> firstNode[brick]);
        node = new int[fluid.count()];
        workers.forEach(bricks.length, (brick, worker) -> number(bricks[brick], firstNode[brick], node));
        fixedFaces = contacts.stream().filter(Contact::fixed).toList();
        fixedNodeOf = new int[fixedFaces.size()];
        Arrays.setAll(fixedNodeOf, this::fixedNodeFor);
        fixedByTile = new Groups(
                fixedNodeOf.length,
                face -> tiles.tileOf(nodeOf(fixedFaces.get(face).cell())),
                tiles.count());
    }

    /** Returns the node of a fluid cell. */
    public int nodeOf(int cell) {
        return node[fluid.rank(cell)];
    }

    /** Returns the mesh's cell at a place. */
    public int cellAt(int place) {
        int cell = 0;
        for (Way way : ways) {
            cell += way.stride * way.indexAt(place);
        }
        return cell;
    }

    /** Returns the area of a face of the cell at a place, in the unit of the transmissibilities. */
    public double area(int place, int faceSide) {
        double area = 1 / unitVolume;
        for (Way way : ways) {
            int index = way.indexAt(place);
            area *= way.axis != faceSide / 2
                    ? extents[way.axis][index]
                    : way.axis == 0 ? Contacts.sectionAt(grid, index, faceSide) : 1;
        }
        return area;
    }

    @Override
    public Tiling tiles() {
        return tiles;
    }

    @Override
    public int fixedNodes() {
        return fixedNodes.size();
    }

    @Override
    public Lattice lattice() {
        return lattice;
    }

    private Lattice findLattice() {
        double[] strength = new double[ways.length];
        for (Way way : ways) {
            int axis = way.axis;
            DoubleSummaryStatistics widths = IntStream.range(0, counts[axis])
                    .mapToDouble(
                            i -> (grid.node(axis, i + 1) - grid.node(axis, i)) / (grid.node(0, 1) - grid.node(0, 0)))
                    .summaryStatistics();
            double most = materials.range.mostBias[axis] * widths.getMax() * widths.getMax();
            double least = materials.range.leastBias[axis] * widths.getMin() * widths.getMin();
            if (most > MOST_UNEVENNESS * least) {
                return Lattice.NONE;
            }
            strength[axis] = 1 / Math.sqrt(most * least);
        }
        return Lattice.of(Arrays.copyOf(counts, ways.length), strength);
    }

    @Override
    public Links links(int tile, Links buffer) {
        return links(tile, buffer, NO_SIDES);
    }

    /** Also writes the side of each link's face, as a {@link Contact} has it, unless there is no room. */
    public Links links(int tile, Links buffer, byte[] sides) {
        int cells = tiles.end(tile) - tiles.first(tile);
        Reader reader = new Reader(tile, buffer.reset(tiles.first(tile), cells, 2 * ways.length * cells), sides);
        for (int brick = tileBricks.first(tile); brick < tileBricks.end(tile); brick++) {
            int[] low = indices(bricks[brick]);
            reader.prefetch(low);
            for (int k = low[2]; k < end(low, 2); k++) {
                for (int j = low[1]; j < end(low, 1); j++) {
                    reader.row(low[0], end(low, 0), j, k);
                }
            }
        }
        return buffer;
    }

    private int fixedNodeFor(int face) {
        Contact contact = fixedFaces.get(face);
        if (face == 0 || !contact.uniform() || fixedFaces.get(face - 1).boundary() != contact.boundary()) {
            fixedNodes.add(contact);
        }
        return fixedNodes.size() - 1;
    }

    private int[] indices(int cell) {
        return new int[] {cell % counts[0], cell / counts[0] % counts[1], cell / counts[0] / counts[1]};
    }

    private int end(int[] low, int axis) {
        return Math.min(counts[axis], low[axis] + side);
    }

    private int[] bricksInOrder() {
        IntStream.Builder found = IntStream.builder();
        int longest = Math.max(counts[0], Math.max(counts[1], counts[2]));
        addBricks(0, 0, 0, Math.max(side, Integer.highestOneBit(2 * longest - 1)), found);
        return found.build().toArray();
    }

    private void addBricks(int i, int j, int k, int size, IntStream.Builder found) {
        if (i >= counts[0] || j >= counts[1] || k >= counts[2]) {
            return;
        }
        if (size == side) {
            found.add(i + counts[0] * (j + counts[1] * k));
            return;
        }
        int half = size / 2;
        for (int octant = 0; octant < 8; octant++) {
            addBricks(i + (octant & 1) * half, j + (octant >> 1 & 1) * half, k + (octant >> 2) * half, half, found);
        }
    }

    /** Numbers a brick's fluid cells from {@code first} on, if there is room for that, and returns their count. */
    private int number(int corner, int first, int[] nodes) {
        int[] low = indices(corner);
        int next = first;
        for (int k = low[2]; k < end(low, 2); k++) {
            for (int j = low[1]; j < end(low, 1); j++) {
                int row = counts[0] * (j + counts[1] * k);
                int from = fluid.rank(row + low[0]);
                int to = fluid.rank(row + end(low, 0));
                for (int index = from; index < Math.min(to, nodes.length); index++) {
                    nodes[index] = next + index - from;
                }
                next += to - from;
            }
        }
        return next - first;
    }

    private static Tiling group(int[] firstNode) {
        IntStream.Builder edges = IntStream.builder();
        edges.add(0);
        int first = 0;
        for (int brick = 0; brick + 1 < firstNode.length; brick++) {
            if (firstNode[brick + 1] - first > TILE_CELLS) {
                edges.add(brick);
                first = firstNode[brick];
            }
        }
        edges.add(firstNode.length - 1);
        return new Tiling(edges.build().toArray());
    }

    /** Makes values equal that only the rounding of the nodes tells apart, so that equal faces have equal bits. */
    private double[] evened(double[] values, int axis) {
        if (axis >= grid.dimension()) {
            return values;
        }
        double low = grid.node(axis, 0);
        double high = grid.node(axis, counts[axis]);
        double rounding = 8 * Math.ulp(Math.max(-low, high)) * counts[axis] / (high - low);
        double mean = Arrays.stream(values).average().orElseThrow();
        boolean even = Double.isFinite(mean)
                && Arrays.stream(values).allMatch(value -> Math.abs(value - mean) <= rounding * mean);
        return even ? Arrays.stream(values).map(value -> mean).toArray() : values;
    }

    /** One axis. */
    private final class Way {
        final int axis;
        final int stride;
        final int shift;
        final int mask;
        final boolean periodic;
        final double[] halves;
        final double[] evenExtents;

        Way(int axis) {
            this.axis = axis;
            stride = Medium.stride(grid, axis);
            shift = Lattice.shift(counts, axis);
            mask = (1 << (Lattice.shift(counts, axis + 1) - shift)) - 1;
            periodic = grid.isPeriodic(axis) && counts[axis] > 1;
            halves = evened(Medium.halves(grid, axis), axis);
            evenExtents = evened(extents[axis], axis);
        }

        int indexAt(int place) {
            return (place >>> shift) & mask;
        }
    }

    /** The reading of one tile. */
    private final class Reader {
        private final Links links;
        private final byte[] sides;

        /** The tile's fixed faces, as their node and then their number, rising. */
        private final long[] fixed;

        /** Keeps the compiler from dropping the reads. */
        @SuppressWarnings("UnusedVariable")
        private int touched;

        private int nextFixed;
        private int link;

        Reader(int tile, Links links, byte[] sides) {
            this.links = links;
            this.sides = sides;
            fixed = new long[fixedByTile.start[tile + 1] - fixedByTile.start[tile]];
            for (int k = 0; k < fixed.length; k++) {
                int face = fixedByTile.members[fixedByTile.start[tile] + k];
                fixed[k] = (long) nodeOf(fixedFaces.get(face).cell()) << Integer.SIZE | face;
            }
            Arrays.sort(fixed);
        }

        /** A brick's rows lie far apart. Touching them all first has the processor wait for them together. */
        void prefetch(int[] low) {
            int ends = end(low, 0) - 1 - low[0];
            for (int k = Math.max(0, low[2] - 1); k < Math.min(counts[2], low[2] + side + 1); k++) {
                for (int j = Math.max(0, low[1] - 1); j < Math.min(counts[1], low[1] + side + 1); j++) {
                    int cell = low[0] + counts[0] * (j + counts[1] * k);
                    touched += materials.material(cell) + node[Math.min(node.length - 1, fluid.rank(cell))];
                    touched += node[Math.min(node.length - 1, fluid.rank(cell + ends))];
                }
            }
        }

        void row(int from, int to, int j, int k) {
            int row = counts[0] * (j + counts[1] * k);
            int place = (ways.length > 1 ? j << ways[1].shift : 0) | (ways.length > 2 ? k << ways[2].shift : 0);
            double y = ways.length > 1 ? ways[1].evenExtents[j] : 1;
            double z = ways.length > 2 ? ways[2].evenExtents[k] : 1;
            double section = extents[1][j] * extents[2][k] / unitVolume;
            for (int i = from; i < to; i++) {
                int cell = row + i;
                if (!fluid.contains(cell)) {
                    continue;
                }
                double x = ways[0].evenExtents[i] / unitVolume;
                along(ways[0], cell, i, y * z / unitVolume);
                if (ways.length > 1) {
                    along(ways[1], cell, j, x * z);
                }
                if (ways.length > 2) {
                    along(ways[2], cell, k, x * y);
                }
                while (nextFixed < fixed.length && fixed[nextFixed] >> Integer.SIZE == links.first + links.cells) {
                    int face = (int) fixed[nextFixed++];
                    Contact contact = fixedFaces.get(face);
                    add(node.length + fixedNodeOf[face], contact.transmissibility() / unitVolume, contact.side());
                }
                links.close(materials.porosity(cell) * extents[0][i] * section, place | i, link);
            }
        }

        private void along(Way way, int cell, int index, double across) {
            int last = way.evenExtents.length - 1;
            double own = materials.resistivity(cell, way.axis);
            for (int end = 0; end < 2; end++) {
                int next = index + 2 * end - 1;
                if (next < 0 || next > last) {
                    if (!way.periodic) {
                        continue;
                    }
                    next = last - index;
                }
                int other = cell + way.stride * (next - index);
                if (fluid.contains(other)) {
                    double beyond = way.halves[2 * next + 1 - end] * materials.resistivity(other, way.axis);
                    add(nodeOf(other), across / (way.halves[2 * index + end] * own + beyond), 2 * way.axis + end);
                }
            }
        }

        private void add(int neighbour, double transmissibility, int faceSide) {
            if (link < sides.length) {
                sides[link] = (byte) faceSide;
            }
            links.neighbour[link] = neighbour;
            links.transmissibility[link++] = transmissibility;
        }
    }
}
