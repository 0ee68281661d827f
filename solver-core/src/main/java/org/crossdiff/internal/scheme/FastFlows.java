package org.crossdiff.internal.scheme;

import org.crossdiff.internal.assembly.Domain;
import org.crossdiff.internal.layout.Network;
import org.crossdiff.internal.layout.PlacedNetwork;
import org.crossdiff.internal.linear.OrderedSolver;
import org.crossdiff.internal.problem.Equations;
import org.crossdiff.internal.problem.PecletNumbers;
import org.jspecify.annotations.Nullable;

/** Tells when a flow is too fast for coloured sweeps, and keeps the solver for that. */
final class FastFlows {
    /** From these cell Péclet and Courant numbers on, ordered sweeps are the quicker. */
    private static final double SWIFT = 20;

    /** From these on, a solver that fails may have failed for the flow. */
    private static final double TROUBLESOME = 4;

    private final Setup setup;
    private final Domain.Assembly assembly;
    private @Nullable OrderedSolver solver;

    FastFlows(Setup setup, Domain.Assembly assembly) {
        this.setup = setup;
        this.assembly = assembly;
    }

    /** Takes the usual means unless the flow is swift. */
    final class ByPeclet implements Newton.Choice {
        private final Equations equations;
        private final Newton.Means usual;
        private boolean swift;

        ByPeclet(Equations equations, Newton.Means usual) {
            this.equations = equations;
            this.usual = usual;
        }

        @Override
        public Newton.Means at(double[][] u) {
            swift = exceeds(SWIFT, equations, u);
            return swift ? ordered(usual) : usual;
        }

        @Override
        public Newton.Means atRest() {
            return usual;
        }

        boolean choseOrdered() {
            return swift;
        }
    }

    boolean isTroublesome(Equations equations, double[][] u) {
        return exceeds(TROUBLESOME, equations, u);
    }

    /** Returns the same means with ordered sweeps. */
    Newton.Means ordered(Newton.Means usual) {
        if (solver == null) {
            setup.requireWholeMesh();
            PlacedNetwork graph = setup.domain().graph();
            Network network = graph.network();
            solver = new OrderedSolver(
                    setup.domain().copyOf(assembly, graph),
                    network.from(),
                    network.to(),
                    network.transmissibility(),
                    setup.workers());
        }
        return new Newton.Means(solver, usual.tolerance(), usual.blindness(), usual.drowned());
    }

    void release() {
        solver = null;
    }

    private boolean exceeds(double limit, Equations equations, double[][] u) {
        double courantOverPeclet = equations.dt()
                / equations.friction().greatest()
                * equations.coupling()
                / (2 * setup.mesh().dimension());
        return PecletNumbers.largest(equations, u, setup.domain(), setup.kernels(), setup.workers())
                        * Math.min(1, courantOverPeclet)
                > limit;
    }
}
