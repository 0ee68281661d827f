package org.crossdiff.internal.scheme;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.crossdiff.internal.assembly.FaceList;
import org.crossdiff.internal.forcing.Forcing;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.parallel.Tally;
import org.crossdiff.internal.problem.Equations;
import org.crossdiff.internal.problem.Laws;
import org.crossdiff.internal.problem.Opening;
import org.crossdiff.internal.problem.OpeningFlows;
import org.crossdiff.internal.problem.Unknowns;

/** Works out the fractions and fluxes on this rank's boundary faces, at the time of the last step. All ranks must do so together. */
public final class BoundarySurvey {
    private final Evolution evolution;
    private final Setup setup;
    private final Layout layout;
    private final Unknowns unknowns;
    private final double[][] u;
    /** By boundary, in the order of the contacts. */
    private final List<SortedMap<Integer, BoundaryFace>> found = new ArrayList<>();

    /** Takes all of the rank's contacts, and the last step's length. */
    public BoundarySurvey(Evolution evolution, List<Contact> contacts, double time, double dt) {
        this.evolution = evolution;
        setup = evolution.setup;
        layout = setup.domain().layout();
        unknowns = setup.unknowns();
        setup.boundaryNames().forEach(name -> found.add(new TreeMap<>()));
        Forcing.Instant instant = setup.forcing().at(time, evolution.state());
        u = instant.state();
        Laws laws = setup.newLaws(withGivenFluxes(instant));
        Equations equations = evolution.atInstant(laws, u);
        double[][] points = equations.pointsOfOpenings(u);
        addOpenings(equations.throughOpenings(u), points);
        addFixed(equations, contacts);
        if (layout.ranks.any(layout.fixedNodes.stream().anyMatch(BoundarySurvey::isPinned))) {
            addPinned(contacts, time, dt);
        }
    }

    /** Returns them by boundary, with the species in the mixture's order. */
    public List<List<BoundaryFace>> faces() {
        return found.stream().map(faces -> List.copyOf(faces.values())).toList();
    }

    /** The fractions on a face with given fluxes are those that drive them, which an opening finds. */
    private List<Opening> withGivenFluxes(Forcing.Instant instant) {
        List<Opening> openings = new ArrayList<>(instant.openings());
        Opening.Role[] roles = new Opening.Role[unknowns.species()];
        Arrays.fill(roles, Opening.Role.FLUX);
        layout.fluxFaces.stream()
                .map(Layout.FluxFace::contact)
                .filter(contact -> !contact.isOpening())
                .map(Contact::boundary)
                .distinct()
                .forEach(boundary -> {
                    Opening opening = new Opening(layout, boundary, roles, false, instant.givenFlux());
                    for (int face = 0; face < opening.faces.size(); face++) {
                        opening.overruled.set(
                                face, opening.faces.get(face).contact().touchesCentre());
                    }
                    openings.add(opening);
                });
        return openings;
    }

    private void addOpenings(OpeningFlows crossed, double[][] points) {
        int next = 0;
        for (Opening opening : crossed.openings) {
            for (int face = 0; face < opening.faces.size(); face++, next++) {
                Layout.FluxFace own = opening.faces.get(face);
                double[] fluxes = opening.fluxes[face].clone();
                for (int i = 0; i < fluxes.length && own.contact().isOpening(); i++) {
                    fluxes[i] += crossed.flows()[next][i] / own.area();
                }
                add(
                        own.contact(),
                        opening.isOutflow() || opening.overruled.get(face)
                                ? Aligned.column(u, own.position())
                                : points[next],
                        fluxes);
            }
        }
    }

