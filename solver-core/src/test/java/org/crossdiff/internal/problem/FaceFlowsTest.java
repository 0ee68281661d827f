package org.crossdiff.internal.problem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import no.uib.cipr.matrix.DenseMatrix;
import no.uib.cipr.matrix.DenseVector;
import org.crossdiff.internal.assembly.Domain;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.physics.ActivityLaw;
import org.crossdiff.internal.physics.Friction;
import org.crossdiff.internal.physics.MixtureLaws;
import org.crossdiff.internal.sparse.Netlib;
import org.crossdiff.mesh.Grid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The face law with an activity model of one short file, against a dense solve with log γ written out by hand. */
class FaceFlowsTest {
    private static final int COUNT = Aligned.STEP;
    private static final double STEP = 1e-6;

    private final SplittableRandom random = new SplittableRandom(3);

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 5, 24})
    void fluxesAndTheirDerivativesFollowFromTheExcessFreeEnergy(int species) {
        Netlib.preferJava();
        Margules model = new Margules(1.3);
        double[][] excess = new double[species][species];
        for (int i = 0; i < species; i++) {
            for (int k = 0; k < i; k++) {
                excess[i][k] = i == 1 ? 0 : random.nextDouble(10);
                excess[k][i] = excess[i][k];
            }
        }
        double[][] a = states(species);
        double[][] b = states(species);
        int size = species - 1;
        double[][] flow = Aligned.doubles(size, COUNT);
        float[][] byFrom = Aligned.floats(size * size, COUNT);
        float[][] byTo = Aligned.floats(size * size, COUNT);
        MixtureLaws laws = new MixtureLaws(
                List.of(),
                new ActivityLaw(model, null, IntStream.range(0, species).boxed().toList()),
                1,
                false);
        FaceFlows faces = new FaceFlows(new Unknowns(species), laws, Kernels.scalar()).of(unitStep(excess, laws));
        faces.from(a, 0).to(b, 0).across(Aligned.constant(1), 0, 1).flow(flow, 0, COUNT);
        faces.derivatives(byFrom, 0, byTo, 0);

        for (int lane = 0; lane < COUNT; lane++) {
            double[] exact = flux(excess, model, moved(a, lane, 0, 0), moved(b, lane, 0, 0));
            for (int k = 0; k < size; k++) {
                assertEquals(exact[k], Aligned.get(flow[k], lane), 1e-13);
                double[] aUp = flux(excess, model, moved(a, lane, k, STEP), moved(b, lane, k, 0));
                double[] aDown = flux(excess, model, moved(a, lane, k, -STEP), moved(b, lane, k, 0));
                double[] bUp = flux(excess, model, moved(a, lane, k, 0), moved(b, lane, k, STEP));
                double[] bDown = flux(excess, model, moved(a, lane, k, 0), moved(b, lane, k, -STEP));
                for (int i = 0; i < size; i++) {
                    assertEquals((aUp[i] - aDown[i]) / (2 * STEP), Aligned.get(byFrom[i * size + k], lane), 3e-7);
                    assertEquals((bDown[i] - bUp[i]) / (2 * STEP), Aligned.get(byTo[i * size + k], lane), 3e-7);
                }
            }
        }
    }

    @Test
    void theManualShowsThisModel() throws IOException {
        String source = Files.readString(Path.of("src/test/java/org/crossdiff/internal/problem/Margules.java"));
        String page = Files.readString(Path.of("..", "docs", "adding-a-law.md"));
        assertTrue(page.contains(source.substring(source.indexOf("/**"))));
    }

    /** Returns equations in which every factor is 1. */
    private static Equations unitStep(double[][] excess, MixtureLaws laws) {
        Workers alone = new Workers(1);
        Domain domain = Domain.of(Grid.uniform(2), List.of(), Kernels.scalar(), alone);
        Friction friction = new Friction(1, excess, 1, laws);
        Equations step =
                new Laws(friction, Laws.Sources.NONE, domain, Kernels.scalar(), alone).step(new double[0][], 1);
        return new Equations(step.laws(), friction, 0, 1, step.previous(), step.units(), 0);
    }

    private double[][] states(int species) {
        double[][] u = Aligned.doubles(species, COUNT);
        for (int lane = 0; lane < COUNT; lane++) {
            double[] weights = random.doubles(species, 1, 5).toArray();
            for (int i = 0; i < species; i++) {
                Aligned.set(u[i], lane, weights[i] / Arrays.stream(weights).sum());
            }
        }
        return u;
    }

    private static double[] moved(double[][] u, int lane, int species, double step) {
        double[] state =
                Arrays.stream(u).mapToDouble(row -> Aligned.get(row, lane)).toArray();
        state[species] += step;
        state[state.length - 1] -= step;
        return state;
    }

    private static double[] flux(double[][] excess, Margules model, double[] a, double[] b) {
        int n = a.length;
        double[] w = new double[n];
        double[] fall = new double[n];
        double mean = 0;
        for (int i = 0; i < n; i++) {
            w[i] = (a[i] - b[i]) / Math.log1p((a[i] - b[i]) / b[i]);
            fall[i] = logCoefficient(model, a, i) - logCoefficient(model, b, i);
            mean += w[i] * fall[i];
        }
        mean /= Arrays.stream(w).sum();
        DenseMatrix matrix = new DenseMatrix(n, n);
        DenseVector force = new DenseVector(n);
        for (int i = 0; i < n; i++) {
            force.set(i, a[i] - b[i] + w[i] * (fall[i] - mean));
            matrix.add(i, i, 1);
            for (int k = 0; k < n; k++) {
                matrix.add(i, i, excess[i][k] * w[k]);
                matrix.add(i, k, -excess[i][k] * w[i]);
            }
        }
        DenseVector flux = new DenseVector(n);
        matrix.solve(force, flux);
        return flux.getData();
    }

    private static double logCoefficient(Margules model, double[] u, int i) {
        return model.a() * ((i < 2 ? u[1 - i] : 0) - u[0] * u[1]);
    }
}
