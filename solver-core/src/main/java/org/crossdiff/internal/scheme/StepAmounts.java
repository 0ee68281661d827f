package org.crossdiff.internal.scheme;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.crossdiff.internal.assembly.TermSizes;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.Sketch;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.parallel.Tally;
import org.crossdiff.internal.physics.MassAction;
import org.crossdiff.internal.problem.Equations;
import org.crossdiff.internal.problem.LawRows;
import org.crossdiff.internal.problem.ListedCells;
import org.crossdiff.internal.problem.Opening;
import org.crossdiff.internal.problem.OpeningFlows;
import org.crossdiff.internal.problem.Unknowns;

/** Works out a step's amounts for the {@link Ledger}. */
final class StepAmounts {
    private final Layout layout;

    private final List<MassAction> reactions;
    private final double leastFriction;
    private final double[][] rates;
    private final Call[] speeds;

    /** The fixed nodes that are cells, and their positions. */
    private final int[] pinned;

    private final int[] pinnedPositions;
    /** By the position of such a cell, its boundary; only where there are openings. */
    private final Map<Integer, Integer> boundaryAt = new HashMap<>();

    private final CellPass pass;
    private final JunctionFlows junctions;
    private final boolean hasGivenFluxes;

    private final List<Opening> openings;
    /** As {@code [species][boundary]}, the sum of the transmissibilities across which its flow follows from the state. */
    private final double[][] conductance;

    private double totalConductance;
    private double stiffness;

    /** The same sum for the faces that have reactions. */
    private double surfaceConductance;

    private double slowestLaw = Double.POSITIVE_INFINITY;
    private final LawRows[] laws;

    /**
     * How fast reactions carry an error into the books.
     *
     * @param bySpecies what an error of one unit in the reactants can do to each booked species, in its own unit
     * @param total the integral of all rate constants
     */
    record Reactivity(double[] bySpecies, double total) {}

    StepAmounts(Setup setup, TermSizes sizes) {
        layout = setup.domain().layout();
        reactions = setup.forcing().reactions;
        leastFriction = setup.species().friction().least();

        junctions = new JunctionFlows(layout, sizes);
        rates = MassAction.rates(reactions);
        speeds = setup.kernels()
                .calls(speeds(setup.unknowns(), reactions), setup.workers().count());
        laws = new LawRows[setup.workers().count()];
        Arrays.setAll(laws, worker -> LawRows.of(reactions, setup.unknowns(), setup.kernels()));
        pinned = IntStream.range(0, layout.fixedNodes.size())
                .filter(node -> isCell(layout.fixedNodes.get(node).position()))
                .toArray();
        pinnedPositions = Arrays.stream(pinned)
                .map(node -> layout.fixedNodes.get(node).position())
                .toArray();
        pass = new CellPass(setup.workers(), layout, 2 * reactions.size(), 0);
        openings = setup.forcing().openings;
        for (int k = 0; k < pinned.length && !openings.isEmpty(); k++) {
            boundaryAt.put(pinnedPositions[k], layout.fixedNodes.get(pinned[k]).boundary());
        }
        conductance = new double[sizes.flowRows()][setup.forcing().boundaryCount()];
        hasGivenFluxes = setup.forcing().supply.length > 0;
        int boundaries = setup.forcing().boundaryCount();
        Tally fixed = new Tally(boundaries);
        layout.fixedFaces.forEach(
                face -> fixed.add(layout.fixedNodes.get(face.node()).boundary(), face.transmissibility()));
        double[] byBoundary = fixed.totals(layout.ranks);
        for (int boundary = 0; boundary < boundaries; boundary++) {
            addConductance(boundary, byBoundary[boundary], species -> true);
        }
        for (Opening opening : openings) {
            double reach = Tally.sum(layout.ranks, opening.faces.stream().mapToDouble(layout::reachOf));
            addConductance(opening.boundary, opening.isSealed() ? 0 : reach, opening::isFree);
            surfaceConductance += opening.reactions().isEmpty() ? 0 : reach;
            stiffness += Tally.sum(
                    layout.ranks,
                    opening.faces.stream().mapToDouble(face -> face.contact().transmissibility() / layout.unitVolume));
        }
    }

