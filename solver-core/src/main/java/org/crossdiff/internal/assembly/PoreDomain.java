package org.crossdiff.internal.assembly;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.layout.Bottlenecks;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.layout.Network;
import org.crossdiff.internal.layout.Parts;
import org.crossdiff.internal.layout.PlacedNetwork;
import org.crossdiff.internal.layout.PoreGraph;
import org.crossdiff.internal.linear.AndersonSolver;
import org.crossdiff.internal.linear.graph.GraphLevels;
import org.crossdiff.internal.linear.graph.Links;
import org.crossdiff.internal.linear.graph.PieceLevels;
import org.crossdiff.internal.parallel.Heap;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.mesh.Grid;
import org.crossdiff.model.InvalidInputException;
import org.jspecify.annotations.Nullable;

/** A grid with solids or strong contrasts, such as an image. Only its fluid cells are stored, laid out as a graph. */
final class PoreDomain implements Domain {
    private final Grid grid;
    private final Kernels kernels;
    private final Workers workers;
    private final PoreGraph graph;
    private final double coupling;
    private final GraphLevels levels;
    private final PieceLevels pieces;
    private final Layout layout;
    private final Parts parts;
    private final double[][] traits;
    private @Nullable Bottlenecks bottlenecks;

    PoreDomain(Interior interior, List<Contact> contacts, Kernels kernels, Workers workers) {
        grid = (Grid) interior.mesh();
        MaterialMap materials = interior.materials();
        this.kernels = kernels;
        this.workers = workers;
        graph = new PoreGraph(interior.share(), materials, contacts, workers);
        coupling = GridDomain.coupling((Grid) interior.share().whole) * materials.mobility();
        levels = interior.traits().isEven()
                ? GraphLevels.ofPieces(graph, coupling, workers)
                : GraphLevels.ofPieces(graph, graph.hinderedBy(interior.traits()), coupling, workers);
        pieces = requireNonNull(levels.pieces());
        Heap.reclaimAfter(graph.cells());
        layout = new Layout(levels.layout().length, interior.share(), graph.unitVolume, materials);
        workers.forEach(layout.owned.tiles.count(), (tile, worker) -> place(tile));
        describeBoundary(contacts);
        parts = Parts.of(pieces.parts(), layout);
        GraphAssembly.releaseOpenings(pieces, layout);
        layout.traits = interior.traits();
        traits = GraphAssembly.newTraits(levels, layout, workers);
        refreshTraits();
    }

