package org.crossdiff.simulation;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Mixture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Closed boxes against the scheme's definition and its theorems. */
class SchemeTest {
    static Stream<Arguments> grids() {
        return Stream.of(
                Arguments.of(Grid.uniform(1), 3),
                Arguments.of(Grid.uniform(2), 3),
                Arguments.of(Grid.uniform(61), 2),
                Arguments.of(Grid.uniform(2561), 3),
                Arguments.of(Grid.uniform(33).periodic(0), 3),
                Arguments.of(Grid.uniform(17), 12),
                Arguments.of(Grid.uniform(31, 29), 3),
                Arguments.of(Grid.uniform(1, 40), 3),
                Arguments.of(Grid.uniform(2, 2).periodic(0).periodic(1), 4),
                Arguments.of(Grid.uniform(19, 23).periodic(0).periodic(1), 5),
                Arguments.of(Grid.graded(Cases.graded(7, 9), Cases.graded(30, 0.1)), 8),
                Arguments.of(Grid.uniform(5, 15, 27).periodic(0).periodic(1), 3),
                Arguments.of(
                        Grid.graded(Cases.graded(16, 3), Cases.graded(14, 2), Cases.graded(15, 0.5))
                                .periodic(2),
                        4));
    }

    @ParameterizedTest
    @MethodSource("grids")
    void solvesTheSchemeAsDefined(Grid grid, int species) {
        Mixture mixture = Cases.random(species, 20, new SplittableRandom(species));
        try (Simulation simulation = Cases.hills(mixture, grid, true)
                .step(1e-3)
                .end(1)
                .tolerance(1e-13)
                .build()) {
            State state = simulation.state();
            for (int step = 0; step < 3; step++) {
                double[][] old = Cases.fractions(state, species, grid);
                simulation.advance();
                PlainScheme plain = new PlainScheme(mixture, grid, old, Cases.fractions(state, species, grid), 1e-3);
                assertEquals(0, Cases.distance(plain.residual, new double[species][grid.cellCount()]), 1e-10);
                assertEquals(plain.entropy, state.entropy(), 1e-13);
                assertEquals(plain.dissipation, state.dissipation(), 1e-11 * plain.dissipation);
                double[][][] flux = new double[species][grid.dimension()][grid.cellCount()];
                state.copyFluxes(flux);
                for (int i = 0; i < species; i++) {
                    assertEquals(0, Cases.distance(plain.flux[i], flux[i]), 1e-10);
                }
            }
            assertEquals(0, state.rescuedSteps());
        }
    }