    private void addConductance(int boundary, double transmissibility, IntPredicate isFree) {
        totalConductance += transmissibility;
        for (int i = 0; i < conductance.length; i++) {
            conductance[i][boundary] += isFree.test(i) ? transmissibility : 0;
        }
    }

    /** Adds the given fluxes, which are known before the step is solved. */
    void addGiven(double[][] amounts, double[][] givenFlux, double dt) {
        if (hasGivenFluxes) {
            Accounts accounts = new Accounts(amounts);
            for (int k = 0; k < givenFlux.length; k++) {
                Layout.FluxFace face = layout.fluxFaces.get(k);
                accounts.add(face.contact().boundary(), dt * face.area(), givenFlux[k]);
            }
            accounts.settle(layout.ranks);
        }
    }

    /** Returns the amount per time that given fluxes carry, in or out. */
    double grossFlow(double[][] givenFlux) {
        return Tally.sum(
                layout.ranks,
                IntStream.range(0, givenFlux.length)
                        .mapToDouble(k -> layout.fluxFaces.get(k).area()
                                * Arrays.stream(givenFlux[k]).map(Math::abs).sum()));
    }

    /** Returns the least amount per time of any reaction that ran in the last {@link #addReactions}. */
    double slowestReaction() {
        double slowest = slowestLaw;
        for (int r = 0; r < reactions.size(); r++) {
            slowest = pass.sum(r) > 0 ? Math.min(slowest, pass.sum(r)) : slowest;
        }
        return slowest;
    }

    /** Returns the amount per time that a unit difference in a fraction can drive to fixed boundaries. */
    double openness() {
        return totalConductance / leastFriction;
    }

    /** The same for the openings, counting a point that all but touches its cell's centre in full. It multiplies only rounding. */
    double stiffness() {
        return stiffness / leastFriction;
    }

    /** Adds what the solution in {@code u} sent to fixed boundaries and through the openings. */
    void addCrossings(Equations equations, double[][] u, double[][] amounts, Crossings crossings) {
        Accounts accounts = new Accounts(amounts);
        addFixed(equations, u, accounts, crossings.toFixedNodes());
        addOpenings(equations.dt(), accounts, crossings.openings());
        accounts.settle(layout.ranks);
        slowestLaw = crossings.openings().slowestLaw();
    }

    private void addFixed(Equations equations, double[][] u, Accounts accounts, double[][] toFixedNodes) {
        double[][] surplus = surplus(equations, u);
        JunctionFlows.Outflow outflow = (i, node) -> equations.dt() * toFixedNodes[i][node] + surplus[i][node];
        for (int node = 0; node < layout.fixedNodes.size(); node++) {
            for (int i = 0; i < surplus.length; i++) {
                accounts.add(layout.fixedNodes.get(node).boundary(), i, outflow.of(i, node));
            }
        }
        junctions.share(equations, u, accounts, outflow);
    }

    /** A cell with fixed fractions has what leaves it by an opening from its own boundary. */
    private void addOpenings(double dt, Accounts accounts, OpeningFlows crossed) {
        double[][] flows = crossed.flows();
        int next = 0;
        for (Opening opening : openings) {
            for (Layout.FluxFace face : opening.faces) {
                Integer pinning = boundaryAt.get(face.position());
                double[] made = crossed.made()[next];
                for (int i = 0; i < flows[next].length; i++) {
                    accounts.add(opening.boundary, i, dt * (flows[next][i] + (made.length == 0 ? 0 : made[i])));
                }
                accounts.add(accounts.ofReactions(), dt, made);
                if (pinning != null) {
                    accounts.add(pinning, -dt, flows[next]);
                }
                next++;
            }
        }
    }

