package org.crossdiff.bench;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.FaceFlux;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.LogMean;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The face kernels on data in cache, in nanoseconds a face. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(FaceBenchmark.FACES)
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class FaceBenchmark {
    static final int FACES = 8 * BLOCK;

    @Param({"vector", "scalar"})
    public String kernel;

    private LogMean mean;
    private Faces three;
    private Faces five;
    private double[] distant;

    @Setup
    public void prepare() {
        Kernels kernels = kernel.equals("vector") ? Kernels.vector() : Kernels.scalar();
        mean = new LogMean(kernels);
        three = new Faces(kernels, 3);
        five = new Faces(kernels, 5);
        distant = Aligned.doubles(FACES);
        Arrays.fill(distant, 1e-9);
    }

    @Benchmark
    public void meanOfNeighbours() {
        for (int at = 0; at < FACES; at += BLOCK) {
            mean.compute(three.a[0], at, three.b[0], at, 0, BLOCK);
        }
    }

    @Benchmark
    public void meanOfDistantValues() {
        for (int at = 0; at < FACES; at += BLOCK) {
            mean.compute(three.a[0], at, distant, at, 0, BLOCK);
        }
    }

    @Benchmark
    public void fluxAndJacobian() {
        three.evaluate();
    }

    @Benchmark
    public void fluxAndJacobianOfFiveSpecies() {
        five.evaluate();
    }

    private static final class Faces {
        private final FaceFlux flux;
        private final double[][] a;
        private final double[][] b;
        private final double[][] flow;
        private final float[][] byFrom;
        private final float[][] byTo;
        private final double[] tau = Aligned.constant(1);

        Faces(Kernels kernels, int species) {
            double[][] excess = new double[species][species];
            double[] scales = new double[species];
            Arrays.fill(scales, 1);
            a = Aligned.doubles(species, FACES);
            b = Aligned.doubles(species, FACES);
            for (int i = 0; i < species; i++) {
                for (int j = 0; j < species; j++) {
                    excess[i][j] = i == j ? 0 : i + j;
                }
                for (int face = 0; face < FACES; face++) {
                    Aligned.set(a[i], face, (1 + 0.5 * Math.sin(0.01 * face + i)) / species);
                    Aligned.set(b[i], face, (1 + 0.5 * Math.sin(0.01 * (face + 1) + i)) / species);
                }
            }
            flux = new FaceFlux(kernels, excess, scales);
            flow = Aligned.doubles(species - 1, FACES);
            byFrom = Aligned.floats((species - 1) * (species - 1), FACES);
            byTo = Aligned.floats(byFrom.length, FACES);
        }

        void evaluate() {
            for (int at = 0; at < FACES; at += BLOCK) {
                flux.faceValues(a, at, b, at, 0, BLOCK);
                flux.flow(a, at, b, at, tau, 0, 1, flow, at, BLOCK);
                flux.derivatives(tau, 0, 1, byFrom, at, byTo, at, BLOCK);
            }
        }
    }
}
