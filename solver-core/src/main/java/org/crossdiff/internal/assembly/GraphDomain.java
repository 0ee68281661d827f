package org.crossdiff.internal.assembly;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.crossdiff.internal.assembly.MeshNodes.Named;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.layout.Bottlenecks;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.FaceTraits;
import org.crossdiff.internal.layout.Junctions;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.layout.Network;
import org.crossdiff.internal.layout.Parts;
import org.crossdiff.internal.layout.PlacedNetwork;
import org.crossdiff.internal.linear.AndersonSolver;
import org.crossdiff.internal.linear.graph.CellGraph;
import org.crossdiff.internal.linear.graph.GraphLevels;
import org.crossdiff.internal.linear.graph.PieceLevels;
import org.crossdiff.internal.linear.graph.RunLayout;
import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.internal.parallel.Heap;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.Tally;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.UnstructuredMesh;
import org.jspecify.annotations.Nullable;

/** An unstructured mesh. On several ranks its coarse cells are always pieces, as only those can be divided. */
final class GraphDomain implements Domain {
    private final MeshGeometry geometry;
    private final MaterialMap materials;
    private final Kernels kernels;
    private final Workers workers;
    private final double diameter;
    private final double coupling;

    /** Whether one rank would take its levels as even. */
    private final boolean isEven;

    private final MeshNodes nodes;
    private final RunLayout runs;
    private final GraphLevels levels;
    private final Layout layout;
    private final Parts parts;
    private final Bottlenecks bottlenecks;
    private final double[][] traits;
    private @Nullable GraphFluxes fluxes;

    GraphDomain(Interior interior, List<Contact> contacts, Kernels kernels, Workers workers) {
        Share share = interior.share();
        materials = interior.materials();
        geometry = ((UnstructuredMesh) interior.mesh()).geometry();
        this.kernels = kernels;
        this.workers = workers;
        diameter = diameterOf(geometry);
        Heap.reclaimAfter(share.ownCount());
        double unit = Layout.powerOfTwo(Arrays.stream(geometry.volumes()).sum() / geometry.volumes().length);
        nodes = new MeshNodes(interior, contacts, diameter);
        Named named = nodes.network(unit);
        Network network = named.network();
        CellGraph graph = cellGraph(network, network.transmissibility());
        coupling = Math.max(meanCoupling(network, share.ranks), 1 / (diameter * diameter * materials.slowness()));
        bottlenecks = share.ranks.areSeveral() ? Bottlenecks.NONE : Bottlenecks.of(network);
        Heap.reclaimAfter(share.ownCount());
        isEven = interior.traits().isEven()
                && materials.isNearlyEven()
                && !interior.flows()
                && share.ranks.all(contacts.stream().noneMatch(Contact::isOpening));
        if (!interior.traits().isEven()) {
            levels = GraphLevels.ofPieces(
                    graph, cellGraph(network, hindered(network, interior.traits())), coupling, workers);
        } else if (isEven && !share.ranks.areSeveral()) {
            levels = GraphLevels.ofAggregates(graph, workers);
        } else {
            levels = GraphLevels.ofPieces(graph, coupling, workers);
        }
        runs = levels.layout();
        layout = new Layout(runs.length, share, unit, materials);
        for (int index = 0; index < layout.positions.length; index++) {
            int cell = layout.owned.stored(index);
            layout.positions[index] = position(cell);
            Aligned.set(layout.volume, position(cell), nodes.fluidVolume(cell) / unit);
        }
        describeBoundary(named, contacts);
        layout.junctions = new Junctions(layout, contacts, nodes.fixed, this::position);
        PieceLevels pieces = levels.pieces();
        parts = pieces != null && share.ranks.areSeveral()
                ? Parts.of(pieces.parts(), layout)
                : Parts.of(placed(named), layout);
        if (pieces != null) {
            GraphAssembly.releaseOpenings(pieces, layout);
        }
        layout.traits = interior.traits();
        traits = GraphAssembly.newTraits(levels, layout, workers);
        refreshTraits();
    }

    /** Returns that of an own cell or a ghost. */
    private int position(int cell) {
        return runs.position[nodes.of(cell)];
    }

    private double meanCoupling(Network network, Ranks ranks) {
        // The rank beyond a ghost counts the other half.
        double links = Tally.sum(ranks, IntStream.range(0, network.faces()).mapToDouble(face -> {
            int to = network.to()[face];
            return (to >= nodes.unknown && to < nodes.firstFixed() ? 1 : 2) * network.transmissibility()[face];
        }));
        return links
                / (materials.isEmpty()
                        ? geometry.volumes().length
                        : Math.max(Double.MIN_NORMAL, Tally.sum(ranks, Arrays.stream(network.volume()))));
    }

    private CellGraph cellGraph(Network network, double[] weights) {
        return CellGraph.of(network.volume(), nodes.places(diameter), network.from(), network.to(), weights)
                .withGhosts(nodes.ghosts);
    }

    private double[] hindered(Network network, FaceTraits faces) {
        double[] hindrance = nodes.byNode(cell -> faces.hindrance(cell, 0));
        double[] weights = new double[network.faces()];
        // A node on an interface belongs to the looser side, which alone holds it firmly.
        Arrays.setAll(
                weights,
                face -> network.transmissibility()[face]
                        / Math.max(hindrance[network.from()[face]], hindrance[network.to()[face]]));
        return weights;
    }

