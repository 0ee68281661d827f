package org.crossdiff.internal.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.crossdiff.internal.linear.graph.Ghosts;
import org.crossdiff.internal.linear.graph.Lattice;
import org.crossdiff.internal.linear.graph.Links;
import org.crossdiff.internal.linear.graph.TiledGraph;
import org.crossdiff.internal.parallel.Tiling;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.share.Share;
import org.crossdiff.internal.sparse.Groups;
import org.crossdiff.mesh.Grid;

/** A share's fluid cells of a grid with materials, as a graph whose links are worked out whenever they are read. */
public final class PoreGraph implements TiledGraph {
    /** Boxes serve as coarse cells while widths and anisotropy vary by no more than this. */
    private static final double MOST_UNEVENNESS = 2.5;

    private static final Sides NO_SIDES = new Sides(0);

    public final double unitVolume;

    /** The fixed contacts, and the one that stands for each fixed node. A uniform condition has one node for all. */
    public final List<Contact> fixedFaces;

    public final List<Contact> fixedNodes = new ArrayList<>();

    /** By fixed face, its node, counted from the first fixed one. */
    public final int[] fixedNodeOf;

    private final Grid grid;
    private final CellMaterials materials;
    private final CellSet fluid;
    private final PoreAxis[] axes = new PoreAxis[3];
    private final Lattice lattice;
    private final Bricks bricks;
    private final Ghosts ghosts;
    private final Groups fixedByTile;

    /** By link of a tile: the side of its face, as a {@link Contact} has it, and its name for {@link FaceTraits}. */
    public static final class Sides {
        public final byte[] side;
        public final int[] face;

        private Sides(int links) {
            side = new byte[links];
            face = new int[links];
        }
    }

    /** All ranks must call. */
    public PoreGraph(Share share, MaterialMap map, List<Contact> contacts, Workers workers) {
        grid = (Grid) share.whole;
        materials = (CellMaterials) map;
        fluid = materials.allFluid;
        int[] counts = {grid.cells(0), grid.cells(1), grid.cells(2)};
        Arrays.setAll(axes, axis -> new PoreAxis(share, counts, axis));
        unitVolume = Arrays.stream(axes)
                .mapToDouble(each ->
                        Layout.powerOfTwo(Arrays.stream(each.extents).average().orElseThrow()))
                .reduce(Layout.powerOfTwo(materials.range.mostPorosity), (a, b) -> a * b);
        lattice = findLattice(Arrays.copyOf(counts, grid.dimension()));
        int[] beyond = Arrays.stream(share.ghosts())
                .filter(cell -> fluid.contains(cell) && touchesOwn(share, cell))
                .toArray();
        bricks = new Bricks(share, fluid, beyond, workers);
        ghosts = Ghosts.along(share.owners(beyond), share.routesTo(beyond).placed(bricks::nodeOf, ghost -> ghost));
        fixedFaces = contacts.stream().filter(Contact::fixed).toList();
        fixedNodeOf = new int[fixedFaces.size()];
        Arrays.setAll(fixedNodeOf, this::fixedNodeFor);
        fixedByTile = new Groups(
                fixedNodeOf.length,
                face -> bricks.tiles.tileOf(nodeOf(fixedFaces.get(face).cell())),
                bricks.tiles.count());
    }

    private boolean touchesOwn(Share share, int ghost) {
        PoreAxis cut = axes[share.axis];
        return IntStream.of(-cut.stride, cut.stride)
                .map(step -> cut.periodic ? Math.floorMod(ghost + step, cut.span + cut.stride) : ghost + step)
                .anyMatch(
                        cell -> cell >= 0 && cell < cut.span + cut.stride && share.owns(cell) && fluid.contains(cell));
    }

    /** Returns the node of a fluid cell. */
    public int nodeOf(int cell) {
        return bricks.nodeOf(cell);
    }

    /** Returns the mesh's cell at a place. */
    public int cellAt(long place) {
        return axes[0].indexAt(place) + bricks.row(axes[1].indexAt(place), axes[2].indexAt(place));
    }

    /** Returns the area of a face of the cell at a place, in the unit of the transmissibilities. */
    public double area(long place, int side) {
        double area = side < 2 ? Contacts.sectionAt(grid, axes[0].indexAt(place), side) : 1;
        for (PoreAxis each : axes) {
            area *= each.axis == side / 2 ? 1 : each.extents[each.indexAt(place)];
        }
        return area / unitVolume;
    }

    @Override
    public Tiling tiles() {
        return bricks.tiles;
    }

    @Override
    public Ghosts ghosts() {
        return ghosts;
    }

    @Override
    public int fixedNodes() {
        return fixedNodes.size();
    }

    @Override
    public Lattice lattice() {
        return lattice;
    }

    @Override
    public Links links(int tile, Links buffer) {
        return links(tile, buffer, NO_SIDES, FaceTraits.NONE);
    }

    /** Returns room for any tile's sides. */
    public Sides newSides() {
        return new Sides(2 * grid.dimension() * TILE_CELLS);
    }

    /** Also writes the links' sides. */
    public Links links(int tile, Links buffer, Sides sides) {
        return links(tile, buffer, sides, FaceTraits.NONE);
    }

    /** Returns the same graph with each cell's {@linkplain FaceTraits#hindrance hindrance} in its links. */
    public TiledGraph hinderedBy(FaceTraits traits) {
        return new TiledGraph() {
            @Override
            public Tiling tiles() {
                return bricks.tiles;
            }

            @Override
            public Ghosts ghosts() {
                return ghosts;
            }

            @Override
            public int fixedNodes() {
                return fixedNodes.size();
            }

            @Override
            public Lattice lattice() {
                return lattice;
            }

            @Override
            public Links links(int tile, Links buffer) {
                return PoreGraph.this.links(tile, buffer, NO_SIDES, traits);
            }
        };
    }

