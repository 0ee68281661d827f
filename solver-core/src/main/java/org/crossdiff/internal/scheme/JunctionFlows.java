package org.crossdiff.internal.scheme;

import java.util.List;
import org.crossdiff.internal.assembly.FaceList;
import org.crossdiff.internal.assembly.TermSizes;
import org.crossdiff.internal.layout.Junctions;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.problem.Equations;

/** Moves amounts between the fixed boundaries that meet at {@link Junctions}. Their sum stays. */
final class JunctionFlows {
    private final Layout layout;

    private final List<Junctions.Link> links;
    private final FaceList faces;

    /** The amount of a species that left through a fixed node in a step. */
    @FunctionalInterface
    interface Outflow {
        double of(int species, int node);
    }

    JunctionFlows(Layout layout, TermSizes sizes) {
        this.layout = layout;

        List<Junctions.Link> links = layout.junctions.links;
        this.links = links;
        faces = new FaceList(
                new FaceList.Listed(
                        links.size(),
                        link -> links.get(link).from(),
                        link -> links.get(link).to(),
                        link -> links.get(link).transmissibility(),
                        link -> links.get(link).face()),
                layout,
                sizes);
    }

    /** Corrects accounts in which each node's outflow is booked to the node's own boundary. */
    void share(Equations equations, double[][] u, Accounts accounts, Outflow booked) {
        for (Junctions.Share share : layout.junctions.shares) {
            for (int i = 0; i < equations.unknowns().booked(); i++) {
                double amount = share.share() * booked.of(i, share.node());
                accounts.add(share.boundary(), i, amount);
                accounts.add(layout.fixedNodes.get(share.node()).boundary(), i, -amount);
            }
        }
        if (!links.isEmpty()) {
            double[][] flows = new double[equations.unknowns().booked()][links.size()];
            faces.evaluate(equations, u, (link, row, flow) -> flows[row][link] = flow);
            equations.unknowns().toSpecies(flows, 0, links.size());
            for (int i = 0; i < flows.length; i++) {
                for (int link = 0; link < links.size(); link++) {
                    accounts.add(links.get(link).boundary(), i, links.get(link).weight() * flows[i][link]);
                }
            }
        }
    }
}
