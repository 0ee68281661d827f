package org.crossdiff.internal.scheme;

import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.assembly.FaceList;
import org.crossdiff.internal.assembly.TermSizes;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.problem.Equations;

/** What flows from the unknown cells to each of this rank's fixed nodes, and through the openings. */
final class FixedFlows {
    private final List<Layout.FixedFace> own;
    private final FaceList faces;
    private final double[][] byNode;
    private double dissipation;

    FixedFlows(Layout layout, TermSizes sizes) {
        own = layout.ownFixedFaces();
        faces = FaceList.toFixedNodes(layout, sizes);
        byNode = new double[sizes.flowRows()][layout.fixedNodes.size()];
    }

    /** The arrays are used again. */
    Crossings compute(Equations equations, double[][] u) {
        for (double[] species : byNode) {
            Arrays.fill(species, 0);
        }
        if (!own.isEmpty()) {
            dissipation = faces.evaluate(
                    equations.perTime(),
                    u,
                    (face, species, flow) -> byNode[species][own.get(face).node()] += flow);
        }
        equations.unknowns().toSpecies(byNode, 0, byNode[0].length);
        return new Crossings(byNode, equations.throughOpenings(u));
    }

    /** Returns what the faces to fixed nodes dissipated when last computed. */
    double dissipation() {
        return dissipation;
    }
}
