package org.crossdiff.internal.scheme;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.crossdiff.internal.forcing.Forcing;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.physics.MassAction;
import org.crossdiff.internal.problem.Equations;
import org.crossdiff.internal.problem.Opening;
import org.crossdiff.internal.problem.OutflowRates;
import org.crossdiff.internal.rescue.ImplicitStep;
import org.crossdiff.internal.rescue.Outcome;
import org.crossdiff.internal.rescue.Passage;
import org.crossdiff.internal.rescue.Rescue;

/** Hands a step to the rescue solver, and takes its answer back. */
final class RescueLink {
    private final Layout layout;
    private final Forcing forcing;
    private final RescueNetwork nodes;
    private final int[] positions;
    private final Rescue rescue;
    private final double[][] traits;
    private final double[][] previous;
    private final double[][] supply;
    private final double[][] u;
    private final List<MassAction> reactions = new ArrayList<>();

    /** Takes only the friction and the sizes from the equations, so it serves every step of their laws. */
    RescueLink(Setup setup, Equations equations) {
        layout = setup.domain().layout();
        forcing = setup.forcing();
        nodes = new RescueNetwork(setup.domain().graph(), forcing.openings, layout);
        positions = nodes.positions;
        traits = new double[layout.traits.count()][nodes.network.faces()];
        Passage passage = new Passage(
                equations.friction(),
                setup.species().flow(),
                traits,
                nodes.points,
                nodes.outflows,
                nodes.outflows.isEmpty() ? null : new OutflowRates(equations.unknowns(), layout));
        rescue = new Rescue(
                nodes.network,
                passage,
                forcing.openings.stream()
                        .mapToInt(opening -> opening.faces.size())
                        .sum(),
                setup.kernels(),
                setup.workers());
        previous = new double[equations.unknowns().stateRows()][positions.length];
        u = new double[previous.length][positions.length];
        supply = new double[equations.supply().length][positions.length];
        for (MassAction reaction : equations.reactions()) {
            reactions.add(new MassAction(reaction.order(), reaction.change(), new double[positions.length]));
        }
    }

    /** Begins with the guess in {@code into}, and leaves a converged solution there. */
    Outcome solve(Equations equations, double tolerance, double[][] into) {
        for (int i = 0; i < previous.length; i++) {
            compact(equations.previous()[i], previous[i]);
            compact(into[i], u[i]);
        }
        if (forcing.openings.isEmpty()) {
            for (int i = 0; i < supply.length; i++) {
                compact(equations.supply()[i], supply[i]);
            }
        } else {
            supplyPoints();
        }
        for (int r = 0; r < reactions.size(); r++) {
            double[] rate = reactions.get(r).rate();
            compact(equations.reactions().get(r).rate(), rate);
            nodes.points.forEach(point -> rate[point.node()] = 0);
        }
        readTraits();
        Outcome outcome = rescue.solve(
                new ImplicitStep(equations.dt(), previous, forcing.fixed, supply, reactions), u, tolerance, u);
        if (!outcome.converged()) {
            return outcome;
        }
        for (int i = 0; i < u.length; i++) {
            for (int node = 0; node < positions.length; node++) {
                if (!nodes.isPoint(node)) {
                    Aligned.set(into[i], positions[node], u[i][node]);
                }
            }
        }
        return outcome;
    }

    /** Returns what crosses the boundary from the solution in {@code state}. The rescue's own points alone are sure to be solved. */
    Crossings crossings(Equations equations, double[][] state, Outcome outcome) {
        double[][] flows = equations.throughOpenings(state).flows();
        nodes.points.forEach(point -> flows[point.number()] = outcome.throughPoints()[point.number()]);
        return new Crossings(outcome.outflow(), flows);
    }

    int position(int node) {
        return positions[node];
    }

    /** A point takes its face's given fluxes from its cell. */
    private void supplyPoints() {
        Map<Integer, Integer> pointOf = nodes.points.stream()
                .collect(Collectors.toMap(point -> point.opening().numbers[point.face()], Passage.Gate::node));
        for (int i = 0; i < supply.length; i++) {
            Arrays.fill(supply[i], 0);
            for (int face = 0; face < layout.fluxFaces.size(); face++) {
                Layout.FluxFace place = layout.fluxFaces.get(face);
                take(
                        i,
                        pointOf.getOrDefault(face, nodes.nodeAt[place.position()]),
                        place.area() * forcing.givenFlux[face][i]);
            }
            for (Opening opening : forcing.openings) {
                for (int face : opening.overruled.stream().toArray()) {
                    take(i, nodes.nodeAt[opening.faces.get(face).position()], opening.plainFlow(face, i));
                }
            }
        }
    }

    private void take(int species, int node, double amount) {
        if (node >= 0) {
            supply[species][node] -= amount;
        }
    }

    private void readTraits() {
        double[] values = new double[traits.length];
        for (int face = 0; traits.length > 0 && face < nodes.network.faces(); face++) {
            layout.traits.read(nodes.faces[face], nodes.network.transmissibility()[face] * layout.unitVolume, values);
            for (int trait = 0; trait < traits.length; trait++) {
                traits[trait][face] = values[trait];
            }
        }
    }

    private void compact(double[] field, double[] into) {
        for (int node = 0; node < positions.length; node++) {
            into[node] = Aligned.get(field, positions[node]);
        }
    }
}
