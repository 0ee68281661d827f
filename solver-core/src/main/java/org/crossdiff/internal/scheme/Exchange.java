package org.crossdiff.internal.scheme;

import static org.crossdiff.internal.scheme.Stoichiometry.addMultiple;

import java.util.Arrays;
import org.crossdiff.internal.domain.Equations;
import org.crossdiff.internal.domain.JunctionFlows;
import org.crossdiff.internal.domain.Layout;
import org.crossdiff.internal.domain.ReactionRates;
import org.crossdiff.internal.kernel.Aligned;
import org.crossdiff.internal.kernel.DoubleOps;
import org.crossdiff.internal.kernel.Kernels;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.physics.MassAction;

/** Works out a step's amounts for the {@link Ledger}. */
final class Exchange {
    private final Layout layout;
    private final Equations equations;
    private final Stoichiometry stoichiometry;
    private final DoubleOps ops;
    private final ReactionRates rates;
    private final CellPass pass;
    private final JunctionFlows junctions;

    /** By boundary, the sum of the transmissibilities to fixed fractions. */
    private final double[] conductance;

    private double totalConductance;

    Exchange(
            Layout layout,
            Equations equations,
            Stoichiometry stoichiometry,
            int boundaries,
            Kernels kernels,
            Workers workers) {
        this.layout = layout;
        this.equations = equations;
        this.stoichiometry = stoichiometry;
        ops = kernels.doubles();
        junctions = new JunctionFlows(layout, equations, kernels);
        rates = new ReactionRates(ops);
        pass = new CellPass(workers, layout.length, 1, equations.reactions.size() + 1, 0);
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

    /**
     * Adds what the solution in {@code equations.u} sent to fixed boundaries and what reacted. Both carry the solver's
     * error, magnified by a long step or a fast reaction, while the masses do not; so the less certain of the two is then
     * corrected to close the balance.
     */
    void addSolved(double[][] amounts, double[][] toFixedNodes, Ledger ledger, double[] mass) {
        for (int node = 0; node < layout.fixedNodes.size(); node++) {
            Layout.FixedNode fixed = layout.fixedNodes.get(node);
            for (int i = 0; i < equations.unknowns; i++) {
                amounts[fixed.boundary()][i] += equations.dt * toFixedNodes[i][node] + surplus(i, fixed.position());
            }
        }
        junctions.share(
                amounts,
                (i, node) -> equations.dt * toFixedNodes[i][node]
                        + surplus(i, layout.fixedNodes.get(node).position()));
        double[] reacted = amounts[ledger.reactionAccount()];
        double reactivity = equations.reactions.isEmpty() ? 0 : addReactions(reacted);
        double[] missing = ledger.expected(amounts);
        for (int i = 0; i < missing.length; i++) {
            missing[i] -= mass[i];
        }
        for (double amount : missing) {
            ledger.correction = Math.max(
                    ledger.correction, Math.abs(amount) / Arrays.stream(mass).sum());
        }
        if (reactivity > totalConductance / equations.friction.least()) {
            double[] part = stoichiometry.reactivePart(missing);
            addMultiple(reacted, -1, part);
            addMultiple(missing, -1, part);
        }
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

    /** Returns the integral of all rate constants. */
    private double addReactions(double[] reacted) {
        int reactions = equations.reactions.size();
        pass.run((at, count, scratch) -> {
            for (int r = 0; r < reactions; r++) {
                MassAction reaction = equations.reactions.get(r);
                rates.rate(reaction, equations.u, at, scratch.work[0], count);
                ops.multiplyAdd(
                        scratch.sums[r], 0, 1, scratch.work[0], 0, layout.volume, at, scratch.sums[r], 0, count);
                ops.multiplyAdd(
                        scratch.sums[reactions],
                        0,
                        1,
                        reaction.rate(),
                        at,
                        layout.volume,
                        at,
                        scratch.sums[reactions],
                        0,
                        count);
            }
        });
        for (int r = 0; r < reactions; r++) {
            for (int i = 0; i < equations.unknowns; i++) {
                reacted[i] += equations.dt * equations.reactions.get(r).change()[i] * pass.sum(r);
            }
        }
        return pass.sum(reactions);
    }
}
