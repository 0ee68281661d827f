package org.crossdiff.internal.sparse;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FlowEliminationTest {
    private static final int SIDE = 30;
    private static final int CELLS = SIDE * SIDE;

    /** A square of cells whose rows wrap into each other. */
    private final int[] from =
            IntStream.range(0, 2 * (CELLS - SIDE)).map(face -> face / 2).toArray();

    private final int[] to = IntStream.range(0, from.length)
            .map(face -> from[face] + (face % 2 == 0 ? 1 : SIDE))
            .toArray();

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5})
    void findsAKnownSolution(int size) {
        SplittableRandom random = new SplittableRandom(size);
        double[] x = random.doubles((long) CELLS * size, -1, 1).toArray();
        FlowElimination elimination =
                FlowElimination.plan(CELLS, from, to, size, 1e10).orElseThrow();
        double[][] loss = new double[CELLS][size];
        for (int face = 0; face < from.length; face++) {
            double[] flow = random.doubles(size).toArray();
            double[] byFrom = block(size, random);
            double[] byTo = block(size, random);
            elimination.addFace(from[face], to[face], flow, byFrom, byTo);
            SmallMatrix.addProduct(size, byFrom, 0, x, from[face] * size, flow, 0);
            SmallMatrix.subtractProduct(size, byTo, 0, x, to[face] * size, flow, 0);
            for (int i = 0; i < size; i++) {
                loss[from[face]][i] -= flow[i];
                loss[to[face]][i] += flow[i];
            }
        }
        for (int cell = 0; cell < CELLS; cell++) {
            double[] slope = block(size, random);
            SmallMatrix.subtractProduct(size, slope, 0, x, cell * size, loss[cell], 0);
            elimination.addToCell(cell, loss[cell], slope);
        }
        assertArrayEquals(x, elimination.solve(), 1e-12);
    }

    @Test
    void hugeFlowsWithinAClusterDoNotRoundAwayWhatItGains() {
        SplittableRandom random = new SplittableRandom(1);
        FlowElimination elimination =
                FlowElimination.plan(CELLS, from, to, 1, 1e10).orElseThrow();
        double[] link = {1e40};
        for (int face = 0; face < from.length; face++) {
            elimination.addFace(from[face], to[face], new double[] {1e24 * random.nextDouble(-1, 1)}, link, link);
        }
        elimination.addToCell(17, new double[] {-2}, new double[] {1});
        elimination.addToCell(700, new double[] {1}, new double[] {2});
        for (double value : elimination.solve()) {
            assertEquals(1.0 / 3, value, 1e-13);
        }
    }

    @Test
    void dissectionBeatsABandAndTooMuchWorkIsDeclined() {
        assertTrue(
                Fill.of(new Pattern(CELLS, from, to), CELLS * SIDE * SIDE / 2.0).isPresent());
        assertTrue(FlowElimination.plan(CELLS, from, to, 2, 1e4).isEmpty());
    }

    private static double[] block(int size, SplittableRandom random) {
        double[] block = random.doubles((long) size * size, -0.1, 0.1).toArray();
        for (int i = 0; i < size; i++) {
            block[i * (size + 1)] += 1;
        }
        return block;
    }
}
