package org.crossdiff.internal.linear;

import static org.crossdiff.internal.linear.RandomGrid.Side.even;
import static org.crossdiff.internal.linear.RandomSystem.KERNELS;
import static org.crossdiff.internal.linear.RandomSystem.WORKERS;
import static org.crossdiff.internal.linear.grid.Axis.End.FIXED;
import static org.crossdiff.internal.linear.grid.Axis.End.PERIODIC;
import static org.crossdiff.internal.linear.grid.Axis.End.WALL;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.linear.RandomGraph.Rim;
import org.crossdiff.internal.linear.RandomGrid.Side;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The products, cycles and solvers of grids and graphs, against MTJ's dense LU. */
class BlockSystemTest {
    private static final double REACH = 2;

    static Stream<Arguments> small() {
        return IntStream.of(1, 2, 3, 7)
                .boxed()
                .flatMap(size -> Stream.of(
                                named("one cell", n -> new RandomGrid(n, true, even(1, FIXED))),
                                named("graded line", n -> new RandomGrid(n, false, new Side(37, 20, WALL, FIXED))),
                                named("ring", n -> new RandomGrid(n, true, even(34, PERIODIC))),
                                named("closed square", n -> new RandomGrid(n, false, even(9, WALL), even(7, WALL))),
                                named("odd torus", n -> new RandomGrid(n, false, even(7, PERIODIC), even(9, PERIODIC))),
                                named("long strip", n -> new RandomGrid(n, true, even(3, FIXED), even(22, PERIODIC))),
                                named(
                                        "graded square",
                                        n -> new RandomGrid(n, true, new Side(9, 8, FIXED, WALL), even(8, FIXED))),
                                named(
                                        "box",
                                        n -> new RandomGrid(n, true, even(4, PERIODIC), even(3, WALL), even(5, FIXED))),
                                named("closed graph", n -> new RandomGraph(n, true, 8, Rim.CLOSED)),
                                named("open graph", n -> new RandomGraph(n, false, 8, Rim.FIXED_ON_THE_LEFT)),
                                named("severed graph", n -> new RandomGraph(n, false, 8, Rim.SEVERED)))
                        .map(maker -> Arguments.of(maker, size)));
    }

    /** Each with two numbers of cells across. Graphs level off only from about a hundred. */
    static Stream<Arguments> families() {
        return Stream.of(
                Arguments.of(named("closed", n -> new RandomGrid(2, false, even(n, WALL), even(n, WALL))), 24, 190),
                Arguments.of(named("mixed", n -> new RandomGrid(3, true, even(n, PERIODIC), even(n, FIXED))), 24, 131),
                Arguments.of(
                        named("graded", n -> new RandomGrid(1, false, new Side(n, 10, FIXED, WALL), even(n, WALL))),
                        24,
                        190),
                Arguments.of(
                        named("cube", n -> new RandomGrid(2, false, even(n, FIXED), even(n, WALL), even(n, PERIODIC))),
                        12,
                        36),
                Arguments.of(named("graph", n -> new RandomGraph(2, true, n, Rim.FIXED_ON_THE_LEFT)), 100, 200));
    }

    @ParameterizedTest
    @MethodSource("small")
    void theProductIsTheMatrixTimesTheVector(IntFunction<RandomSystem> maker, int size) {
        RandomSystem made = prepared(maker.apply(size));
        float[][] x = made.zeros();
        // A cycle also fills a periodic row's ghost cells, which the product reads.
        made.system().precondition(made.laidOut(made.trueProduct(made.randomVector())), x);
        float[][] product = made.zeros();
        made.system().multiply(x, product);
        double[] expected = made.trueProduct(made.plain(x));
        assertClose(expected, made.plain(product), 1e-5);
        float[][] cellsOnly = made.laidOut(made.plain(product));
        for (int i = 0; i < size; i++) {
            for (int at = 0; at < made.system().length(); at++) {
                assertEquals(Aligned.get(cellsOnly[i], at), Aligned.get(product[i], at), 0, "padding");
            }
        }
    }

    @ParameterizedTest
    @MethodSource("small")
    void aCycleThatAlsoMultipliesGivesWhatTheTwoDoApart(IntFunction<RandomSystem> maker, int size) {
        RandomSystem made = prepared(maker.apply(size));
        float[][] rhs = made.laidOut(made.randomVector());
        float[][][] apart = {made.zeros(), made.zeros()};
        made.system().precondition(rhs, apart[0]);
        made.system().multiply(apart[0], apart[1]);
        float[][][] together = {made.zeros(), made.zeros()};
        made.system().preconditionAndMultiply(rhs, together[0], together[1]);
        assertArrayEquals(made.plain(apart[0]), made.plain(together[0]));
        assertArrayEquals(made.plain(apart[1]), made.plain(together[1]));
    }

