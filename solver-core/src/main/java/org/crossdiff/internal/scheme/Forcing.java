package org.crossdiff.internal.scheme;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.crossdiff.internal.domain.Layout;
import org.crossdiff.internal.domain.Point;
import org.crossdiff.internal.kernel.Aligned;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.physics.MassAction;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Reaction;

/** Boundary values and reaction rate constants at one time, laid out for the solver. */
public final class Forcing {
    private static final int TILE = 1 << 12;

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
    private final List<BoundaryValues> boundaries = new ArrayList<>();
    private final List<Reaction> definitions;
    private boolean evaluated;

    public Forcing(
            Mesh mesh,
            Layout layout,
            SpeciesOrder species,
            List<Boundary> boundaries,
            List<Reaction> reactions,
            Workers workers) {
        this.mesh = mesh;
        this.layout = layout;
        this.species = species;
        this.workers = workers;
        this.definitions = reactions;
        for (Boundary boundary : boundaries) {
            this.boundaries.add(new BoundaryValues(boundary, species, mesh.dimension()));
        }
        for (Reaction reaction : reactions) {
            int[] order = bySpecies(reaction.reactants());
            int[] change = bySpecies(reaction.products());
            for (int i = 0; i < change.length; i++) {
                change[i] -= order[i];
            }
            this.reactions.add(new MassAction(order, change, Aligned.doubles(layout.length)));
        }
        fixed = new double[species.count()][layout.fixedNodes.size()];
        givenFlux = new double[layout.fluxFaces.size()][species.count()];
        supply = layout.fluxFaces.isEmpty() ? new double[0][] : Aligned.doubles(species.count(), layout.length);
    }

    /** Returns a watch on all that varies in time. */
    public Pulses pulses() {
        Pulses pulses = new Pulses();
        for (int boundary = 0; boundary < boundaries.size(); boundary++) {
            List<Point> points = pointsOf(boundary);
            pulses.watch(boundaries.get(boundary).givenFields(), points.size(), points::get);
        }
        for (Reaction reaction : definitions) {
            pulses.watch(List.of(reaction.rate()), mesh.cellCount(), cell -> Point.centre(mesh, cell));
        }
        return pulses;
    }

    int boundaryCount() {
        return boundaries.size();
    }

    boolean isClosed() {
        return boundaries.isEmpty() && reactions.isEmpty();
    }

    /** Takes the values for a step. Returns false if the step has two parts and they cannot be had for it. */
    boolean moveOver(Span span) {
        moveTo(span.to());
        return true;
    }

    /** Evaluates whatever varies, and refuses values that the model cannot take. */
    void moveTo(double time) {
        double[] values = new double[species.count()];
        for (int node = 0; node < layout.fixedNodes.size(); node++) {
            Layout.FixedNode fixedNode = layout.fixedNodes.get(node);
            BoundaryValues boundary = boundaries.get(fixedNode.boundary());
            if (!evaluated || boundary.variesInTime) {
                boundary.evaluate(fixedNode.point(), time, values);
                for (int i = 0; i < values.length; i++) {
                    fixed[i][node] = values[i];
                }
            }
        }
        updateSupply(time);
        for (int reaction = 0; reaction < reactions.size(); reaction++) {
            if (!evaluated || definitions.get(reaction).rate().variesInTime()) {
                updateRate(reaction, time);
            }
        }
        evaluated = true;
    }

    /** Puts the fixed fractions in their places. */
    void impose(double[][] u) {
        for (int node = 0; node < layout.fixedNodes.size(); node++) {
            for (int i = 0; i < u.length; i++) {
                Aligned.set(u[i], layout.fixedNodes.get(node).position(), fixed[i][node]);
            }
        }
    }

    /** Returns a rough bound on the fraction that boundaries and reactions can give a species. */
    double mostSupplied(int species) {
        double most = 0;
        for (double value : fixed[species]) {
            most = Math.max(most, value);
        }
        for (double[] flux : givenFlux) {
            most = flux[species] < 0 ? 1 : most;
        }
        for (MassAction reaction : reactions) {
            most = reaction.change()[species] > 0 ? 1 : most;
        }
        return most;
    }

    private List<Point> pointsOf(int boundary) {
        List<Point> points = new ArrayList<>();
        for (Layout.FixedNode node : layout.fixedNodes) {
            if (node.boundary() == boundary) {
                points.add(node.point());
            }
        }
        for (Layout.FluxFace face : layout.fluxFaces) {
            if (face.contact().boundary() == boundary) {
                points.add(face.contact().point());
            }
        }
        return points;
    }

    private void updateSupply(double time) {
        for (int k = 0; k < givenFlux.length; k++) {
            Layout.FluxFace face = layout.fluxFaces.get(k);
            BoundaryValues boundary = boundaries.get(face.contact().boundary());
            if (!evaluated || boundary.variesInTime) {
                boundary.evaluate(face.contact().point(), time, givenFlux[k]);
            }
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

    private void updateRate(int reaction, double time) {
        int cells = mesh.cellCount();
        workers.forEach((cells + TILE - 1) / TILE, (tile, worker) -> {
            for (int cell = tile * TILE; cell < Math.min(cells, (tile + 1) * TILE); cell++) {
                Point centre = Point.centre(mesh, cell);
                double rate = centre.value(definitions.get(reaction).rate(), time);
                if (!(rate >= 0 && Double.isFinite(rate))) {
                    throw new InvalidInputException(
                            "reaction." + (reaction + 1) + ".rate",
                            "the rate is " + rate + " at " + centre.describe(mesh.dimension()) + ", t = " + time
                                    + "; keep it finite and not negative");
                }
                Aligned.set(reactions.get(reaction).rate(), layout.positions[cell], rate);
            }
        });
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
