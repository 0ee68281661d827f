package org.crossdiff.internal.assembly;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.ObjIntConsumer;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.layout.Network;
import org.crossdiff.internal.layout.PlacedNetwork;

/** Evaluates arbitrary faces, given by the positions on their two sides, on one thread. */
public final class FaceList {
    private static final double[] ONE = Aligned.constant(1);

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

    /** Returns all faces of a graph. */
    public static FaceList of(PlacedNetwork graph, Layout layout, Equations equations, Kernels kernels) {
        Network network = graph.network();
        IntUnaryOperator position = node -> node < network.cells()
                ? graph.positions()[node]
                : layout.fixedNodes.get(node - network.cells()).position();
        return new FaceList(
                network.faces(),
                face -> position.applyAsInt(network.from()[face]),
                face -> position.applyAsInt(network.to()[face]),
                face -> network.transmissibility()[face],
                equations,
                kernels);
    }

    public static FaceList toFixedNodes(Layout layout, Equations equations, Kernels kernels) {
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
            int padded = pickBlock(first, count);
            terms.flow(a, 0, b, 0, tau, 0, 1 / equations.dt, flow, 0, padded);
            terms.addDissipation(tau, 0, 1, padded);
            for (int i = 0; i < flow.length; i++) {
                for (int k = 0; k < count; k++) {
                    flows.accept(first + k, i, Aligned.get(flow[i], k));
                }
            }
        }
        return terms.takeDissipation();
    }

    /** Hands over each face's flow with its derivatives, in an object that is used again. */
    public void linearise(ObjIntConsumer<Linearised> visitor) {
        int unknowns = equations.unknowns;
        Linearised face = Linearised.of(unknowns);
        float[][] byFrom = Aligned.floats(unknowns * unknowns, BLOCK);
        float[][] byTo = Aligned.floats(unknowns * unknowns, BLOCK);
        for (int first = 0; first < faces; first += BLOCK) {
            int count = Math.min(BLOCK, faces - first);
            int padded = pickBlock(first, count);
            // Transmissibilities are applied afterwards, as their range may exceed that of a float.
            terms.flow(a, 0, b, 0, ONE, 0, 1 / equations.spread(), flow, 0, padded);
            terms.derivatives(ONE, 0, 1 / (equations.spread() * equations.rowFactor()), byFrom, 0, byTo, 0, padded);
            for (int k = 0; k < count; k++) {
                double weight = Aligned.get(tau, k) * equations.spread();
                for (int i = 0; i < unknowns; i++) {
                    face.amount()[i] = weight * (Aligned.get(flow[i], k) / equations.scales[i]);
                }
                for (int entry = 0; entry < byFrom.length; entry++) {
                    face.byFrom()[entry] = weight * Aligned.get(byFrom[entry], k);
                    face.byTo()[entry] = weight * Aligned.get(byTo[entry], k);
                }
                visitor.accept(face, first + k);
            }
        }
    }

    /** Gathers both sides and the transmissibilities, and returns the padded count. */
    private int pickBlock(int first, int count) {
        for (int k = 0; k < Aligned.padded(count); k++) {
            int face = first + Math.min(k, count - 1);
            Aligned.set(tau, k, k < count ? transmissibility.applyAsDouble(face) : 0);
            pick(a, k, from.applyAsInt(face));
            pick(b, k, to.applyAsInt(face));
        }
        return Aligned.padded(count);
    }

    private void pick(double[][] side, int lane, int position) {
        for (int i = 0; i < side.length; i++) {
            Aligned.set(side[i], lane, Aligned.get(equations.u[i], position));
        }
    }
}