    @ParameterizedTest
    @MethodSource("small")
    void everySolverFindsTheDenseSolution(IntFunction<RandomSystem> maker, int size) {
        RandomSystem made = maker.apply(size);
        double[] rhs = made.randomVector();
        double[] exact = made.denseSolution(rhs);
        DirectSolver direct = made.directSolver();
        direct.prepare(REACH);
        assertClose(exact, solve(made, direct, rhs, 0), 1e-5);
        BlockSystem system = prepared(made).system();
        double target = 1e-5 * largest(exact);
        assertClose(exact, cycled(made, rhs, 20), 1e-4);
        assertClose(
                exact,
                solve(made, CycleSolver.of(system, RandomSystem.KERNELS, RandomSystem.WORKERS), rhs, target),
                1e-4);
        assertClose(exact, solve(made, krylov(made, false), rhs, target), 5e-4);
        assertClose(exact, solve(made, krylov(made, true), rhs, target), 5e-4);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 7})
    void eliminationAlongALineFindsTheDenseSolution(int size) {
        for (Side side : new Side[] {even(2, FIXED), even(33, WALL), new Side(40, 30, FIXED, WALL)}) {
            for (boolean reacts : new boolean[] {false, true}) {
                RandomGrid made = new RandomGrid(size, reacts, side);
                double[] rhs = made.randomVector();
                CorrectionSolver line = made.lineSolver();
                line.prepare(REACH);
                // A closed line is anchored, which shifts its solution by the anchor over the mass.
                double tolerance = side.low() == WALL ? 200 * BlockSystem.ANCHOR : 1e-5;
                assertClose(made.denseSolution(rhs), solve(made, line, rhs, 0), tolerance);
            }
        }
    }

    /** The lengths put the last cell at either parity, and at the edges of vectors and tiles, on several levels. */
    @ParameterizedTest
    @ValueSource(ints = {1024, 1025, 1054, 1055, 1533, 1536, 2047, 4099})
    void halvingALongLineFindsTheSolution(int cells) {
        for (Side side :
                new Side[] {even(cells, FIXED), new Side(cells, 30, WALL, FIXED), new Side(cells, 1, FIXED, WALL)}) {
            RandomGrid made = new RandomGrid(1 + cells % 4, false, side);
            double[] exact = made.randomVector();
            // A rough solution would have a right side whose rounding alone moves it by more.
            Arrays.setAll(exact, k -> Math.sin(9.0 * k / exact.length + k % (1 + cells % 4)));
            CorrectionSolver line = made.lineSolver();
            line.prepare(REACH);
            assertClose(exact, solve(made, line, made.trueProduct(exact), 0), 2e-5);
        }
    }

    @ParameterizedTest
    @MethodSource("small")
    void theEstimateErrsOnTheHighSide(IntFunction<RandomSystem> maker, int size) {
        RandomSystem made = prepared(maker.apply(size));
        double[] exact = made.randomVector();
        double ratio = made.system().begin(made.laidOut(made.trueProduct(exact))) / largest(exact);
        assertTrue(ratio > 0.9 && ratio < 20, "estimate over truth: " + ratio);
    }

    @ParameterizedTest
    @MethodSource("families")
    void contractionDoesNotGrowWithTheSize(IntFunction<RandomSystem> maker, int few, int many) {
        double coarse = contraction(maker.apply(few));
        double fine = contraction(maker.apply(many));
        assertTrue(fine < 0.35 && fine < coarse + 0.05, coarse + " becomes " + fine);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aKrylovSolverRefusesNaNAndThenWorksAgain(boolean gmres) {
        RandomSystem made = prepared(new RandomGrid(2, false, even(9, FIXED), even(7, WALL)));
        CorrectionSolver solver = krylov(made, gmres);
        double[] rhs = made.randomVector();
        double[] spoiled = rhs.clone();
        spoiled[5] = Double.NaN;
        assertFalse(Double.isFinite(solver.estimate(made.laidOut(spoiled), 0)));
        assertFalse(solver.solve(made.laidOut(spoiled), made.zeros(), new CorrectionSolver.Target(1e-6, false))
                .converged());
        assertClose(made.denseSolution(rhs), solve(made, solver, rhs, 0), 5e-4);
    }

    /** Returns the mean factor by which cycles shrink the error, after the first, which starts from unsmoothed noise. */
    private static double contraction(RandomSystem made) {
        double[] exact = prepared(made).randomVector();
        return Math.pow(errorAfter(5, made, exact) / errorAfter(1, made, exact), 0.25);
    }

    private static double errorAfter(int cycles, RandomSystem made, double[] exact) {
        double[] error = cycled(made, made.trueProduct(exact), cycles);
        Arrays.setAll(error, k -> error[k] - exact[k]);
        return largest(error);
    }

    private static double[] cycled(RandomSystem made, double[] rhs, int cycles) {
        float[][] right = made.laidOut(rhs);
        float[][] x = made.zeros();
        made.system().begin(right);
        for (int cycle = 1; cycle <= cycles; cycle++) {
            made.system().cycle(right, x, cycle == 1, cycle < cycles ? BlockSystem.Then.GO_ON : BlockSystem.Then.STOP);
        }
        return made.plain(x);
    }

    private static double[] solve(RandomSystem made, CorrectionSolver solver, double[] rhs, double target) {
        float[][] right = made.laidOut(rhs);
        float[][] x = made.laidOut(made.randomVector());
        solver.estimate(right, 0);
        assertTrue(solver.solve(right, x, new CorrectionSolver.Target(target, true))
                .converged());
        return made.plain(x);
    }

    private static KrylovSolver krylov(RandomSystem made, boolean gmres) {
        return new KrylovSolver(made.system(), gmres, KERNELS, WORKERS);
    }

    private static RandomSystem prepared(RandomSystem made) {
        made.system().prepare(REACH);
        return made;
    }

    private static void assertClose(double[] expected, double[] found, double tolerance) {
        assertArrayEquals(expected, found, tolerance * largest(expected));
    }

    private static double largest(double[] values) {
        return Arrays.stream(values).map(Math::abs).max().orElseThrow();
    }

    private static Named<IntFunction<RandomSystem>> named(String name, IntFunction<RandomSystem> maker) {
        return Named.of(name, maker);
    }
}
