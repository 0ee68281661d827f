package org.crossdiff.internal.domain;

import static org.crossdiff.internal.kernel.Aligned.BLOCK;

import java.util.Arrays;
import org.crossdiff.internal.kernel.Aligned;
import org.crossdiff.internal.kernel.Kernels;

/** What flows from the unknown cells to each fixed node. */
public final class FixedFlows {
    private final Layout layout;
    private final Equations equations;
    private final FaceTerms faces;
    private final double[][] inside;
    private final double[][] outside;
    private final double[][] flow;
    private final double[] tau = Aligned.doubles(BLOCK);
    private final double[][] byNode;

    public FixedFlows(Layout layout, Equations equations, Kernels kernels) {
        this.layout = layout;
        this.equations = equations;
        faces = new FaceTerms(equations, kernels);
        inside = Aligned.doubles(equations.unknowns + 1, BLOCK);
        outside = Aligned.doubles(equations.unknowns + 1, BLOCK);
        flow = Aligned.doubles(equations.unknowns, BLOCK);
        byNode = new double[equations.unknowns][layout.fixedNodes.size()];
    }

    /** Returns amounts per time as {@code [species][node]}, for all but the last species, in a reused array. */
    public double[][] compute() {
        for (double[] species : byNode) {
            Arrays.fill(species, 0);
        }
        for (int first = 0; first < layout.fixedFaces.size(); first += BLOCK) {
            int count = Math.min(BLOCK, layout.fixedFaces.size() - first);
            for (int k = 0; k < count; k++) {
                Layout.FixedFace face = layout.fixedFaces.get(first + k);
                Aligned.set(tau, k, face.transmissibility());
                for (int i = 0; i < inside.length; i++) {
                    Aligned.set(inside[i], k, Aligned.get(equations.u[i], face.position()));
                    Aligned.set(outside[i], k, Aligned.get(equations.u[i], layout.fixedNodes.get(face.node()).position()));
                }
            }
            faces.flow(inside, 0, outside, 0, tau, 0, 1 / equations.dt, flow, 0, Aligned.padded(count));
            for (int i = 0; i < flow.length; i++) {
                for (int k = 0; k < count; k++) {
                    byNode[i][layout.fixedFaces.get(first + k).node()] += Aligned.get(flow[i], k);
                }
            }
        }
        return byNode;
    }
}
