package org.crossdiff.internal.scheme;

import static org.crossdiff.internal.problem.Stoichiometry.addMultiple;

import org.crossdiff.internal.assembly.Equations;
import org.crossdiff.internal.assembly.JunctionFlows;
import org.crossdiff.internal.assembly.ReactionRates;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.DoubleOps;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.physics.MassAction;

/** Works out a step's amounts for the {@link Ledger}. */
final class Exchange {
    private final Layout layout;
    private final Equations equations;
    private final DoubleOps ops;
    private final ReactionRates rates;
    private final CellPass pass;
    private final JunctionFlows junctions;

    /** By boundary, the sum of the transmissibilities to fixed fractions. */
    private final double[] conductance;

    private double totalConductance;

    Exchange(Layout layout, Equations equations, int boundaries, Kernels kernels, Workers workers) {
        this.layout = layout;
        this.equations = equations;
        ops = kernels.doubles();
        junctions = new JunctionFlows(layout, equations, kernels);
        rates = new ReactionRates(ops);
        pass = new CellPass(workers, layout.length, 1, 2 * equations.reactions.size(), 0);
        conductance = new double[boundaries];
        for (Layout.FixedFace face : layout.fixedFaces) {
            conductance[layout.fixedNodes.get(face.node()).boundary()] += face.transmissibility();
            totalConductance += face.transmissibility();
        }
    }

    /** Adds the given fluxes, which are known before the step is solved. */
    void addGiven(double[][] amounts, double[][] givenFlux) {
        for (int k = 0; k < givenFlux.length; k++) {
            Layout.FluxFace face = layout.fluxFaces.get(k);
            addMultiple(amounts[face.contact().boundary()], equations.dt * face.area(), givenFlux[k]);
        }
    }

    /** Returns the amount per time that given fluxes carry, in or out. */
    double grossFlow(double[][] givenFlux) {
        double gross = 0;
        for (int k = 0; k < givenFlux.length; k++) {
            for (double flux : givenFlux[k]) {
                gross += layout.fluxFaces.get(k).area() * Math.abs(flux);
            }
        }
        return gross;
    }

    /** Returns the least amount per time of any reaction that ran in the last {@link #addReactions}. */
    double slowestReaction() {
        double slowest = Double.POSITIVE_INFINITY;
        for (int r = 0; r < equations.reactions.size(); r++) {
            slowest = pass.sum(r) > 0 ? Math.min(slowest, pass.sum(r)) : slowest;
        }
        return slowest;
    }

    /** Returns the amount per time that a unit difference in a fraction can drive to fixed boundaries. */
    double openness() {
        return totalConductance / equations.friction.least();
    }

    /** Adds what the solution in {@code equations.u} sent to fixed boundaries. */
    void addFixed(double[][] amounts, double[][] toFixedNodes) {
        JunctionFlows.Outflow outflow = (i, node) -> equations.dt * toFixedNodes[i][node]
                + surplus(i, layout.fixedNodes.get(node).position());
        for (int node = 0; node < layout.fixedNodes.size(); node++) {
            for (int i = 0; i < equations.unknowns; i++) {
                amounts[layout.fixedNodes.get(node).boundary()][i] += outflow.of(i, node);
            }
        }
        junctions.share(amounts, outflow);
    }

    /** Adds amounts to the fixed boundaries, in proportion to their conductances. */
    void shareAmongFixed(double[][] amounts, double[] missing) {
        for (int boundary = 0; totalConductance > 0 && boundary < conductance.length; boundary++) {
            addMultiple(amounts[boundary], conductance[boundary] / totalConductance, missing);
        }
    }

    /** Returns what a cell with fixed fractions gains and does not keep. A ghost has none. */
    private double surplus(int species, int position) {
        double gain = Aligned.get(equations.previous[species], position) - Aligned.get(equations.u[species], position);
        for (MassAction reaction : equations.reactions) {
            double rate = Aligned.get(reaction.rate(), position);
            for (int j = 0; j < equations.u.length; j++) {
                rate *= reaction.order()[j] == 0
                        ? 1
                        : StrictMath.pow(Aligned.get(equations.u[j], position), reaction.order()[j]);
            }
            gain += equations.dt * reaction.change()[species] * rate;
        }
        double supplied = equations.supply.length > 0 ? Aligned.get(equations.supply[species], position) : 0;
        return Aligned.get(layout.volume, position) * gain + equations.dt * supplied;
    }

    /**
     * Adds what reacted in {@code equations.u}. Returns by species how fast an error of one unit in the reactants can
     * change it, in its own unit; and last, the integral of all rate constants.
     */
    double[] addReactions(double[] reacted) {
        int count = equations.reactions.size();
        double[] reactivity = new double[equations.unknowns + 1];
        if (count == 0) {
            return reactivity;
        }
        pass.run((at, cells, scratch) -> {
            for (int r = 0; r < count; r++) {
                MassAction reaction = equations.reactions.get(r);
                double[] extent = scratch.sums[r];
                double[] constant = scratch.sums[count + r];
                rates.rate(reaction, equations.u, at, scratch.work[0], cells);
                ops.multiplyAdd(extent, 0, 1, scratch.work[0], 0, layout.volume, at, extent, 0, cells);
                ops.multiplyAdd(constant, 0, 1, reaction.rate(), at, layout.volume, at, constant, 0, cells);
            }
        });
        for (int r = 0; r < count; r++) {
            MassAction reaction = equations.reactions.get(r);
            double speed = pass.sum(count + r);
            reactivity[equations.unknowns] += speed;
            for (int j = 0; j < equations.scales.length; j++) {
                for (int power = 1; power <= reaction.order()[j]; power++) {
                    speed *= equations.scales[j] * (power + 1) / power;
                }
            }
            for (int i = 0; i < equations.unknowns; i++) {
                reacted[i] += equations.dt * reaction.change()[i] * pass.sum(r);
                reactivity[i] += Math.abs(reaction.change()[i]) * speed / equations.scales[i];
            }
        }
        return reactivity;
    }
}
