package org.crossdiff.internal.sparse;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BandSolverTest {
    @Test
    void solvesRandomGraphsWithRepeatedFacesAndSeparateParts() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 40; trial++) {
            int cells = random.nextInt(1, 40);
            int[] from = random.ints(cells, 0, cells).toArray();
            int[] to = random.ints(cells, 0, cells + 3).toArray();
            BlockMatrix matrix = new BlockMatrix(cells, from, to, random.nextInt(1, 5));
            BandSolver solver = new BandSolver(matrix);
            for (int reuse = 0; reuse < 2; reuse++) {
                for (int at = 0; at < matrix.values.length; at++) {
                    matrix.values[at] = random.nextDouble(-1, 1);
                }
                double[] exact = random.doubles((long) cells * matrix.blockSize).toArray();
                double[] found = product(matrix, exact);
                assertTrue(solver.factor());
                solver.solve(found, found);
                assertArrayEquals(exact, found, 1e-8);
            }
        }
    }

    @Test
    void reportsASingularMatrix() {
        assertFalse(new BandSolver(new BlockMatrix(2, new int[] {0}, new int[] {1}, 2)).factor());
    }

    @Test
    void aRingGetsANarrowBand() {
        int cells = 1000;
        int[] from = IntStream.range(0, cells).toArray();
        int[] to = IntStream.range(0, cells).map(cell -> (cell + 1) % cells).toArray();
        assertTrue(new BandSolver(new BlockMatrix(cells, from, to, 1)).bytes() < 100L * cells);
    }

    static double[] product(BlockMatrix matrix, double[] x) {
        int block = matrix.blockSize;
        double[] y = new double[x.length];
        for (int row = 0; row < y.length; row++) {
            for (int slot = matrix.pattern.rowStart[row / block];
                    slot < matrix.pattern.rowStart[row / block + 1];
                    slot++) {
                for (int j = 0; j < block; j++) {
                    y[row] += matrix.values[(slot * block + row % block) * block + j]
                            * x[matrix.pattern.column[slot] * block + j];
                }
            }
        }
        return y;
    }
}
