package org.crossdiff.internal.forcing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.crossdiff.internal.average.Caveats;
import org.crossdiff.internal.average.Interval;
import org.crossdiff.internal.average.Places;
import org.crossdiff.internal.flow.GivenVelocity;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.layout.Point;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.physics.NetFlow;
import org.crossdiff.internal.problem.Opening;
import org.crossdiff.internal.problem.SpeciesOrder;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.InvalidInputException;
import org.jspecify.annotations.Nullable;

/** The values of all boundary conditions for one step or one instant. */
final class BoundaryConditions {
    /** As {@code [row of the state][fixed node]}. */
    final double[][] fixed;

    final List<Opening> openings = new ArrayList<>();

    /** Outward, per area, as {@code [flux face][species]}. The faces of a uniform condition share a row. */
    final double[][] givenFlux;

    /** Those that vary in time. The others have written their values once and for all. */
    final List<Drive> drives = new ArrayList<>();

    final List<LawDrive> laws = new ArrayList<>();

    private final Mesh mesh;
    private final Layout layout;
    private final SpeciesOrder species;
    private final List<Boundary> boundaries;
    private final Workers workers;
    private final Caveats caveats;
    private final NetFlow flow;
    private final @Nullable GivenVelocity velocity;
    /** The fixed nodes' fractions. Only in the dusty gas are they not rows of {@link #fixed}. */
    private final double[][] fractions;
    /** The boundaries whose fixed nodes vary in time. */
    private final BitSet varying = new BitSet();

    private boolean fluxesVary;

    BoundaryConditions(
            Mesh mesh,
            Layout layout,
            SpeciesOrder species,
            List<Boundary> boundaries,
            Workers workers,
            Caveats caveats) {
        this.mesh = mesh;
        this.layout = layout;
        this.species = species;
        this.boundaries = boundaries;
        this.workers = workers;
        this.caveats = caveats;
        flow = species.flow();
        velocity = layout.traits instanceof GivenVelocity given ? given : null;
        fixed = new double[species.unknowns().stateRows()][layout.fixedNodes.size()];
        fractions = flow.carrier().isCompressible() ? new double[species.count()][layout.fixedNodes.size()] : fixed;
        givenFlux = new double[layout.fluxFaces.size()][];
        for (int index = 0; index < boundaries.size(); index++) {
            Boundary boundary = boundaries.get(index);
            switch (Contact.Kind.of(boundary)) {
                case FIXED -> addFixed(boundary, index);
                case FLUX -> addFluxes(boundary, index);
                case POINT, REACTIVE, OUTFLOW -> addOpening(boundary, index);
            }
        }
        overruleAtCorners();
        complete();
    }

    /** Works out what follows from the drives' values, after they have moved. */
    void complete() {
        for (int i = 0; flow.carrier().isCompressible() && i < fractions.length; i++) {
            double[] own = fractions[i];
            Arrays.setAll(fixed[i], node -> own[node] * (1 + fixed[fractions.length][node]));
        }
        for (Opening opening : openings) {
            if (velocity != null && !opening.isOutflow()) {
                Arrays.setAll(
                        opening.level,
                        face -> velocity.outwardVelocity(opening.faces.get(face).contact()));
            }
        }
    }

    /** Returns the same conditions, sharing nothing that either writes. */
    BoundaryConditions twin() {
        return new BoundaryConditions(mesh, layout, species, boundaries, workers, new Caveats());
    }

    int count() {
        return boundaries.size();
    }

    boolean fractionsVary() {
        return !varying.isEmpty();
    }

    boolean fluxesVary() {
        return fluxesVary;
    }

    /** Gives a state's ghosts the values that vary. Its pinned cells hold mass, so the values follow them instead. */
    void agreeWith(double[][] state) {
        for (int node = 0; node < layout.fixedNodes.size(); node++) {
            if (!varying.get(layout.fixedNodes.get(node).boundary())) {
                continue;
            }
            int position = layout.fixedNodes.get(node).position();

            for (int i = 0; i < fixed.length; i++) {
                if (Aligned.get(layout.volume, position) > 0) {
                    fixed[i][node] = Aligned.get(state[i], position);
                } else {
                    Aligned.set(state[i], position, fixed[i][node]);
                }
            }
        }
    }

