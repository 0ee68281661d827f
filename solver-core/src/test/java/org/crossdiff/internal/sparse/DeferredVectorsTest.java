package org.crossdiff.internal.sparse;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import no.uib.cipr.matrix.DenseVector;
import no.uib.cipr.matrix.Vector;
import org.crossdiff.internal.parallel.Workers;
import org.junit.jupiter.api.Test;

class DeferredVectorsTest {
    private static final int ROWS = 9;
    private static final int VECTORS = 4;

    @Test
    void anySequenceOfOperationsGivesWhatPlainVectorsDo() {
        double[] ones = new double[ROWS];
        Arrays.fill(ones, 1);
        for (int seed = 0; seed < 200; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            DeferredVectors<double[]> vectors =
                    new DeferredVectors<>(new WeightedSpace(ones, new Tiles(ROWS, new Workers(1)), 1));
            double[] given = random.doubles(ROWS).toArray();
            double[] before = given.clone();
            List<Vector> deferred = new ArrayList<>();
            List<Vector> plain = new ArrayList<>();
            for (int k = 0; k < VECTORS; k++) {
                deferred.add(vectors.create().hold(given));
                plain.add(new DenseVector(given));
            }
            for (int turn = 0; turn < 60; turn++) {
                int to = random.nextInt(VECTORS);
                int from = random.nextInt(VECTORS);
                int operation = random.nextInt(7);
                double factor = random.nextDouble(-1, 1);
                if (operation == 0) {
                    double[] fresh = random.doubles(ROWS).toArray();
                    System.arraycopy(fresh, 0, vectors.of(deferred.get(to)).renew(), 0, ROWS);
                    plain.set(to, new DenseVector(fresh));
                } else {
                    assertEquals(
                            apply(
                                    operation,
                                    plain.get(to),
                                    factor,
                                    plain.get(from).copy()),
                            apply(operation, deferred.get(to), factor, deferred.get(from)),
                            1e-11,
                            "seed " + seed);
                }
            }
            for (int k = 0; k < VECTORS; k++) {
                assertArrayEquals(
                        ((DenseVector) plain.get(k)).getData(),
                        vectors.of(deferred.get(k)).values(),
                        1e-11);
            }
            assertArrayEquals(before, given);
        }
    }

    private static double apply(int operation, Vector to, double factor, Vector from) {
        switch (operation) {
            case 1 -> to.set(factor, from);
            case 2 -> to.set(from);
            case 3 -> {
                return to.dot(from) + to.norm(Vector.Norm.Two);
            }
            default -> to.add(factor, from);
        }
        return 0;
    }
}
