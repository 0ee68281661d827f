package org.crossdiff.bench;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.crossdiff.internal.assembly.Domain;
import org.crossdiff.internal.assembly.FaceTerms;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.physics.Friction;
import org.crossdiff.internal.problem.Laws;
import org.crossdiff.mesh.Grid;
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

    private Faces three;
    private Faces distant;
    private Faces five;
    private Faces eight;

    @Setup
    public void prepare() {
        Kernels kernels = kernel.equals("vector") ? Kernels.vector() : Kernels.scalar();
        three = new Faces(kernels, 3, 1);
        distant = new Faces(kernels, 3, 100);
        five = new Faces(kernels, 5, 1);
        eight = new Faces(kernels, 8, 1);
    }

    @Benchmark
    public void flux() {
        three.evaluate(false);
    }

    @Benchmark
    public void fluxOfDistantValues() {
        distant.evaluate(false);
    }

    @Benchmark
    public void fluxAndJacobian() {
        three.evaluate(true);
    }

    @Benchmark
    public void fluxAndJacobianOfFiveSpecies() {
        five.evaluate(true);
    }

    @Benchmark
    public void fluxAndJacobianOfEightSpecies() {
        eight.evaluate(true);
    }

    private static final class Faces {
        private final FaceTerms terms;
        private final double[][] a;
        private final double[][] b;
        private final double[][] flow;
        private final float[][] byFrom;
        private final float[][] byTo;
        private final double[] tau = Aligned.constant(1);

        /** The two sides lie so many faces apart on a gentle wave. */
        Faces(Kernels kernels, int species, int apart) {
            double[][] excess = new double[species][species];
            a = Aligned.doubles(species, FACES);
            b = Aligned.doubles(species, FACES);
            for (int i = 0; i < species; i++) {
                for (int j = 0; j < species; j++) {
                    excess[i][j] = i == j ? 0 : i + j;
                }
                for (int face = 0; face < FACES; face++) {
                    Aligned.set(a[i], face, (1 + 0.5 * Math.sin(0.01 * face + i)) / species);
                    Aligned.set(b[i], face, (1 + 0.5 * Math.sin(0.01 * (face + apart) + i)) / species);
                }
            }
            Workers alone = new Workers(1);
            Domain domain = Domain.of(Grid.uniform(FACES), List.of(), kernels, alone);
            terms = new Laws(new Friction(1, excess, 1), Laws.Sources.NONE, domain, kernels, alone)
                    .step(a, 1)
                    .faces(0);
            flow = Aligned.doubles(species - 1, FACES);
            byFrom = Aligned.floats((species - 1) * (species - 1), FACES);
            byTo = Aligned.floats(byFrom.length, FACES);
        }

        void evaluate(boolean jacobian) {
            for (int at = 0; at < FACES; at += BLOCK) {
                terms.from(a, at).to(b, at).across(tau, 0, 1).flow(flow, at, BLOCK);
                if (jacobian) {
                    terms.derivatives(byFrom, at, byTo, at);
                }
            }
        }
    }
}
