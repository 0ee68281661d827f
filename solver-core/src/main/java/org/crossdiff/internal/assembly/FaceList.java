package org.crossdiff.internal.assembly;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.ObjIntConsumer;
import org.crossdiff.internal.lanes.Aligned;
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

    private final Layout layout;
    private final IntUnaryOperator names;
    private final int size;
    private final double[][] traits;
    private final double[] traitsOfOne;
    private final double[][] a;
    private final double[][] b;
    private final double[][] flow;
    private final double[] tau = Aligned.doubles(BLOCK);

    /** Takes the amount of one row through one face. */
    @FunctionalInterface
    public interface Flows {
        void accept(int face, int row, double flow);
    }

    /** By index: the positions on both sides, the transmissibility, and the name for the layout's {@link FaceTraits}. */
    public record Listed(
            int count,
            IntUnaryOperator from,
            IntUnaryOperator to,
            IntToDoubleFunction transmissibility,
            IntUnaryOperator names) {}

    public FaceList(Listed listed, Layout layout, TermSizes sizes) {
        faces = listed.count;
        from = listed.from;
        to = listed.to;
        transmissibility = listed.transmissibility;
        names = listed.names;
        this.layout = layout;
        size = sizes.blockSize();
        traits = Aligned.doubles(layout.traits.count(), BLOCK);
        traitsOfOne = new double[traits.length];
        a = Aligned.doubles(sizes.stateRows(), BLOCK);
        b = Aligned.doubles(sizes.stateRows(), BLOCK);
        flow = Aligned.doubles(sizes.flowRows(), BLOCK);
    }

    /** Returns all faces of a graph. */
    public static FaceList of(PlacedNetwork graph, Layout layout, TermSizes sizes) {
        Network network = graph.network();
        IntUnaryOperator position = node -> node < network.cells()
                ? graph.positions()[node]
                : layout.fixedNodes.get(node - network.cells()).position();
        return new FaceList(
                new Listed(
                        network.faces(),
                        face -> position.applyAsInt(network.from()[face]),
                        face -> position.applyAsInt(network.to()[face]),
                        face -> network.transmissibility()[face],
                        face -> graph.faces()[face]),
                layout,
                sizes);
    }

    /** Returns {@link Layout#fixedFaces}. */
    public static FaceList toFixedNodes(Layout layout, TermSizes sizes) {
        List<Layout.FixedFace> own = layout.fixedFaces;
        return new FaceList(
                new Listed(
                        own.size(),
                        face -> own.get(face).position(),
                        face -> layout.fixedNodes.get(own.get(face).node()).position(),
                        face -> own.get(face).transmissibility(),
                        face -> own.get(face).face()),
                layout,
                sizes);
    }

    public double transmissibility(int face) {
        return transmissibility.applyAsDouble(face);
    }

    /** Returns the faces' dissipation. */
    public double evaluate(Terms terms, double[][] u, Flows flows) {
        return evaluate(terms.faces(0), u, flows);
    }

    /** Hands over each face's dissipation instead. */
    public void evaluate(Terms terms, double[][] u, Flows flows, DoubleConsumer dissipation) {
        FaceTerms block = terms.faces(0);
        evaluate(block, u, flows, () -> block.takeDissipation(dissipation));
    }

    double evaluate(FaceTerms block, double[][] u, Flows flows) {
        evaluate(block, u, flows, () -> {});
        return block.takeDissipation();
    }

    private void evaluate(FaceTerms block, double[][] u, Flows flows, Runnable afterBlock) {
        for (int first = 0; first < faces; first += BLOCK) {
            int count = Math.min(BLOCK, faces - first);
            pickBlock(u, first, count);
            block.from(a, 0).to(b, 0).across(tau, 0, 1).traits(traits, 0).flow(flow, 0, Aligned.padded(count));
            block.addDissipation(tau, 0);
            afterBlock.run();
            for (int i = 0; i < flow.length; i++) {
                for (int k = 0; k < count; k++) {
                    flows.accept(first + k, i, Aligned.get(flow[i], k));
                }
            }
        }
    }

    /** Hands over each face's flow and derivatives for a transmissibility of 1, in an object that is used again. */
    public void linearise(Terms terms, double[][] u, ObjIntConsumer<Linearised> visitor) {
        FaceTerms block = terms.faces(0);

        Linearised face = Linearised.of(size);
        float[][] byFrom = Aligned.floats(size * size, BLOCK);
        float[][] byTo = Aligned.floats(size * size, BLOCK);
        for (int first = 0; first < faces; first += BLOCK) {
            int count = Math.min(BLOCK, faces - first);
            pickBlock(u, first, count);
            block.from(a, 0).to(b, 0).across(ONE, 0, 1).traits(traits, 0).flow(flow, 0, Aligned.padded(count));
            block.derivatives(byFrom, 0, byTo, 0);
            for (int k = 0; k < count; k++) {
                for (int i = 0; i < size; i++) {
                    face.amount()[i] = Aligned.get(flow[i], k);
                }
                for (int entry = 0; entry < byFrom.length; entry++) {
                    face.byFrom()[entry] = Aligned.get(byFrom[entry], k);
                    face.byTo()[entry] = Aligned.get(byTo[entry], k);
                }
                visitor.accept(face, first + k);
            }
        }
    }

    /** Gathers both sides and the transmissibilities. Padding repeats the last face, with none. */
    private void pickBlock(double[][] u, int first, int count) {
        for (int k = 0; k < Aligned.padded(count); k++) {
            int face = first + Math.min(k, count - 1);
            Aligned.set(tau, k, k < count ? transmissibility.applyAsDouble(face) : 0);
            pick(u, a, k, from.applyAsInt(face));
            pick(u, b, k, to.applyAsInt(face));
            if (traits.length > 0) {
                layout.traits.read(
                        names.applyAsInt(face), transmissibility.applyAsDouble(face) * layout.unitVolume, traitsOfOne);
                for (int trait = 0; trait < traits.length; trait++) {
                    Aligned.set(traits[trait], k, traitsOfOne[trait]);
                }
            }
        }
    }

    private static void pick(double[][] u, double[][] side, int lane, int position) {
        for (int i = 0; i < side.length; i++) {
            Aligned.set(side[i], lane, Aligned.get(u[i], position));
        }
    }
}
