package org.crossdiff.internal.scheme;

import java.util.ArrayList;
import java.util.List;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.layout.PlacedNetwork;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.physics.MassAction;
import org.crossdiff.internal.problem.Equations;
import org.crossdiff.internal.rescue.ImplicitStep;
import org.crossdiff.internal.rescue.Outcome;
import org.crossdiff.internal.rescue.Rescue;

/** Hands a step to the rescue solver, which numbers cells without padding, and takes its answer back. */
final class RescueLink {
    private final int[] positions;
    private final Rescue rescue;
    private final double[][] previous;
    private final double[][] supply;
    private final double[][] u;
    private final List<MassAction> reactions = new ArrayList<>();

    /** Takes only the friction and the sizes from the equations, so it serves every step of their laws. */
    RescueLink(PlacedNetwork graph, Equations equations, Kernels kernels, Workers workers) {
        positions = graph.positions();
        rescue = new Rescue(graph.network(), equations.friction(), kernels, workers);
        previous = new double[equations.unknowns().species()][positions.length];
        u = new double[previous.length][positions.length];
        supply = new double[equations.supply().length][positions.length];
        for (MassAction reaction : equations.reactions()) {
            reactions.add(new MassAction(reaction.order(), reaction.change(), new double[positions.length]));
        }
    }

    /** Begins with the guess in {@code into}, and leaves a converged solution there. */
    Outcome solve(Equations equations, double[][] fixed, double tolerance, double[][] into) {
        for (int i = 0; i < previous.length; i++) {
            compact(equations.previous()[i], previous[i]);
            compact(into[i], u[i]);
        }
        for (int i = 0; i < supply.length; i++) {
            compact(equations.supply()[i], supply[i]);
        }
        for (int r = 0; r < reactions.size(); r++) {
            compact(equations.reactions().get(r).rate(), reactions.get(r).rate());
        }
        Outcome outcome =
                rescue.solve(new ImplicitStep(equations.dt(), previous, fixed, supply, reactions), u, tolerance, u);
        if (!outcome.converged()) {
            return outcome;
        }
        for (int i = 0; i < u.length; i++) {
            for (int cell = 0; cell < positions.length; cell++) {
                Aligned.set(into[i], positions[cell], u[i][cell]);
            }
        }
        return outcome;
    }

    int position(int cell) {
        return positions[cell];
    }

    private void compact(double[] field, double[] into) {
        for (int cell = 0; cell < positions.length; cell++) {
            into[cell] = Aligned.get(field, positions[cell]);
        }
    }
}
