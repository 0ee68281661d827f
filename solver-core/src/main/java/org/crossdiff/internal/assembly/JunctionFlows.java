package org.crossdiff.internal.assembly;

import java.util.List;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.layout.Junctions;
import org.crossdiff.internal.layout.Layout;

/** Moves amounts between the fixed boundaries that meet at {@link Junctions}. Their sum stays. */
public final class JunctionFlows {
    private final Layout layout;
    private final Equations equations;
    private final List<Junctions.Link> links;
    private final FaceList faces;

    /** The amount of a species that left through a fixed node in a step. */
    @FunctionalInterface
    public interface Outflow {
        double of(int species, int node);
    }

    public JunctionFlows(Layout layout, Equations equations, Kernels kernels) {
        this.layout = layout;
        this.equations = equations;
        List<Junctions.Link> links = layout.junctions.links;
        this.links = links;
        faces = new FaceList(
                links.size(),
                link -> links.get(link).from(),
                link -> links.get(link).to(),
                link -> links.get(link).transmissibility(),
                equations,
                kernels);
    }

    /** Corrects {@code [boundary][species]}, in which each node's outflow is booked to the node's own boundary. */
    public void share(double[][] amounts, Outflow booked) {
        for (Junctions.Share share : layout.junctions.shares) {
            for (int i = 0; i < equations.unknowns; i++) {
                double amount = share.share() * booked.of(i, share.node());
                amounts[share.boundary()][i] += amount;
                amounts[layout.fixedNodes.get(share.node()).boundary()][i] -= amount;
            }
        }
        if (!links.isEmpty()) {
            faces.evaluate((link, species, flow) -> amounts[links.get(link).boundary()][species] +=
                    equations.dt * links.get(link).weight() * flow);
        }
    }
}
