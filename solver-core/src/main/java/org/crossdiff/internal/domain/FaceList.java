package org.crossdiff.internal.domain;

import static org.crossdiff.internal.kernel.Aligned.BLOCK;

import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import org.crossdiff.internal.kernel.Aligned;
import org.crossdiff.internal.kernel.Kernels;

/** Evaluates arbitrary faces, given by the positions on their two sides, on one thread. */
final class FaceList {
    private final int faces;
    private final IntUnaryOperator from;
    private final IntUnaryOperator to;
    private final IntToDoubleFunction transmissibility;
    private final Equations equations;
    private final FaceTerms terms;
    private final double[][] a;
    private final double[][] b;
    private final double[][] flow;
    private final double[] tau = Aligned.doubles(BLOCK);

    /** Takes the amount per time of one species, other than the last, through one face. */
    @FunctionalInterface
    interface Flows {
        void accept(int face, int species, double flow);
    }

    FaceList(
            int faces,
            IntUnaryOperator from,
            IntUnaryOperator to,
            IntToDoubleFunction transmissibility,
            Equations equations,
            Kernels kernels) {
        this.faces = faces;
        this.from = from;
        this.to = to;
        this.transmissibility = transmissibility;
        this.equations = equations;
        terms = new FaceTerms(equations, kernels);
        a = Aligned.doubles(equations.unknowns + 1, BLOCK);
        b = Aligned.doubles(equations.unknowns + 1, BLOCK);
        flow = Aligned.doubles(equations.unknowns, BLOCK);
    }

    static FaceList toFixedNodes(Layout layout, Equations equations, Kernels kernels) {
        return new FaceList(
                layout.fixedFaces.size(),
                face -> layout.fixedFaces.get(face).position(),
                face -> layout.fixedNodes
                        .get(layout.fixedFaces.get(face).node())
                        .position(),
                face -> layout.fixedFaces.get(face).transmissibility(),
                equations,
                kernels);
    }

    /** Returns the faces' dissipation. */
    double evaluate(Flows flows) {
        for (int first = 0; first < faces; first += BLOCK) {
            int count = Math.min(BLOCK, faces - first);
            for (int k = 0; k < Aligned.padded(count); k++) {
                int face = first + Math.min(k, count - 1);
                Aligned.set(tau, k, k < count ? transmissibility.applyAsDouble(face) : 0);
                pick(a, k, from.applyAsInt(face));
                pick(b, k, to.applyAsInt(face));
            }
            terms.flow(a, 0, b, 0, tau, 0, 1 / equations.dt, flow, 0, Aligned.padded(count));
            terms.addDissipation(tau, 0, 1, Aligned.padded(count));
            for (int i = 0; i < flow.length; i++) {
                for (int k = 0; k < count; k++) {
                    flows.accept(first + k, i, Aligned.get(flow[i], k));
                }
            }
        }
        return terms.takeDissipation();
    }

    private void pick(double[][] side, int lane, int position) {
        for (int i = 0; i < side.length; i++) {
            Aligned.set(side[i], lane, Aligned.get(equations.u[i], position));
        }
    }
}