    /** Returns whether it varies. */
    private boolean add(Drive drive) {
        if (drive.variesInTime()) {
            drives.add(drive);
        } else {
            drive.moveTo(0);
        }
        return drive.variesInTime();
    }

    private void addFixed(Boundary boundary, int index) {
        int[] nodes = IntStream.range(0, layout.fixedNodes.size())
                .filter(node -> layout.fixedNodes.get(node).boundary() == index)
                .toArray();
        List<Layout.FixedNode> own =
                Arrays.stream(nodes).mapToObj(layout.fixedNodes::get).toList();
        // Other boundaries may have pinned all its cells.
        if (layout.ranks.any(nodes.length > 0)) {
            boolean fractionsVary = addFractions(boundary, own, nodes, fractions);
            boolean pressureVaries = addPressure(
                    boundary,
                    own.stream().map(Layout.FixedNode::point).toList(),
                    (place, value) -> fixed[species.count()][nodes[place]] = value);
            varying.set(index, fractionsVary || pressureVaries);
        }
    }

    private boolean addFractions(Boundary boundary, List<Layout.FixedNode> nodes, int[] columns, double[][] into) {
        List<Point> points = nodes.stream().map(Layout.FixedNode::point).toList();
        BoundaryValues values = new BoundaryValues(boundary, true, species, at(points), mesh.dimension(), caveats);
        FaceFractions faces = new FaceFractions(
                nodes,
                contacts -> new BoundaryValues(boundary, true, species, on(contacts), mesh.dimension(), caveats));
        return add(new FixedFractions(values, faces, points, columns, into, layout.ranks));
    }

    @FunctionalInterface
    private interface ByPlace {
        void put(int place, double value);
    }

    /** The default is 0 in the state, and needs no drive. */
    private boolean addPressure(Boundary boundary, List<Point> points, ByPlace into) {
        String setting = "boundary." + boundary.name() + ".pressure";
        boolean absolute = flow.carrier().isCompressible();
        return boundary.pressure()
                .map(field ->
                        add(new BoundaryLevels(field, at(points), caveats.about(setting), (place, value, span) -> {
                            if (!Double.isFinite(value) || (absolute && value <= 0)) {
                                throw refusal(
                                        setting,
                                        value,
                                        points.get(place),
                                        span,
                                        absolute
                                                ? "it is absolute, so keep it positive and finite; for a vacuum, give a small one"
                                                : "keep it finite");
                            }
                            into.put(place, flow.gauge().inState(value));
                        })))
                .orElse(false);
    }

    private InvalidInputException refusal(String setting, double value, Point point, Interval span, String remedy) {
        return new InvalidInputException(
                setting,
                "it is " + value + " at " + point.describe(mesh.dimension()) + ", " + Span.describe(span) + "; "
                        + remedy);
    }

    private void addFluxes(Boundary boundary, int index) {
        GivenVelocity passed = boundary.isMixed() || boundary.solid().isPresent() ? null : velocity;
        List<Contact> contacts = new ArrayList<>();
        List<double[]> fluxes = new ArrayList<>();
        for (int face : layout.fluxFacesOf(index)) {
            Contact contact = layout.fluxFaces.get(face).contact();
            if (contacts.isEmpty() || !contact.uniform() || passed != null) {
                contacts.add(contact);
                fluxes.add(new double[species.count()]);
            }
            givenFlux[face] = fluxes.get(fluxes.size() - 1);
        }
        BoundaryValues values = new BoundaryValues(boundary, false, species, on(contacts), mesh.dimension(), caveats);
        fluxesVary |= add(new GivenFluxes(values, contacts, fluxes.toArray(new double[0][]), passed, layout.ranks));
    }

