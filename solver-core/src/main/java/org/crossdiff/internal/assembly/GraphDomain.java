package org.crossdiff.internal.assembly;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Heap;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.layout.Bottlenecks;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.FaceTraits;
import org.crossdiff.internal.layout.HilbertOrder;
import org.crossdiff.internal.layout.InnerFaces;
import org.crossdiff.internal.layout.Junctions;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.layout.Network;
import org.crossdiff.internal.layout.Parts;
import org.crossdiff.internal.layout.PlacedNetwork;
import org.crossdiff.internal.layout.Point;
import org.crossdiff.internal.linear.AndersonSolver;
import org.crossdiff.internal.linear.graph.CellGraph;
import org.crossdiff.internal.linear.graph.GraphLevels;
import org.crossdiff.internal.linear.graph.PieceLevels;
import org.crossdiff.internal.linear.graph.RunLayout;
import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.mesh.UnstructuredMesh;
import org.jspecify.annotations.Nullable;

/**
 * An unstructured mesh, with its cells renumbered for locality. A cell whose centre lies on a fixed boundary is no
 * unknown: it is pinned to the boundary's fractions, and so needs no infinite transmissibility.
 */
final class GraphDomain implements Domain {
    private final MeshGeometry geometry;
    private final MaterialMap materials;
    private final Kernels kernels;
    private final Workers workers;
    private final double diameter;
    private final double coupling;

    /** By cell, its node; and the contacts of the fixed nodes, which follow the unknown cells. */
    private final int[] node;

    private final List<Contact> fixed;
    private final RunLayout runs;
    private final GraphLevels levels;
    private final Layout layout;
    private final Parts parts;
    private final Bottlenecks bottlenecks;
    private final double[][] traits;
    private @Nullable GraphFluxes fluxes;

    /** A network, and the name of each of its faces. */
    private record Named(Network network, int[] faces) {}

    GraphDomain(Interior interior, List<Contact> contacts, Kernels kernels, Workers workers) {
        materials = interior.materials();
        geometry = ((UnstructuredMesh) interior.mesh()).geometry();
        this.kernels = kernels;
        this.workers = workers;
        diameter = diameterOf(geometry);
        int cells = geometry.volumes().length;
        Heap.reclaimAfter(cells);
        double unit = Layout.powerOfTwo(Arrays.stream(geometry.volumes()).sum() / cells);
        node = new int[cells];
        fixed = number(contacts, node);
        Named named = network(unit);
        Network network = named.network;
        CellGraph graph = cellGraph(network, network.transmissibility());
        double room = materials.isEmpty()
                ? cells
                : Math.max(Double.MIN_NORMAL, Arrays.stream(network.volume()).sum());
        coupling = Math.max(
                2 * Arrays.stream(network.transmissibility()).sum() / room,
                1 / (diameter * diameter * materials.slowness()));
        bottlenecks = Bottlenecks.of(network);
        Heap.reclaimAfter(cells);
        if (!interior.traits().isEven()) {
            levels = GraphLevels.ofPieces(
                    graph, cellGraph(network, hindered(network, interior.traits())), coupling, workers);
        } else if (materials.isNearlyEven()
                && !interior.flows()
                && contacts.stream().noneMatch(Contact::isOpening)) {
            levels = GraphLevels.ofAggregates(graph, workers);
        } else {
            levels = GraphLevels.ofPieces(graph, coupling, workers);
        }
        runs = levels.layout();
        layout = new Layout(runs.length, cells, unit, materials);
        for (int cell = 0; cell < cells; cell++) {
            layout.positions[cell] = runs.position[node[cell]];
            Aligned.set(layout.volume, layout.positions[cell], fluidVolume(cell) / unit);
        }
        describeBoundary(named, contacts);
        layout.junctions = new Junctions(geometry, layout, contacts, fixed);
        parts = Parts.of(placed(named), layout);
        PieceLevels pieces = levels.pieces();
        if (pieces != null) {
            GraphAssembly.releaseOpenings(pieces, layout);
        }
        layout.traits = interior.traits();
        traits = GraphAssembly.newTraits(levels, layout, workers);
        refreshTraits();
    }

    private CellGraph cellGraph(Network network, double[] weights) {
        return CellGraph.of(network.volume(), places(network.cells()), network.from(), network.to(), weights);
    }

    private double[] hindered(Network network, FaceTraits faces) {
        double[] hindrance = new double[network.cells() + fixed.size()];
        for (int cell = 0; cell < node.length; cell++) {
            hindrance[node[cell]] = faces.hindrance(cell, 0);
        }
        double[] weights = new double[network.faces()];
        // A node on an interface belongs to the looser side, which alone holds it firmly.
        Arrays.setAll(
                weights,
                face -> network.transmissibility()[face]
                        / Math.max(hindrance[network.from()[face]], hindrance[network.to()[face]]));
        return weights;
    }

    private double fluidVolume(int cell) {
        return geometry.volumes()[cell] * materials.porosity(cell);
    }

    static Footprint footprint(MeshGeometry geometry, int unknowns, boolean reacts) {
        long cells = geometry.volumes().length;
        long links = 2L * geometry.faces().from().length;
        long entries = (long) unknowns * unknowns;
        long level = links * (4 * entries + 16) + cells * (entries * (reacts ? 12 : 8) + 16L * unknowns + 56);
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
        return pieces == null ? diameter * Math.sqrt(materials.slowness()) : pieces.diameter();
    }

    @Override
    public void fillGhosts(double[][] u) {
        // Every face joins its two cells directly.
    }