    static Footprint footprint(Share share, TermSizes sizes) {
        MeshGeometry geometry = ((UnstructuredMesh) share.mesh).geometry();
        int unknowns = sizes.blockSize();
        long cells = share.ownCount();
        long links = 2L * geometry.faces().from().length / share.ranks.count();
        long entries = (long) unknowns * unknowns;
        long level = links * (4 * entries + 16)
                + cells * (entries * (sizes.hasLocalBlocks() ? 12 : 8) + 16L * unknowns + 56);
        long band = geometry.centres().length == 1
                ? 1
                : (long) Math.pow((double) cells, 1 - 1.0 / geometry.centres().length);
        return new Footprint(cells + cells / 16 + 256, 24 * links + level * 3 / 2, band);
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
        return bottlenecks;
    }

    @Override
    public Bottlenecks hiddenBottlenecks() {
        return levels.pieces() == null ? bottlenecks : Bottlenecks.NONE;
    }

    @Override
    public double errorOverStep() {
        return levels.pieces() == null ? 1 : AndersonSolver.ERROR_OVER_STEP;
    }

    @Override
    public double anchoring() {
        PieceLevels pieces = levels.pieces();
        return pieces == null ? Domain.super.anchoring() : pieces.anchoring();
    }

    @Override
    public double coupling() {
        return coupling;
    }

    @Override
    public double diameter() {
        PieceLevels pieces = levels.pieces();
        return pieces == null || isEven ? diameter * Math.sqrt(materials.slowness()) : pieces.diameter();
    }

    @Override
    public double hiddenSpread() {
        PieceLevels pieces = levels.pieces();
        return pieces != null && isEven ? pieces.diameter() * pieces.diameter() : Domain.super.hiddenSpread();
    }

    @Override
    public void fillGhosts(double[][] u) {
        runs.halo.copy(u, u, Aligned.DOUBLE_HEAD);
    }

    /** Faces that join the same two cells share an entry, which takes their mean. */
    @Override
    public void refreshTraits() {
        if (traits.length == 0) {
            return;
        }
        Named named = nodes.network(layout.unitVolume);
        Network network = named.network();
        double[] weights = new double[runs.column.length];
        double[] values = new double[traits.length];
        for (int way = 0; way < 2 * network.faces(); way++) {
            int face = way / 2;
            int from = (way % 2 == 0 ? network.from() : network.to())[face];
            int to = (way % 2 == 0 ? network.to() : network.from())[face];
            if (from < network.cells()) {
                int entry = runs.entryTo(runs.position[from], runs.position[to]);
                double tau = network.transmissibility()[face];
                layout.traits.read(named.faces()[face], (way % 2 == 0 ? tau : -tau) * layout.unitVolume, values);
                weights[entry] += tau;
                for (int trait = 0; trait < traits.length; trait++) {
                    double share = tau / weights[entry];
                    Aligned.set(
                            traits[trait],
                            entry,
                            (1 - share) * Aligned.get(traits[trait], entry) + share * values[trait]);
                }
            }
        }
    }

    @Override
    public Assembly assembly(TermSizes sizes) {
        return new GraphAssembly(levels, traits, layout, sizes, kernels, workers);
    }

    @Override
    public PlacedNetwork graph() {
        return placed(nodes.network(layout.unitVolume));
    }

    @Override
    public int[][] neighbours() {
        return GraphAssembly.neighbours(runs);
    }

    private PlacedNetwork placed(Named named) {
        return new PlacedNetwork(named.network(), Arrays.copyOf(runs.position, nodes.unknown), named.faces());
    }

    @Override
    public void fluxes(Terms terms, double[][] u, double[][][] into) {
        if (fluxes == null) {
            fluxes = new GraphFluxes(layout.share);
        }
        fluxes.compute(terms, u, layout, this::position, into);
    }

    @Override
    public void addBoundaryFlux(Contact face, double outward, double[][] into) {
        // The vectors are fitted to inner faces only.
    }

    private static double diameterOf(MeshGeometry geometry) {
        double square = 0;
        for (double[] coordinates : geometry.centres()) {
            DoubleSummaryStatistics range = Arrays.stream(coordinates).summaryStatistics();
            square += (range.getMax() - range.getMin()) * (range.getMax() - range.getMin());
        }
        return square > 0 ? Math.sqrt(square) : StrictMath.pow(geometry.volumes()[0], 1.0 / geometry.centres().length);
    }

    private void describeBoundary(Named named, List<Contact> contacts) {
        Network network = named.network();
        List<Contact> fixed = nodes.fixed;
        int firstFixed = nodes.firstFixed();
        Map<Integer, List<Contact>> pinning =
                contacts.stream().filter(Contact::pins).collect(Collectors.groupingBy(Contact::cell));
        for (int k = 0; k < fixed.size(); k++) {
            Contact own = fixed.get(k);
            List<Contact> faces = own.pins()
                    ? pinning.getOrDefault(own.cell(), List.of()).stream()
                            .filter(face -> face.boundary() == own.boundary())
                            .toList()
                    : List.of(own);
            layout.fixedNodes.add(
                    new Layout.FixedNode(own.boundary(), runs.position[firstFixed + k], own.point(), faces));
        }
        for (int face = 0; face < network.faces(); face++) {
            if (network.to()[face] >= firstFixed) {
                layout.fixedFaces.add(new Layout.FixedFace(
                        runs.position[network.from()[face]],
                        network.to()[face] - firstFixed,
                        network.transmissibility()[face],
                        named.faces()[face]));
            }
        }
        for (Contact contact : contacts) {
            if (!contact.fixed()) {
                layout.addFluxFace(contact);
            }
        }
    }
}
