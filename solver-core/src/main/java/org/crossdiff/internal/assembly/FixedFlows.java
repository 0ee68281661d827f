package org.crossdiff.internal.assembly;

import java.util.Arrays;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.layout.Layout;

/** What flows from the unknown cells to each fixed node. */
public final class FixedFlows {
    private final Layout layout;
    private final FaceList faces;
    private final double[][] byNode;

    public FixedFlows(Layout layout, Equations equations, Kernels kernels) {
        this.layout = layout;
        faces = FaceList.toFixedNodes(layout, equations, kernels);
        byNode = new double[equations.unknowns][layout.fixedNodes.size()];
    }

    /** Returns amounts per time as {@code [species][node]}, for all but the last species, in a reused array. */
    public double[][] compute() {
        for (double[] species : byNode) {
            Arrays.fill(species, 0);
        }
        if (!layout.fixedFaces.isEmpty()) {
            faces.evaluate((face, species, flow) ->
                    byNode[species][layout.fixedFaces.get(face).node()] += flow);
        }
        return byNode;
    }
}