    static Footprint footprint(Interior interior, TermSizes sizes) {
        Grid grid = (Grid) interior.mesh();
        MaterialMap materials = interior.materials();
        long cells = materials.fluidCells(interior.share());
        long links = 2L * grid.dimension() * cells;
        long entries = (long) sizes.blockSize() * sizes.blockSize();
        long level = links * (4 * entries + 5) + cells * (entries * (sizes.hasLocalBlocks() ? 12 : 8) + 8);
        long below =
                (level + links * (4 * entries + 8) + 12 * cells * sizes.blockSize()) / (grid.dimension() == 3 ? 4 : 2);
        long weights = materials.variesInSpace() ? 8 * links + 32L * grid.cellCount() : links;
        long longest = Math.max(grid.cells(0), Math.max(grid.cells(1), grid.cells(2)));
        if (links + links / 16 > Integer.MAX_VALUE) {
            throw new InvalidInputException(
                    "mesh",
                    cells + " fluid cells have more faces than a Java array can hold; use fewer, or more ranks");
        }
        long ghosts = interior.share().isWindow() ? 2L * grid.cellCount() / grid.cells(interior.share().axis) : 0;
        return new Footprint(
                cells + cells / 32 + ghosts + 256,
                level + below + weights + 16 * cells + 5L * grid.cellCount() / 4,
                cells / longest);
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public Parts parts() {
        return parts;
    }

    @Override
    public Bottlenecks bottlenecks() {
        if (bottlenecks == null) {
            bottlenecks = Bottlenecks.of(graph().network());
        }
        return bottlenecks;
    }

    /** No piece spans a neck. */
    @Override
    public Bottlenecks hiddenBottlenecks() {
        return Bottlenecks.NONE;
    }

    @Override
    public double coupling() {
        return coupling;
    }

    @Override
    public double diameter() {
        return pieces.diameter();
    }

    @Override
    public double errorOverStep() {
        return AndersonSolver.ERROR_OVER_STEP;
    }

    @Override
    public double anchoring() {
        return pieces.anchoring();
    }

    @Override
    public void fillGhosts(double[][] u) {
        levels.layout().halo.copy(u, u, Aligned.DOUBLE_HEAD);
    }

    @Override
    public void refreshTraits() {
        workers.forEach(traits.length == 0 ? 0 : graph.tiles().count(), (tile, worker) -> {
            PoreGraph.Sides sides = graph.newSides();
            Links links = graph.links(tile, new Links(), sides);
            int[] entries = levels.layout().entries(links);
            double[] values = new double[traits.length];
            for (int link = 0; link < entries.length; link++) {
                layout.traits.read(sides.face[link], links.transmissibility[link] * layout.unitVolume, values);
                for (int trait = 0; trait < traits.length; trait++) {
                    Aligned.set(traits[trait], entries[link], values[trait]);
                }
            }
        });
    }

    @Override
    public Assembly assembly(TermSizes sizes) {
        return new GraphAssembly(levels, traits, layout, sizes, kernels, workers);
    }

    @Override
    public PlacedNetwork graph() {
        return new PlacedNetwork(
                Network.of(graph, workers), Arrays.copyOf(levels.layout().position, graph.cells()), faceNames());
    }

    @Override
    public int[][] neighbours() {
        return GraphAssembly.neighbours(levels.layout());
    }

    /** Lists them in the order of {@link Network#of}. */
    private int[] faceNames() {
        IntStream.Builder names = IntStream.builder();
        PoreGraph.Sides sides = graph.newSides();
        Links links = new Links();
        for (int tile = 0; traits.length > 0 && tile < graph.tiles().count(); tile++) {
            graph.links(tile, links, sides);
            Network.forEachFace(links, 0, (face, from, link) -> names.add(sides.face[link]));
        }
        return names.build().toArray();
    }

    /** On each axis, the mean of the fluxes through a cell's two faces; and 0 in a solid. */
    @Override
    public void fluxes(Terms terms, double[][] u, double[][][] into) {
        int rows = terms.sizes().flowRows();
        workers.forEach(rows * grid.dimension(), (field, worker) -> Arrays.fill(into[field % rows][field / rows], 0));
        int[] position = levels.layout().position;
        workers.forEach(graph.tiles().count(), (tile, worker) -> {
            PoreGraph.Sides named = graph.newSides();
            byte[] sides = named.side;
            Links links = graph.links(tile, new Links(), named);
            int[] owner = new int[links.count()];
            int[] cells = new int[links.cells];
            for (int cell = 0; cell < links.cells; cell++) {
                Arrays.fill(owner, links.start[cell], links.start[cell + 1], cell);
                cells[cell] = graph.cellAt(links.place[cell]);
            }
            new FaceList(
                            new FaceList.Listed(
                                    owner.length,
                                    link -> position[links.first + owner[link]],
                                    link -> position[links.neighbour[link]],
                                    link -> links.transmissibility[link],
                                    link -> named.face[link]),
                            layout,
                            terms.sizes())
                    .evaluate(
                            terms.faces(worker).withoutDerivatives(),
                            u,
                            (link, row, flow) -> into[row][sides[link] / 2][cells[owner[link]]] +=
                                    (sides[link] % 2 - 0.5) * flow / graph.area(links.place[owner[link]], sides[link]));
        });
    }

    @Override
    public void addBoundaryFlux(Contact face, double outward, double[][] into) {
        GridFluxes.addBoundaryFlux(face, outward, into);
    }

    private void place(int tile) {
        int[] position = levels.layout().position;
        for (int index = layout.owned.tiles.first(tile); index < layout.owned.tiles.end(tile); index++) {
            int cell = layout.owned.cell(index);
            layout.positions[index] = position[graph.nodeOf(cell)];
            Aligned.set(
                    layout.volume,
                    layout.positions[index],
                    grid.volume(cell) * layout.materials.porosity(cell) / layout.unitVolume);
        }
    }

    private void describeBoundary(List<Contact> contacts) {
        for (Contact contact : graph.fixedNodes) {
            int position = levels.layout().firstFixed + layout.fixedNodes.size();
            layout.fixedNodes.add(
                    new Layout.FixedNode(contact.boundary(), position, contact.point(), List.of(contact)));
        }
        for (int face = 0; face < graph.fixedNodeOf.length; face++) {
            Contact contact = graph.fixedFaces.get(face);
            layout.fixedFaces.add(new Layout.FixedFace(
                    layout.position(contact.cell()),
                    graph.fixedNodeOf[face],
                    contact.transmissibility() / layout.unitVolume,
                    contact.face()));
        }
        contacts.stream().filter(contact -> !contact.fixed()).forEach(layout::addFluxFace);
    }
}