    /** Adds amounts to the boundaries that do not give them, in proportion to their conductances. */
    void shareAmongFixed(double[][] amounts, double[] missing) {
        for (int i = 0; i < missing.length && totalConductance > 0; i++) {
            int species = i;
            // Some account must close the books of a species that every boundary holds back.
            double[] shares = Stream.concat(Stream.of(conductance[species]), Arrays.stream(conductance))
                    .filter(row -> Arrays.stream(row).anyMatch(value -> value > 0))
                    .findFirst()
                    .orElse(conductance[species]);
            double sum = openings.isEmpty()
                    ? totalConductance
                    : Arrays.stream(shares).sum();
            for (int boundary = 0; boundary < shares.length && sum > 0; boundary++) {
                amounts[boundary][i] += shares[boundary] / sum * missing[i];
            }
        }
    }

    private boolean isCell(int position) {
        return Aligned.get(layout.volume, position) > 0;
    }

    /** Returns, by species and fixed node, what a cell with fixed fractions gains and does not keep. A ghost has none. */
    private double[][] surplus(Equations equations, double[][] u) {
        double[][] surplus = new double[equations.unknowns().booked()][layout.fixedNodes.size()];
        if (pinned.length > 0) {
            ListedCells cells = new ListedCells(equations, u, layout.volume);
            cells.forEach(pinnedPositions, 0, pinned.length, (index, lane) -> {
                for (int i = 0; i < surplus.length; i++) {
                    surplus[i][pinned[index]] = cells.surplus(i, lane);
                }
            });
        }
        return surplus;
    }

    /** Adds up the reactions' speeds, and then their rate constants. */
    private static Routine speeds(Unknowns unknowns, List<MassAction> reactions) {
        return Routine.inDoubles(List.of("speeds", unknowns.form(), MassAction.forms(reactions)), sketch -> {
            Expr volume = sketch.doubles().get();
            Expr[] u = sketch.doubles().first(unknowns.species());
            Sketch.Port rates = sketch.doubles();
            Expr[] local = LawRows.rateConstants(reactions, rates, sketch.doubles(), u, unknowns);
            Sketch.Port sums = sketch.doubles();
            for (int r = 0; r < reactions.size(); r++) {
                int constants = reactions.size() + r;
                sketch.cut();
                sums.set(r, sums.get(r).plus(volume.times(reactions.get(r).speed(local[r], u))));
                // A law of low order outgrows its unit as the reactant runs out.
                Expr most = reactions.get(r).law() == null ? local[r] : local[r].apply(Op.GREATER, rates.get(r));
                sums.set(constants, sums.get(constants).plus(volume.times(most)));
            }
        });
    }

    /** Adds what reacted in {@code u}. */
    Reactivity addReactions(Equations equations, double[][] u, double[] reacted) {
        int count = reactions.size();
        double[] reactivity = new double[equations.unknowns().booked()];
        double total = surfaceConductance / leastFriction;
        Arrays.fill(reactivity, total);
        if (count == 0) {
            return new Reactivity(reactivity, total);
        }
        pass.run((at, cells, scratch) -> {
            laws[scratch.worker].compute(u, at, rates, at, cells);
            speeds[scratch.worker]
                    .with(layout.volume, at)
                    .with(u, at)
                    .with(rates, at)
                    .with(laws[scratch.worker].rows, 0)
                    .with(scratch.sums, 0)
                    .run(cells);
        });
        for (int r = 0; r < count; r++) {
            MassAction reaction = reactions.get(r);
            double speed = pass.sum(count + r);
            total += speed;
            for (int j = 0; j < reaction.order().length; j++) {
                for (int power = 1; power <= reaction.order()[j]; power++) {
                    speed *= equations.units()[j] * (power + 1) / power;
                }
            }
            for (int i = 0; i < equations.unknowns().booked(); i++) {
                reacted[i] += equations.dt() * reaction.change()[i] * pass.sum(r);
                reactivity[i] +=
                        Math.abs(reaction.change()[i]) * speed / equations.units()[i];
            }
        }
        return new Reactivity(reactivity, total);
    }
}
