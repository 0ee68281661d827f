package org.crossdiff.internal.forcing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.crossdiff.internal.average.Caveats;
import org.crossdiff.internal.average.Places;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.layout.Point;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.problem.SpeciesOrder;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Boundary;

/** The values of all boundary conditions for one step or one instant. */
final class BoundaryConditions {
    /** As {@code [species][fixed node]}. */
    final double[][] fixed;

    /** Outward, per area, as {@code [flux face][species]}. The faces of a uniform condition share a row. */
    final double[][] givenFlux;

    /** Those that vary in time. The others have written their values once and for all. */
    final List<Drive> drives = new ArrayList<>();

    private final Mesh mesh;
    private final Layout layout;
    private final SpeciesOrder species;
    private final List<Boundary> boundaries;
    private final Workers workers;
    private final Caveats caveats;
    private final BitSet varying = new BitSet();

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
        fixed = new double[species.count()][layout.fixedNodes.size()];
        givenFlux = new double[layout.fluxFaces.size()][];
        for (int index = 0; index < boundaries.size(); index++) {
            if (boundaries.get(index).fixesFractions()) {
                addFractions(boundaries.get(index), index);
            } else {
                addFluxes(boundaries.get(index), index);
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
        return varying.stream().anyMatch(index -> boundaries.get(index).fixesFractions());
    }

    boolean fluxesVary() {
        return varying.stream().anyMatch(index -> !boundaries.get(index).fixesFractions());
    }

    /** Gives a state's ghosts the values that vary. Its pinned cells hold mass, so the values follow them instead. */
    void agreeWith(double[][] state) {
        for (int node = 0; node < layout.fixedNodes.size(); node++) {
            if (!varying.get(layout.fixedNodes.get(node).boundary())) {
                continue;
            }
            int position = layout.fixedNodes.get(node).position();
            if (!Layout.isHere(position)) {
                continue;
            }
            for (int i = 0; i < fixed.length; i++) {
                if (Aligned.get(layout.volume, position) > 0) {
                    fixed[i][node] = Aligned.get(state[i], position);
                } else {
                    Aligned.set(state[i], position, fixed[i][node]);
                }
            }
        }
    }

    private void add(int index, Drive drive) {
        if (drive.variesInTime()) {
            varying.set(index);
            drives.add(drive);
        } else {
            drive.moveTo(0);
        }
    }

    private void addFractions(Boundary boundary, int index) {
        int[] nodes = IntStream.range(0, layout.fixedNodes.size())
                .filter(node -> layout.fixedNodes.get(node).boundary() == index)
                .toArray();
        List<Point> points = Arrays.stream(nodes)
                .mapToObj(node -> layout.fixedNodes.get(node).point())
                .toList();
        // Other boundaries may have pinned all its cells.
        if (nodes.length > 0) {
            Places places = Places.points(
                    points.stream()
                            .map(point -> new double[] {point.x(), point.y(), point.z()})
                            .toList(),
                    workers);
            BoundaryValues values = new BoundaryValues(boundary, species, places, mesh.dimension(), caveats);
            FaceFractions faces = new FaceFractions(
                    Arrays.stream(nodes).mapToObj(layout.fixedNodes::get).toList(),
                    contacts -> onFaces(boundary, contacts));
            add(index, new FixedFractions(values, faces, points, nodes, fixed));
        }
    }

    private void addFluxes(Boundary boundary, int index) {
        List<Contact> contacts = new ArrayList<>();
        List<double[]> fluxes = new ArrayList<>();
        for (int face = 0; face < givenFlux.length; face++) {
            Contact contact = layout.fluxFaces.get(face).contact();
            if (contact.boundary() == index) {
                if (contacts.isEmpty() || !contact.uniform()) {
                    contacts.add(contact);
                    fluxes.add(new double[species.count()]);
                }
                givenFlux[face] = fluxes.get(fluxes.size() - 1);
            }
        }
        add(
                index,
                new GivenFluxes(
                        onFaces(boundary, contacts),
                        contacts.stream().map(Contact::point).toList(),
                        fluxes.toArray(new double[0][])));
    }

    private BoundaryValues onFaces(Boundary boundary, List<Contact> contacts) {
        Places faces = Places.faces(
                mesh,
                contacts.stream().mapToInt(Contact::cell).toArray(),
                contacts.stream().mapToInt(Contact::side).toArray(),
                workers);
        return new BoundaryValues(boundary, species, faces, mesh.dimension(), caveats);
    }
}
