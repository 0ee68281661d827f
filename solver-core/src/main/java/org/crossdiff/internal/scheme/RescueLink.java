package org.crossdiff.internal.scheme;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.crossdiff.internal.forcing.Forcing;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.physics.MassAction;
import org.crossdiff.internal.problem.Equations;
import org.crossdiff.internal.problem.Opening;
import org.crossdiff.internal.problem.OpeningFlows;
import org.crossdiff.internal.problem.OutflowRates;
import org.crossdiff.internal.problem.Stoichiometry;
import org.crossdiff.internal.rescue.ImplicitStep;
import org.crossdiff.internal.rescue.Outcome;
import org.crossdiff.internal.rescue.Passage;
import org.crossdiff.internal.rescue.Rescue;

/** Hands a step to the rescue solver, and takes its answer back. */
final class RescueLink {
    private static final double FORECAST_NOISE = 2e-6;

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
            reactions.add(onNodes(reaction));
        }
        forcing.openings.forEach(opening -> opening.surface.forEach(term -> reactions.add(onNodes(term))));
    }

    private MassAction onNodes(MassAction reaction) {
        return new MassAction(
                reaction.order(),
                reaction.change(),
                new double[positions.length],
                reaction.law(),
                new double[reaction.coefficients().length][positions.length]);
    }

    /** A point's rate constant is that of its whole face. */
    private void takeRates(List<MassAction> inCells) {
        int next = 0;
        for (MassAction reaction : inCells) {
            MassAction own = reactions.get(next++);
            compact(reaction.rate(), own.rate());
            nodes.points.forEach(point -> own.rate()[point.node()] = 0);
            IntStream.range(0, own.coefficients().length)
                    .forEach(c -> compact(reaction.coefficients()[c], own.coefficients()[c]));
        }
        for (Opening opening : forcing.openings) {
            for (MassAction term : opening.surface) {
                MassAction own = reactions.get(next++);
                nodes.points.stream()
                        .filter(point -> point.opening().boundary == opening.boundary)
                        .forEach(point -> {
                            own.rate()[point.node()] =
                                    opening.faces.get(point.face()).area() * Aligned.get(term.rate(), point.face());
                            IntStream.range(0, own.coefficients().length)
                                    .forEach(c -> own.coefficients()[c][point.node()] =
                                            Aligned.get(term.coefficients()[c], point.face()));
                        });
            }
        }
    }

    /** Begins with the guess in {@code into}, and leaves a converged solution there. */
    Outcome solve(Equations equations, double tolerance, double[][] into) {
        for (int i = 0; i < previous.length; i++) {
            compact(equations.previous()[i], previous[i]);
            compact(into[i], u[i]);
        }
        dropNoise(equations.unknowns().eliminated());
        if (forcing.openings.isEmpty()) {
            for (int i = 0; i < supply.length; i++) {
                compact(equations.supply()[i], supply[i]);
            }
        } else {
            supplyPoints();
        }
        takeRates(equations.reactions());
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

    /** A forecast gives the eliminated species what the others leave, and so their rounding. Its trace does better to stay put. */
    private void dropNoise(int eliminated) {
        for (int node = 0; node < positions.length; node++) {
            double others = 0;
            for (int i = 0; i < eliminated; i++) {
                others += Math.abs(u[i][node] - previous[i][node]);
            }
            if (Math.abs(u[eliminated][node] - previous[eliminated][node]) < FORECAST_NOISE * others) {
                u[eliminated][node] = previous[eliminated][node];
            }
        }
    }

    /** Returns what crosses the boundary from the solution in {@code state}. The rescue's own points alone are sure to be solved. */
    Crossings crossings(Equations equations, double[][] state, Outcome outcome) {
        OpeningFlows crossed = equations.throughOpenings(state);
        for (Passage.Gate point : nodes.points) {
            crossed.flows()[point.number()] = outcome.throughPoints()[point.number()];
            if (crossed.made()[point.number()].length > 0) {
                crossed.made()[point.number()] = made(point, crossed.flows()[point.number()], equations.units());
            }
        }
        return new Crossings(outcome.outflow(), crossed);
    }

    /** The flow to a point is known better than a fast equilibrium's net speed, so it tells what was made of species that cannot pass. */
    private double[] made(Passage.Gate point, double[] flows, double[] units) {
        Opening opening = point.opening();
        double[] state = Arrays.stream(u).mapToDouble(row -> row[point.node()]).toArray();
        double[] made = new double[flows.length];
        for (MassAction reaction : opening.reactions()) {
            double speed = opening.faces.get(point.face()).area()
                    * Aligned.get(reaction.rate(), point.face())
                    * reaction.speedOverRate(state, reaction.coefficientsAt(point.face()));
            Arrays.setAll(made, i -> made[i] + reaction.change()[i] * speed);
        }
        Arrays.setAll(made, i -> opening.isFree(i) ? made[i] : -flows[i]);
        double[] lawful = Stoichiometry.reactivePart(opening.reactions(), made, units);
        Arrays.setAll(flows, i -> opening.isFree(i) ? flows[i] : -lawful[i]);
        return lawful;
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
