package org.crossdiff.internal.scheme;

import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.assembly.FaceList;
import org.crossdiff.internal.assembly.TermSizes;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.problem.Equations;

/** What flows from the unknown cells to each of this rank's fixed nodes. */
final class FixedFlows {
    private final List<Layout.FixedFace> own;
    private final FaceList faces;
    private final double[][] byNode;

    FixedFlows(Layout layout, TermSizes sizes) {
        own = layout.ownFixedFaces();
        faces = FaceList.toFixedNodes(layout, sizes);
        byNode = new double[sizes.blockSize()][layout.fixedNodes.size()];
    }

    /** Returns amounts per time as {@code [species][node]}, for the balanced species, in a reused array. */
    double[][] compute(Equations equations, double[][] u) {
        for (double[] species : byNode) {
            Arrays.fill(species, 0);
        }
        if (!own.isEmpty()) {
            faces.evaluate(
                    equations.perTime(),
                    u,
                    (face, species, flow) -> byNode[species][own.get(face).node()] += flow);
        }
        return byNode;
    }
}