    /** Faces that join the same two cells share an entry, which takes their mean. */
    @Override
    public void refreshTraits() {
        if (traits.length == 0) {
            return;
        }
        Named named = network(layout.unitVolume);
        Network network = named.network;
        double[] weights = new double[runs.column.length];
        double[] values = new double[traits.length];
        for (int way = 0; way < 2 * network.faces(); way++) {
            int face = way / 2;
            int from = (way % 2 == 0 ? network.from() : network.to())[face];
            int to = (way % 2 == 0 ? network.to() : network.from())[face];
            if (from < network.cells()) {
                int entry = runs.entryTo(runs.position[from], runs.position[to]);
                double tau = network.transmissibility()[face];
                layout.traits.read(named.faces[face], (way % 2 == 0 ? tau : -tau) * layout.unitVolume, values);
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
        return placed(network(layout.unitVolume));
    }

    private PlacedNetwork placed(Named named) {
        return new PlacedNetwork(named.network, Arrays.copyOf(runs.position, named.network.cells()), named.faces);
    }

    @Override
    public void fluxes(Terms terms, double[][] u, double[][][] into) {
        if (fluxes == null) {
            fluxes = new GraphFluxes(geometry);
        }
        fluxes.compute(terms, u, layout, into);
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

    /** Numbers the unknown cells, then the fixed nodes, whose contacts it returns. The first to pin a cell keeps it. */
    private List<Contact> number(List<Contact> contacts, int[] node) {
        List<Contact> fixed = new ArrayList<>();
        boolean[] pinned = new boolean[node.length];
        for (Contact contact : contacts) {
            if (contact.pins() && !pinned[contact.cell()]) {
                pinned[contact.cell()] = true;
                fixed.add(contact);
            }
        }
        int next = 0;
        for (int cell : HilbertOrder.of(geometry.centres(), diameter)) {
            node[cell] = pinned[cell] ? -1 : next++;
        }
        for (Contact contact : fixed) {
            node[contact.cell()] = next++;
        }
        for (Contact contact : contacts) {
            if (contact.fixed() && !pinned[contact.cell()]) {
                fixed.add(contact);
            }
        }
        return fixed;
    }

    private Named network(double unit) {
        int unknown = node.length - (int) fixed.stream().filter(Contact::pins).count();
        double[] volume = new double[unknown];
        for (int cell = 0; cell < node.length; cell++) {
            if (node[cell] < unknown) {
                volume[node[cell]] = fluidVolume(cell) / unit;
            }
        }
        MeshGeometry.Faces faces = geometry.faces();
        int[] from = new int[faces.from().length + fixed.size()];
        int[] to = new int[from.length];
        double[] tau = new double[from.length];
        int[] names = new int[from.length];
        int count = 0;
        for (int face = 0; face < faces.from().length; face++) {
            from[count] = Math.min(node[faces.from()[face]], node[faces.to()[face]]);
            to[count] = Math.max(node[faces.from()[face]], node[faces.to()[face]]);
            tau[count] = materials.transmissibility(faces, face) / unit;
            names[count] =
                    from[count] == node[faces.from()[face]] ? InnerFaces.forward(face) : InnerFaces.backward(face);
            count += from[count] < unknown ? 1 : 0;
        }
        for (int k = node.length - unknown; k < fixed.size(); k++) {
            from[count] = node[fixed.get(k).cell()];
            to[count] = unknown + k;
            names[count] = fixed.get(k).face();
            tau[count++] = fixed.get(k).transmissibility() / unit;
        }
        Network network = count == from.length
                ? new Network(volume, fixed.size(), from, to, tau)
                : new Network(
                        volume,
                        fixed.size(),
                        Arrays.copyOf(from, count),
                        Arrays.copyOf(to, count),
                        Arrays.copyOf(tau, count));
        return new Named(network, names);
    }

    /** Returns the nodes' coordinates in units of the diameter, so that their products stay in range. */
    private double[][] places(int unknown) {
        double[][] places = new double[geometry.centres().length][unknown + fixed.size()];
        for (int axis = 0; axis < places.length; axis++) {
            for (int cell = 0; cell < node.length; cell++) {
                places[axis][node[cell]] = geometry.centres()[axis][cell] / diameter;
            }
            for (int k = 0; k < fixed.size(); k++) {
                Point point = fixed.get(k).point();
                places[axis][unknown + k] = (axis == 0 ? point.x() : axis == 1 ? point.y() : point.z()) / diameter;
            }
        }
        return places;
    }

    private void describeBoundary(Named named, List<Contact> contacts) {
        Network network = named.network;
        int unknown = network.cells();
        Map<Integer, List<Contact>> pinning =
                contacts.stream().filter(Contact::pins).collect(Collectors.groupingBy(Contact::cell));
        for (int k = 0; k < fixed.size(); k++) {
            Contact own = fixed.get(k);
            List<Contact> faces = own.pins()
                    ? pinning.getOrDefault(own.cell(), List.of()).stream()
                            .filter(face -> face.boundary() == own.boundary())
                            .toList()
                    : List.of(own);
            layout.fixedNodes.add(new Layout.FixedNode(own.boundary(), runs.position[unknown + k], own.point(), faces));
        }
        for (int face = 0; face < network.faces(); face++) {
            if (network.to()[face] >= unknown) {
                layout.fixedFaces.add(new Layout.FixedFace(
                        runs.position[network.from()[face]],
                        network.to()[face] - unknown,
                        network.transmissibility()[face],
                        named.faces[face]));
            }
        }
        for (Contact contact : contacts) {
            if (!contact.fixed()) {
                layout.addFluxFace(contact);
            }
        }
    }
}
