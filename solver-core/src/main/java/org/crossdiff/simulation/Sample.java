package org.crossdiff.simulation;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.Contacts;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.layout.Parts;
import org.crossdiff.internal.scheme.Setup;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.UnstructuredMesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Mixture;
import org.crossdiff.model.Region;

/** Finds a steady state's {@link EffectiveTransport}, if its only conditions are even fractions on two opposite faces. */
final class Sample {
    /** Of the sample's length. */
    private static final double ROUNDING = 1e-9;

    private static final int CELLS_OF_REFERENCE = 2000;

    private final Setup setup;
    private final Share share;
    private final Mesh mesh;
    private final MaterialMap materials;
    private final List<Boundary> boundaries;
    private final State state;

    /** As {@code [axis][end]}. */
    private final double[][] box;

    private Sample(Setup setup, List<Boundary> boundaries, State state) {
        this.setup = setup;
        this.boundaries = boundaries;
        this.state = state;
        share = setup.domain().layout().share;
        mesh = share.whole;
        materials = setup.domain().layout().materials;
        box = new double[mesh.dimension()][];
        Arrays.setAll(box, this::span);
    }

    static Optional<EffectiveTransport> measure(Setup setup, List<Boundary> boundaries, State state) {
        boolean suits = boundaries.size() == 2
                && boundaries.stream()
                        .allMatch(each -> each.fixesFractions() && each.solid().isEmpty())
                && setup.forcing().reactions.isEmpty()
                && !setup.unknowns().carrier().flows()
                && isStraight(setup.domain().layout().share.whole);
        return suits ? new Sample(setup, boundaries, state).measure() : Optional.empty();
    }

    private static boolean isStraight(Mesh mesh) {
        return !(mesh instanceof Grid grid)
                || IntStream.range(0, grid.cells(0))
                        .allMatch(i -> grid.extent(0, i) == grid.node(0, i + 1) - grid.node(0, i));
    }

    private Optional<EffectiveTransport> measure() {
        double[][] ends = {fractions(0), fractions(1)};
        if (ends[0].length == 0 || ends[1].length == 0 || Arrays.equals(ends[0], ends[1])) {
            return Optional.empty();
        }
        List<Contact> contacts = Contacts.find(share, materials, boundaries);
        for (int axis = 0; axis < box.length; axis++) {
            for (int end = 0; end < 2; end++) {
                if (covers(contacts, 0, axis, end) && covers(contacts, 1, axis, 1 - end)) {
                    return across(axis, ends);
                }
            }
        }
        return Optional.empty();
    }

    private Optional<EffectiveTransport> across(int axis, double[][] ends) {
        double volume =
                Arrays.stream(box).mapToDouble(span -> span[1] - span[0]).reduce(1, (a, b) -> a * b);
        double area = volume / (box[axis][1] - box[axis][0]);
        double[] free;
        try {
            free = freeFlux(axis, ends);
        } catch (SolveException unsolved) {
            return Optional.empty();
        }
        double fluid = 0;
        double along = 0;
        double square = 0;
        for (int i = 0; i < free.length; i++) {
            fluid += state.mass(i);
            along += free[i] * state.flow(1, i) / area;
            square += free[i] * free[i];
        }
        return Optional.of(new EffectiveTransport(axis, fluid / volume, isJoined() ? along / square : 0));
    }

    private boolean isJoined() {
        Parts parts = setup.domain().parts();
        // A coarse mesh may join the two by cells that both fix, and that so belong to no part.
        return (mesh instanceof UnstructuredMesh && parts.total() == 0) || parts.joinsBoundaries();
    }

    /** With unequal frictions there is no closed form, so it is solved on a line; one as fine as a grid shares its error. */
    private double[] freeFlux(int axis, double[][] ends) {
        Mixture mixture = setup.species().mixture();
        List<String> names = mixture.species();
        double length = box[axis][1] - box[axis][0];
        double[] flux = new double[names.size()];
        if (names.size() == 2 && setup.species().friction().laws().isEmpty()) {
            Arrays.setAll(flux, i -> (ends[0][i] - ends[1][i]) / (mixture.friction(0, 1) * length));
            return flux;
        }
        int cells = mesh instanceof Grid grid ? grid.cells(axis) : CELLS_OF_REFERENCE;
        Grid line = Grid.uniform(new int[] {cells}, new double[] {length}, new double[1]);
        Simulation.Builder builder =
                Simulation.builder(mixture, line).untilSteady().threads(1).tolerance(setup.tolerance());
        for (int end = 0; end < 2; end++) {
            Map<String, Field> fixed = new HashMap<>();
            for (int i = 0; i < names.size(); i++) {
                fixed.put(names.get(i), Field.constant(ends[end][i]));
                builder.initial(names.get(i), (ends[0][i] + ends[1][i]) / 2);
            }
            builder.boundary(Boundary.fractions(line.boundaryNames().get(end), fixed));
        }
        try (Simulation free = builder.build()) {
            State steady = free.run();
            Arrays.setAll(flux, i -> steady.flow(1, i));
            return flux;
        }
    }

    /** Returns a boundary's fractions in the mixture's order, or none if they differ from place to place. */
    private double[] fractions(int boundary) {
        List<Layout.FixedNode> nodes = setup.domain().layout().fixedNodes;
        double[][] fixed = setup.forcing().fixed;
        double[] values = new double[fixed.length];
        for (int i = 0; i < fixed.length; i++) {
            double[] row = fixed[i];
            DoubleSummaryStatistics range = IntStream.range(0, nodes.size())
                    .filter(node -> nodes.get(node).boundary() == boundary)
                    .mapToDouble(node -> row[node])
                    .summaryStatistics();
            double most = share.ranks.max(range.getMax());
            if (share.ranks.min(range.getMin()) != most) {
                return new double[0];
            }
            values[setup.species().inMixture(i)] = most;
        }
        return values;
    }

    /** Returns whether a boundary has all the fluid's faces on one side of the box, and no others. */
    private boolean covers(List<Contact> contacts, int boundary, int axis, int end) {
        double slack = ROUNDING * (box[axis][1] - box[axis][0]);
        Region side = (x, y, z) -> Math.abs((axis == 0 ? x : axis == 1 ? y : z) - box[axis][end]) <= slack;
        List<Contact> own = contacts.stream()
                .filter(contact -> contact.boundary() == boundary && share.owns(contact.cell()))
                .toList();
        return share.ranks.all(own.stream().map(Contact::point).allMatch(at -> side.contains(at.x(), at.y(), at.z())))
                && share.ranks.all(Contacts.find(
                                        share,
                                        materials,
                                        List.of(Boundary.flux("side", Map.of()).where(side)))
                                .size()
                        == own.size());
    }

    private double[] span(int axis) {
        if (mesh instanceof Grid grid) {
            return new double[] {grid.node(axis, 0), grid.node(axis, grid.cells(axis))};
        }
        UnstructuredMesh cells = (UnstructuredMesh) mesh;
        if (cells.regions().box().length > 0) {
            return cells.regions().box()[axis];
        }
        double[][] corners = cells.geometry().shapes().points();
        DoubleSummaryStatistics range = Arrays.stream(
                        cells.geometry().shapes().corners().length > 0 && mesh.dimension() > 1
                                ? corners[axis]
                                : cells.solid().isPresent()
                                        ? cells.geometry().centres()[axis]
                                        : cells.geometry().boundary().midpoints()[axis])
                .summaryStatistics();
        return new double[] {range.getMin(), range.getMax()};
    }
}
