package org.crossdiff.internal.scheme;

import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.assembly.FaceList;
import org.crossdiff.internal.assembly.TermSizes;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.Tally;
import org.crossdiff.internal.problem.Equations;

/** What flows from the unknown cells to each of this rank's fixed nodes, and through the openings. */
final class FixedFlows {
    private final List<Layout.FixedFace> own;
    private final FaceList faces;
    private final Ranks ranks;
    private final double[][] byNode;
    private Tally dissipation = new Tally(1);

    FixedFlows(Layout layout, TermSizes sizes) {
        own = layout.fixedFaces;
        ranks = layout.ranks;
        faces = FaceList.toFixedNodes(layout, sizes);
        byNode = new double[sizes.flowRows()][layout.fixedNodes.size()];
    }

    /** The arrays are used again. */
    Crossings compute(Equations equations, double[][] u) {
        for (double[] species : byNode) {
            Arrays.fill(species, 0);
        }
        if (!own.isEmpty()) {
            dissipation = new Tally(1);
            faces.evaluate(
                    equations.perTime(),
                    u,
                    (face, species, flow) -> byNode[species][own.get(face).node()] += flow,
                    part -> dissipation.add(0, part));
        }
        equations.unknowns().toSpecies(byNode, 0, byNode[0].length);
        return new Crossings(byNode, equations.throughOpenings(u));
    }

    /** Returns what the faces to fixed nodes dissipated when last computed. All ranks must ask. */
    double dissipation() {
        return dissipation.totals(ranks)[0];
    }
}