    /** Many faces may lead to one fixed node. */
    private void addFixed(Equations equations, List<Contact> contacts) {
        List<Layout.FixedFace> faces = layout.fixedFaces;
        double[][] flows = new double[unknowns.booked()][faces.size()];
        FaceList.toFixedNodes(layout, equations.sizes())
                .evaluate(equations.perTime(), u, (face, row, flow) -> flows[row][face] = flow);
        unknowns.toSpecies(flows, 0, faces.size());
        for (int index = 0; index < faces.size(); index++) {
            Layout.FixedNode node = layout.fixedNodes.get(faces.get(index).node());
            if (!isPinned(node)) {
                Contact contact = contacts.get(Contact.indexOf(faces.get(index).face()));
                int face = index;
                add(
                        contact,
                        Aligned.column(u, node.position()),
                        closed(i -> flows[i][face] * layout.unitVolume / contact.area()));
            }
        }
    }

    /** No face lies between a pinned cell and its boundary. Its flux vector stands in, shifted to give the boundary's flow. */
    private void addPinned(List<Contact> all, double time, double dt) {
        int dimension = setup.mesh().dimension();
        double[][][] vectors =
                new double[unknowns.species()][dimension][setup.mesh().cellCount()];
        evolution.fluxes(time, vectors);
        for (int axis = 0; axis < dimension; axis++) {
            unknowns.close(vectors, axis, 0, setup.mesh().cellCount());
        }
        Set<Integer> cells =
                all.stream().filter(Contact::pins).map(Contact::cell).collect(Collectors.toSet());
        List<Contact> contacts = all.stream()
                .filter(contact ->
                        contact.fixed() && cells.contains(contact.cell()) && layout.share.owns(contact.cell()))
                .toList();
        for (Contact contact : contacts) {
            add(
                    contact,
                    Aligned.column(u, layout.position(contact.cell())),
                    Arrays.stream(vectors)
                            .mapToDouble(vector -> IntStream.range(0, dimension)
                                    .mapToDouble(axis -> vector[axis][contact.cell()] * contact.normal(axis))
                                    .sum())
                            .toArray());
        }
        for (int index = 0; index < found.size() && dt > 0; index++) {
            int boundary = index;
            SortedMap<Integer, BoundaryFace> faces = found.get(boundary);
            List<BoundaryFace> pinned = contacts.stream()
                    .filter(contact -> contact.boundary() == boundary)
                    .map(contact -> requireNonNull(faces.get(contact.index())))
                    .toList();
            double area = Tally.sum(layout.ranks, pinned.stream().mapToDouble(BoundaryFace::area));
            for (int i = 0; i < unknowns.species() && area > 0; i++) {
                int species = setup.species().inMixture(i);
                double flow = evolution.ledger.last[boundary][i] * layout.unitVolume / dt;
                double missing = flow
                        - Tally.sum(
                                layout.ranks,
                                faces.values().stream().mapToDouble(face -> face.area() * face.fluxes()[species]));
                pinned.forEach(face -> face.fluxes()[species] += missing / area);
            }
        }
    }

    private static boolean isPinned(Layout.FixedNode node) {
        return node.faces().stream().anyMatch(Contact::pins);
    }

    private double[] closed(IntToDoubleFunction booked) {
        double[] fluxes = new double[unknowns.species()];
        Arrays.setAll(fluxes, i -> i < unknowns.booked() ? booked.applyAsDouble(i) : 0);
        unknowns.close(fluxes);
        return fluxes;
    }

    private void add(Contact contact, double[] state, double[] carriedFluxes) {
        int count = setup.species().mixture().species().size();
        double total = unknowns.isCompressible()
                ? Arrays.stream(state, 0, unknowns.species()).sum()
                : 1;
        double[] fractions = new double[count];
        double[] fluxes = new double[count];
        for (int i = 0; i < unknowns.species(); i++) {
            fractions[setup.species().inMixture(i)] = state[i] / total;
            fluxes[setup.species().inMixture(i)] = carriedFluxes[i];
        }
        found.get(contact.boundary())
                .put(contact.index(), new BoundaryFace(contact.midpoint(), contact.area(), fractions, fluxes));
    }
}
