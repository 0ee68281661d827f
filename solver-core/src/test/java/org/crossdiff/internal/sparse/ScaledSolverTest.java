package org.crossdiff.internal.sparse;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.crossdiff.internal.parallel.Workers;
import org.junit.jupiter.api.Test;

class ScaledSolverTest {
    /** Diffusion and a central-difference drift of coupled unknowns on a grid, with a random exact solution. */
    private static final class Problem {
        final ScaledSystem system;
        final double[] exact;
        final double[] found;
        final ScaledSolver solver;

        Problem(int width, int height, int block, double drift) {
            int cells = width * height;
            int[] sides = IntStream.range(0, 2 * cells)
                    .filter(side -> side % 2 == 0 ? side / 2 % width < width - 1 : side / 2 < cells - width)
                    .toArray();
            int[] from = Arrays.stream(sides).map(side -> side / 2).toArray();
            int[] to = Arrays.stream(sides)
                    .map(side -> side / 2 + (side % 2 == 0 ? 1 : width))
                    .toArray();
            BlockMatrix matrix = new BlockMatrix(cells, from, to, block);
            for (int i = 0; i < block; i++) {
                for (int face = 0; face < from.length; face++) {
                    matrix.add(from[face], from[face], i, i, 1.001);
                    matrix.add(to[face], to[face], i, i, 1.001);
                    matrix.add(to[face], to[face], i, 0, 0.001);
                    matrix.add(from[face], to[face], i, i, drift - 1);
                    matrix.add(to[face], from[face], i, i, -drift - 1);
                }
            }
            system = ScaledSystem.of(matrix);
            exact = new SplittableRandom(1).doubles((long) cells * block).toArray();
            found = new double[exact.length];
            System.arraycopy(BandSolverTest.product(matrix, exact), 0, system.rightSide(), 0, exact.length);
            Arrays.fill(system.weight(), 1);
            double[] ones = Arrays.stream(from).mapToDouble(cell -> 1).toArray();
            solver = new ScaledSolver(
                    system, new Closure(cells, block), found, matrix.sumByBlock(from, to, ones), new Workers(1));
        }

        int iterations() {
            assertTrue(solver.solve(1e-10, 3));
            assertArrayEquals(exact, found, 1e-5);
            return solver.iterations();
        }
    }

    @Test
    void aLineIsSolvedByElimination() {
        for (int block = 1; block < 9; block++) {
            assertEquals(1, new Problem(500, 1, block, 30).iterations());
        }
    }

    @Test
    void iterationsHardlyGrowWithTheGrid() {
        assertTrue(new Problem(131, 127, 2, 0).iterations() <= new Problem(31, 29, 2, 0).iterations() + 4);
    }

    @Test
    void theProductThatTheSmootherMakesInPassingIsExact() {
        Problem problem = new Problem(251, 249, 2, 0.3);
        BlockMatrix matrix = problem.system.matrix();
        double[] strength = new double[matrix.pattern.column.length];
        Arrays.fill(strength, 1);
        ScaledLevel level = new ScaledLevel(
                matrix, problem.system.exponent(), new Closure(matrix.cells(), 2), strength, new Workers(1));
        level.prepare(2, Smoothing.FILLED, Cycle.V);
        double[] product = new double[problem.found.length];
        level.preconditionAndMultiply(problem.system.rightSide(), problem.found, product);
        assertArrayEquals(BandSolverTest.product(matrix, problem.found), product, 1e-12);
    }

    @Test
    void strongDriftIsSolved() {
        // Each smoother may be tried with and without the coarse levels.
        assertTrue(new Problem(40, 40, 3, 50).iterations() < 2 * 200);
    }

    @Test
    void aSingularSystemIsNotAccepted() {
        Problem problem = new Problem(9, 9, 2, 0);
        problem.system.matrix().clear();
        assertFalse(problem.solver.solve(1e-3, 1));
    }
}