    private Links links(int tile, Links buffer, Sides sides, FaceTraits traits) {
        int first = bricks.tiles.first(tile);
        int cells = bricks.tiles.end(tile) - first;
        Reader reader = new Reader(tile, buffer.reset(first, cells, 2 * grid.dimension() * cells), sides, traits);
        for (int brick = bricks.byTile.first(tile); brick < bricks.byTile.end(tile); brick++) {

            for (int k = bricks.first(brick, 2); k < bricks.end(brick, 2); k++) {
                for (int j = bricks.first(brick, 1); j < bricks.end(brick, 1); j++) {
                    reader.row(bricks.first(brick, 0), bricks.end(brick, 0), j, k);
                }
            }
        }
        return buffer;
    }

    private Lattice findLattice(int[] counts) {
        double[] strength = new double[counts.length];
        double unit = grid.node(0, 1) - grid.node(0, 0);
        for (int axis = 0; axis < counts.length; axis++) {
            int along = axis;
            DoubleSummaryStatistics widths = IntStream.range(0, counts[axis])
                    .mapToDouble(i -> (grid.node(along, i + 1) - grid.node(along, i)) / unit)
                    .summaryStatistics();
            double most = materials.range.mostBias[axis] * widths.getMax() * widths.getMax();
            double least = materials.range.leastBias[axis] * widths.getMin() * widths.getMin();
            if (most > MOST_UNEVENNESS * least) {
                return Lattice.NONE;
            }
            strength[axis] = 1 / Math.sqrt(most * least);
        }
        return Lattice.of(counts, strength);
    }

    private int fixedNodeFor(int face) {
        Contact contact = fixedFaces.get(face);
        if (face == 0 || !contact.uniform() || fixedFaces.get(face - 1).boundary() != contact.boundary()) {
            fixedNodes.add(contact);
        }
        return fixedNodes.size() - 1;
    }

    /** The reading of one tile. */
    private final class Reader {
        private final Links links;
        private final Sides sides;
        private final FaceTraits traits;

        /** The tile's fixed faces, as their node and then their number, rising. */
        private final long[] fixed;

        private int nextFixed;
        private int link;

        Reader(int tile, Links links, Sides sides, FaceTraits traits) {
            this.traits = traits;
            this.links = links;
            this.sides = sides;
            fixed = new long[fixedByTile.start[tile + 1] - fixedByTile.start[tile]];
            for (int k = 0; k < fixed.length; k++) {
                int face = fixedByTile.members[fixedByTile.start[tile] + k];
                fixed[k] = ((long) nodeOf(fixedFaces.get(face).cell()) << Integer.SIZE) | face;
            }
            Arrays.sort(fixed);
        }

        void row(int from, int to, int j, int k) {
            int row = bricks.row(j, k);
            long place = axes[1].place(j) | axes[2].place(k);
            double y = axes[1].evenExtents[j];
            double z = axes[2].evenExtents[k];
            double section = axes[1].extents[j] * axes[2].extents[k] / unitVolume;
            for (int i = from; i < to; i++) {
                int cell = row + i;
                if (fluid.contains(cell)) {
                    double x = axes[0].evenExtents[i] / unitVolume;
                    along(axes[0], cell, i, y * z / unitVolume);
                    along(axes[1], cell, j, x * z);
                    along(axes[2], cell, k, x * y);
                    addFixed();
                    links.close(materials.porosity(cell) * axes[0].extents[i] * section, place | i, link);
                }
            }
        }

        private void along(PoreAxis way, int cell, int index, double across) {
            int last = way.extents.length - 1;
            for (int end = 0; end < 2; end++) {
                boolean wraps = index == end * last;
                int next = wraps ? last - index : index + 2 * end - 1;
                int other = cell + (2 * end - 1) * (wraps ? -way.span : way.stride);
                if ((way.periodic || !wraps) && fluid.contains(other)) {
                    double near = way.halves[2 * index + end] * materials.resistivity(cell, way.axis);
                    double far = way.halves[2 * next + 1 - end] * materials.resistivity(other, way.axis);
                    if (traits != FaceTraits.NONE) {
                        near *= traits.hindrance(cell, way.axis);
                        far *= traits.hindrance(other, way.axis);
                    }
                    if (link < sides.side.length) {
                        int face = GridFaces.below(end == 0 ? cell : other, way.axis, grid.dimension());
                        describe(2 * way.axis + end, end == 0 ? InnerFaces.backward(face) : InnerFaces.forward(face));
                    }
                    add(bricks.nodeOf(other), across / (near + far));
                }
            }
        }

        private void addFixed() {
            while (nextFixed < fixed.length && (fixed[nextFixed] >> Integer.SIZE) == links.first + links.cells) {
                int face = (int) fixed[nextFixed++];
                Contact contact = fixedFaces.get(face);
                if (link < sides.side.length) {
                    describe(contact.side(), contact.face());
                }
                add(
                        firstFixed() + fixedNodeOf[face],
                        contact.transmissibility() / unitVolume / traits.hindrance(contact.cell(), contact.axis()));
            }
        }

        private void describe(int side, int face) {
            sides.side[link] = (byte) side;
            sides.face[link] = face;
        }

        private void add(int neighbour, double transmissibility) {
            links.neighbour[link] = neighbour;
            links.transmissibility[link++] = transmissibility;
        }
    }
}