    static IntStream seeds() {
        return IntStream.range(0, 60);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void keepsItsStructureAtAnyToleranceAndStep(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int species = random.nextInt(2, 7);
        int dimension = random.nextInt(1, 4);
        Mesh mesh = seed % 4 == 0
                ? Cases.honeycomb(random.nextInt(2, 20), seed)
                : Grid.uniform(random.ints(dimension, 1, new int[] {300, 24, 9}[dimension - 1])
                        .toArray());
        double dt = Math.pow(10, random.nextDouble(-7, 6));
        Simulation.Builder builder = Cases.hills(Cases.random(species, 50, random), mesh, random.nextBoolean())
                .step(dt)
                .end(6 * dt)
                .tolerance(Math.pow(10, random.nextDouble(-12, 0)));
        try (Simulation simulation = builder.build()) {
            State state = simulation.state();
            double volume = Cases.volume(mesh);
            double[] masses =
                    IntStream.range(0, species).mapToDouble(state::mass).toArray();
            for (double entropy = state.entropy(); simulation.advance(); entropy = state.entropy()) {
                assertTrue(state.minFraction() >= 0 && state.maxSumError() <= 1e-13);
                assertArrayEquals(
                        masses,
                        IntStream.range(0, species).mapToDouble(state::mass).toArray(),
                        1e-13 * volume);
                assertTrue(state.entropy() + dt * state.dissipation() <= entropy + 1e-13 * volume);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(LinearSolver.class)
    void everyLinearSolverFindsTheSameStep(LinearSolver solver) {
        for (Mesh mesh : new Mesh[] {
            Grid.uniform(90), Grid.uniform(21, 17).periodic(0), Cases.honeycomb(15, 1), Grid.uniform(1, 1)
        }) {
            Simulation.Builder builder =
                    Cases.hills(Cases.published(), mesh, true).step(1e-3).end(3e-3);
            double[][] reference = Cases.solve(builder.tolerance(1e-13), 3, mesh);
            double[][] found = Cases.solve(
                    builder.tolerance(1e-10).linearSolver(solver),
                    3,
                    mesh,
                    state -> assertEquals(0, state.rescuedSteps()));
            assertEquals(0, Cases.distance(reference, found), 3e-10);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-20, 1e-300})
    void aTraceIsSolvedToRelativeAccuracyAtAnyScale(double amount) {
        double[][] reference = trace(1e-9, 1);
        assertEquals(0, Cases.distance(reference, trace(amount, 1)), 1e-5);
        assertEquals(0, Cases.distance(reference, trace(amount, 1e-9)), 1e-5);
    }

    /** Returns the trace's fraction over its amount. */
    private static double[][] trace(double amount, double length) {
        Grid grid = Cases.box(new int[] {24, 20}, length, length);
        Simulation.Builder builder = Simulation.builder(Cases.published(), grid)
                .initial("A", (x, y, z, t) -> 0.2 + 0.5 * x / length)
                .initial("B", (x, y, z, t) -> amount * (0.1 + y * y / (length * length)))
                .step(1e-3 * length * length)
                .end(8e-3 * length * length);
        double[] fraction = Cases.solve(builder, 3, grid)[1];
        return new double[][] {
            IntStream.range(0, fraction.length)
                    .mapToDouble(cell -> fraction[cell] / amount)
                    .toArray()
        };
    }

    @Test
    void absentSpeciesStayExactlyAbsent() {
        Grid grid = Grid.uniform(20, 20);
        Simulation.Builder builder = Simulation.builder(Cases.published(), grid)
                .initial("A", 0)
                .step(1e-4)
                .end(1e-3);
        double[][] two = Cases.solve(builder.initial("B", (x, y, z, t) -> x < 0.5 ? 1 : 0), 3, grid);
        assertArrayEquals(new double[400], two[0]);
        double[][] one =
                Cases.solve(builder.initial("B", 1), 3, grid, state -> assertEquals(0, state.entropy(), 1e-15));
        assertArrayEquals(new double[400], one[2]);
    }

    @Test
    void relativeEntropyKeepsItsDigitsAsItDecays() {
        Mixture mixture = Mixture.of("A", "B").diffusivity("A", "B", 1).build();
        double dt = 0.05;
        double damping = 1 + dt * Math.pow(2 * 50 * Math.sin(Math.PI / 100), 2);
        Simulation.Builder builder = Simulation.builder(mixture, Grid.uniform(50))
                .initial("A", (x, y, z, t) -> 0.5 + 1e-4 * Math.cos(Math.PI * x));
        try (Simulation simulation =
                builder.step(dt).end(30 * dt).tolerance(1e-15).build()) {
            double start = simulation.state().relativeEntropy();
            assertEquals(1, simulation.run().relativeEntropy() / start * Math.pow(damping, 60), 1e-3);
        }
    }

    @Test
    void clippingRaisesZerosToThePublishedFloor() {
        Simulation.Builder builder = Simulation.builder(Cases.ternary(0.2, 1, 0.1), Grid.uniform(200))
                .initial("A", (x, y, z, t) -> x < 0.5 ? 1 : 0)
                .initial("B", 0);
        try (Simulation simulation =
                builder.step(1e-5).end(2e-5).projection(Projection.CLIP).build()) {
            assertEquals(1e-12, simulation.run().minFraction(), 1e-20);
        }
    }
}
