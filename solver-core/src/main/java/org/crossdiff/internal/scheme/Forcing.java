package org.crossdiff.internal.scheme;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.crossdiff.internal.average.Caveats;
import org.crossdiff.internal.average.Course;
import org.crossdiff.internal.average.Interval;
import org.crossdiff.internal.average.Lookout;
import org.crossdiff.internal.average.Places;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.layout.Point;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.physics.MassAction;
import org.crossdiff.internal.problem.SpeciesOrder;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Reaction;

/** Boundary values and reaction rate constants for one step or one instant, laid out for the solver. */
public final class Forcing {
    /** As {@code [species][fixed node]}. */
    final double[][] fixed;

    /** As {@code [species][position]}, in amount per time; no rows without given fluxes. */
    final double[][] supply;

    /** Outward, per area, as {@code [flux face][species]}. */
    final double[][] givenFlux;

    final List<MassAction> reactions = new ArrayList<>();

    private final Mesh mesh;
    private final Layout layout;
    private final SpeciesOrder species;
    private final Workers workers;
    private final Caveats caveats;
    private final int boundaryCount;

    /** Those that vary in time. The others have written their values once and for all. */
    private final List<Drive> drives = new ArrayList<>();

    private final List<Course> rateCourses = new ArrayList<>();
    private final BitSet fractionsVary = new BitSet();
    private boolean fluxesVary;

    public Forcing(
            Mesh mesh,
            Layout layout,
            SpeciesOrder species,
            List<Boundary> boundaries,
            List<Reaction> reactions,
            Workers workers,
            Caveats caveats) {
        this.caveats = caveats;
        this.mesh = mesh;
        this.layout = layout;
        this.species = species;
        this.workers = workers;
        boundaryCount = boundaries.size();
        fixed = new double[species.count()][layout.fixedNodes.size()];
        givenFlux = new double[layout.fluxFaces.size()][species.count()];
        supply = layout.fluxFaces.isEmpty() ? new double[0][] : Aligned.doubles(species.count(), layout.length);
        for (int index = 0; index < boundaryCount; index++) {
            if (boundaries.get(index).fixesFractions()) {
                addFractions(boundaries.get(index), index);
            } else {
                addFluxes(boundaries.get(index), index);
            }
        }
        for (Reaction reaction : reactions) {
            addReaction(reaction);
        }
        sumSupply();
    }

    /** Returns a watch on all that varies in time, for a run to this end. */
    public Pulses pulses(double end) {
        return new Pulses(drives.stream()
                .flatMap(drive -> drive.courses().stream())
                .filter(Course::variesInTime)
                .map(course -> Lookout.on(course, end))
                .toList());
    }

    int boundaryCount() {
        return boundaryCount;
    }

    public boolean variesInTime() {
        return !drives.isEmpty();
    }

    /** Takes the boundaries' means up to a time. Returns by reaction a bound on its rate constant, which costs far less. */
    double[] survey(double end) {
        for (Drive drive : drives) {
            if (!(drive instanceof RateConstants)) {
                drive.moveOver(new Span(0, end, end, 0));
            }
        }
        sumSupply();
        return rateCourses.stream()
                .mapToDouble(course -> course.size(new Interval(0, end)))
                .toArray();
    }

    double mostFixed(int species) {
        double most = 0;
        for (double value : fixed[species]) {
            most = value > most ? value : most;
        }
        return most;
    }

    boolean ratesVary() {
        return rateCourses.stream().anyMatch(Course::variesInTime);
    }

    boolean isClosed() {
        return boundaryCount == 0 && reactions.isEmpty();
    }

    /** Takes the values for a step. Returns false if the step has two parts and they cannot be had for it. */
    boolean moveOver(Span span) {
        for (int index = 0; index < drives.size(); index++) {
            if (!drives.get(index).moveOver(span)) {
                return false;
            }
        }
        if (fluxesVary) {
            sumSupply();
        }
        return true;
    }

    /** Evaluates whatever varies at an instant, and refuses values that the model cannot take. */
    void moveTo(double time) {
        for (Drive drive : drives) {
            drive.moveTo(time);
        }
        if (fluxesVary) {
            sumSupply();
        }
    }

    /**
     * Moves to the time of a state, and gives its ghosts their values. Its pinned cells hold mass, so after time 0 they
     * keep what the last step gave them.
     */
    void moveTo(double time, double[][] state) {
        moveTo(time);
        for (int node = 0; time > 0 && node < layout.fixedNodes.size(); node++) {
            int position = layout.fixedNodes.get(node).position();
            boolean varies = fractionsVary.get(layout.fixedNodes.get(node).boundary());
            for (int i = 0; varies && i < state.length; i++) {
                if (Aligned.get(layout.volume, position) > 0) {
                    fixed[i][node] = Aligned.get(state[i], position);
                } else {
                    Aligned.set(state[i], position, fixed[i][node]);
                }
            }
        }
    }

    /** Puts the fixed fractions in their places. */
    void impose(double[][] u) {
        for (int node = 0; node < layout.fixedNodes.size(); node++) {
            for (int i = 0; i < u.length; i++) {
                Aligned.set(u[i], layout.fixedNodes.get(node).position(), fixed[i][node]);
            }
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
            fractionsVary.set(index, add(new FixedFractions(values, faces, points, nodes, fixed)));
        }
    }

    private void addFluxes(Boundary boundary, int index) {
        List<Contact> contacts = new ArrayList<>();
        List<double[]> fluxes = new ArrayList<>();
        for (int face = 0; face < givenFlux.length; face++) {
            if (layout.fluxFaces.get(face).contact().boundary() == index) {
                contacts.add(layout.fluxFaces.get(face).contact());
                fluxes.add(givenFlux[face]);
            }
        }
        fluxesVary |= add(new GivenFluxes(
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

    private void addReaction(Reaction reaction) {
        int[] order = bySpecies(reaction.reactants());
        int[] change = bySpecies(reaction.products());
        for (int i = 0; i < change.length; i++) {
            change[i] -= order[i];
        }
        double[] rates = Aligned.doubles(layout.length);
        reactions.add(new MassAction(order, change, rates));
        String setting = "reaction." + reactions.size() + ".rate";
        Drive drive = new RateConstants(
                reaction.rate(), mesh, new RateConstants.Target(setting, layout.positions, rates), workers, caveats);
        rateCourses.addAll(drive.courses());
        add(drive);
    }

    /** Returns whether the drive varies in time. */
    private boolean add(Drive drive) {
        boolean varies = drive.courses().stream().anyMatch(Course::variesInTime);
        if (varies) {
            drives.add(drive);
        } else {
            drive.moveTo(0);
        }
        return varies;
    }

    private void sumSupply() {
        for (Layout.FluxFace face : layout.fluxFaces) {
            for (double[] row : supply) {
                Aligned.set(row, face.position(), 0);
            }
        }
        for (int k = 0; k < givenFlux.length; k++) {
            Layout.FluxFace face = layout.fluxFaces.get(k);
            for (int i = 0; i < supply.length; i++) {
                Aligned.add(supply[i], face.position(), -face.area() * givenFlux[k][i]);
            }
        }
    }

    private int[] bySpecies(Map<String, Integer> side) {
        int[] coefficients = new int[species.count()];
        for (Map.Entry<String, Integer> term : side.entrySet()) {
            coefficients[species.carried(SpeciesOrder.require(species.mixture(), term.getKey(), "reaction"))] =
                    term.getValue();
        }
        return coefficients;
    }
}