    private void addOpening(Boundary boundary, int index) {
        if (!boundary.isOutflow() && !boundary.fixesFractions()) {
            addFluxes(boundary, index);
        } else {
            double[] none = new double[species.count()];
            Arrays.stream(layout.fluxFacesOf(index)).forEach(face -> givenFlux[face] = none);
        }
        Opening opening = new Opening(layout, index, roles(boundary), boundary.fixesFractions(), givenFlux);
        List<Layout.FluxFace> faces = opening.faces;
        List<Contact> contacts = faces.stream().map(Layout.FluxFace::contact).toList();
        openings.add(opening);
        if (boundary.isOutflow()) {
            addPressure(
                    boundary,
                    contacts.stream().map(Contact::point).toList(),
                    (place, value) -> opening.level[place] = value);
            return;
        }
        if (boundary.hasFluxLaws() || !boundary.reactions().isEmpty()) {
            for (LawDrive drive : SurfaceLaws.attach(opening, boundary, species, on(contacts), caveats, layout.ranks)) {
                laws.add(drive);
                if (drive.variesInTime()) {
                    drives.add(drive);
                }
            }
        }
        if (opening.hasOnlyFluxes()) {
            return;
        }
        addFractions(
                boundary,
                faces.stream()
                        .map(face -> new Layout.FixedNode(
                                index, face.position(), face.contact().point(), List.of(face.contact())))
                        .toList(),
                IntStream.range(0, faces.size()).toArray(),
                opening.fractions);
        String setting = "boundary." + boundary.name() + ".inflow_velocity";
        boundary.inflowVelocity()
                .ifPresent(field ->
                        add(new BoundaryLevels(field, on(contacts), caveats.about(setting), (place, value, span) -> {
                            if (!Double.isFinite(value)) {
                                throw refusal(
                                        setting, value, contacts.get(place).point(), span, "keep it finite");
                            }
                            opening.level[place] = -value;
                        })));
    }

    private Opening.Role[] roles(Boundary boundary) {
        Opening.Role[] roles = new Opening.Role[boundary.isOutflow() ? 0 : species.count()];
        if (!boundary.isMixed() && !boundary.fixesFractions()) {
            Arrays.fill(roles, Opening.Role.FLUX);
            return roles;
        }
        String rest = boundary.isMixed()
                ? boundary.rest().orElse(null)
                : species.name(species.unknowns().eliminated());
        Arrays.setAll(
                roles,
                i -> species.name(i).equals(rest)
                        ? Opening.Role.REST
                        : boundary.isMixed() && boundary.values().containsKey(species.name(i))
                                ? Opening.Role.FLUX
                                : Opening.Role.VALUE);
        return roles;
    }

    /** Two boundaries through one centre would drive a vast flow between them. Fixed nodes rule there, and else the first of each kind. */
    private void overruleAtCorners() {
        Set<Integer> pinned = openings.isEmpty()
                ? Set.of()
                : layout.fixedNodes.stream().map(Layout.FixedNode::position).collect(Collectors.toSet());
        Map<List<?>, Opening> rulers = new HashMap<>();
        for (Opening opening : openings.stream()
                .sorted(Comparator.comparing(Opening::hasOnlyFluxes))
                .toList()) {
            if (opening.isOutflow() && velocity != null) {
                continue;
            }
            BitSet marked = opening.hasOnlyFluxes() ? opening.blunted : opening.overruled;
            for (int face = 0; face < opening.faces.size(); face++) {
                Layout.FluxFace place = opening.faces.get(face);
                boolean taken = place.contact().touchesCentre()
                        && rulers.computeIfAbsent(List.of(place.position(), opening.isOutflow()), key -> opening)
                                        .boundary
                                != opening.boundary;
                marked.set(face, taken || pinned.contains(place.position()));
            }
        }
    }

    private Places at(List<Point> points) {
        return Places.points(
                points.stream()
                        .map(point -> new double[] {point.x(), point.y(), point.z()})
                        .toList(),
                workers);
    }

    private Places on(List<Contact> contacts) {
        return Places.faces(
                mesh,
                contacts.stream().mapToInt(Contact::cell).toArray(),
                contacts.stream().mapToInt(Contact::side).toArray(),
                workers);
    }
}
