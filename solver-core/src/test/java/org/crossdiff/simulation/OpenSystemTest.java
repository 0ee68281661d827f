package org.crossdiff.simulation;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.crossdiff.mesh.Coordinates;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Reaction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Boundaries, reactions and curved coordinates against exact solutions. */
class OpenSystemTest {
    private static Simulation.Builder even(Mesh mesh) {
        return Simulation.builder(Cases.ternary(1, 1, 1), mesh)
                .initial("A", 0.3)
                .initial("B", 0.3);
    }

    private static Boundary fixed(String name, Field a) {
        return Boundary.fractions(name, Map.of("A", a, "B", Field.constant(0.1)));
    }

    private static Boundary swap(String name, Field a) {
        return Boundary.flux(name, Map.of("A", a, "C", (x, y, z, t) -> -a.at(x, y, z, t)));
    }

    private static Reaction decay(double rate) {
        return new Reaction(Map.of("A", 1), Map.of("B", 1), Field.constant(rate));
    }

    @Test
    void aSphericalPelletHasThielesProfileAndUptake() {
        Grid grid = Grid.uniform(400).withCoordinates(Coordinates.SPHERICAL);
        try (Simulation simulation = even(grid)
                .boundary(fixed("right", Field.constant(0.6)))
                .reaction(decay(9))
                .untilSteady()
                .build()) {
            State state = simulation.run();
            for (int cell = 0; cell < 400; cell++) {
                double r = grid.centre(cell, 0);
                assertEquals(0.6 * Math.sinh(3 * r) / (r * Math.sinh(3)), state.fraction(0, cell), 1e-5);
            }
            assertEquals(-4 * Math.PI * 0.6 * (3 / Math.tanh(3) - 1), state.flow(0, 0), 2e-4);
        }
    }

    @Test
    void aHarmonicProfileIsKeptInRAndZ() {
        Grid grid = Grid.uniform(20, 60).withCoordinates(Coordinates.CYLINDRICAL);
        Field harmonic = (r, z, unused, t) -> 0.5 + 0.1 * (r * r - 2 * z * z);
        double[] a = Cases.solve(
                even(grid)
                        .boundary(fixed("all", harmonic).where((x, y, z) -> true))
                        .untilSteady(),
                3,
                grid)[0];
        for (int cell = 0; cell < a.length; cell++) {
            assertEquals(harmonic.at(grid.centre(cell, 0), grid.centre(cell, 1), 0, 0), a[cell], 1e-4);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void aGivenFluxMakesALinearProfileOnEveryAxis(int axis) {
        Grid grid = Grid.uniform(5, 6, 14);
        Simulation.Builder builder = even(grid)
                .boundary(fixed(grid.boundaryNames().get(2 * axis), Field.constant(0.6)))
                .boundary(swap(grid.boundaryNames().get(2 * axis + 1), Field.constant(0.2)));
        try (Simulation simulation = builder.untilSteady().build()) {
            State state = simulation.run();
            double[][][] flux = new double[3][3][grid.cellCount()];
            state.copyFluxes(flux);
            for (int cell = 0; cell < grid.cellCount(); cell++) {
                assertEquals(0.6 - 0.2 * grid.centre(cell, axis), state.fraction(0, cell), 1e-9);
                assertEquals(-0.2, flux[2][axis][cell], 1e-8);
            }
            assertEquals(-0.2, state.flow(0, 0), 1e-9);
            assertEquals(0.2, state.flow(1, 0), 1e-14);
        }
    }

    /** The last step takes the means, 0.5 and 0.025, where the boundaries end at 0.8 and 0.03. */
    @Test
    void fluxVectorsSeeTheBoundariesOfTheInstantAndLeaveTheRunAlone() throws IOException {
        Simulation.Builder builder = even(Grid.uniform(10))
                .boundary(fixed("left", (x, y, z, t) -> t < 0.25 ? 0.2 : 0.8))
                .boundary(swap("right", (x, y, z, t) -> 0.1 * t))
                .step(0.1)
                .end(0.3);
        double[][][] flux = new double[3][1][10];
        try (Simulation watched = builder.build();
                Simulation alone = builder.build()) {
            while (watched.advance()) {
                watched.state().copyFluxes(flux);
            }
            State state = alone.run();
            double[] a = IntStream.range(0, 10)
                    .mapToDouble(cell -> state.fraction(0, cell))
                    .toArray();
            assertEquals((20 * (0.8 - a[0]) + 10 * (a[0] - a[1])) / 2, flux[0][0][0], 1e-12);
            assertEquals((10 * (a[8] - a[9]) + 0.03) / 2, flux[0][0][9], 1e-12);
            assertArrayEquals(saved(alone), saved(watched));
        }
    }

    private static byte[] saved(Simulation simulation) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        simulation.save(bytes);
        return bytes.toByteArray();
    }

    @Test
    void theSectionsOfADuctResistInSeries() {
        Grid duct = Grid.uniform(10).withArea(x -> x < 0.5 ? 1 : 0.01);
        try (Simulation simulation = even(duct)
                .boundary(fixed("left", Field.constant(0.8)))
                .boundary(fixed("right", Field.constant(0)))
                .untilSteady()
                .build()) {
            assertEquals(0.8 / (0.5 + 50), simulation.run().flow(1, 0), 1e-10);
        }
    }

    static Stream<Arguments> balances() {
        return Stream.of(Grid.uniform(30), Grid.uniform(20, 45), Cases.honeycomb(14, 1))
                .flatMap(mesh -> Stream.of(
                        Arguments.of(mesh, 1, true), Arguments.of(mesh, 2, true), Arguments.of(mesh, 2, false)));
    }

    @ParameterizedTest
    @MethodSource("balances")
    void theBalanceClosesEvenAtALooseTolerance(Mesh mesh, int order, boolean fixed) {
        Field wave = (x, y, z, t) -> 0.3 + 0.2 * Math.sin(40 * t + 3 * y);
        Simulation.Builder builder = Cases.hills(Cases.published(), mesh, true)
                .boundary(fixed ? fixed("right", wave) : swap("right", wave))
                .reaction(decay(5));
        try (Simulation simulation =
                builder.order(order).step(2e-3).end(0.04).tolerance(1e-5).build()) {
            State state = simulation.state();
            double[] start = IntStream.range(0, 3).mapToDouble(state::mass).toArray();
            double[] flowed = new double[3];
            while (simulation.advance()) {
                for (int i = 0; i < 3; i++) {
                    flowed[i] += state.dt() * state.flow(0, i);
                    assertEquals(start[i] - flowed[i] + state.reacted(i), state.mass(i), 1e-13);
                    assertEquals(flowed[i], state.outflow(0, i), 1e-14);
                }
                assertEquals(0, state.reacted(2), 1e-15);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1e4, 1e9, 1e15})
    void aReversibleReactionTakesTheImplicitStepHoweverStiff(double rate) {
        Grid grid = Grid.uniform(6, 5);
        Simulation.Builder builder =
                even(grid).reaction(decay(rate)).reaction(decay(rate).reversed(Field.constant(rate / 100)));
        double[][] u = Cases.solve(builder.step(0.1).end(0.3), 3, grid);
        double equilibrium = 0.6 / 101;
        assertEquals(equilibrium + (0.3 - equilibrium) / Math.pow(1 + 0.101 * rate, 3), u[0][7], 1e-9);
        assertEquals(0.4, u[2][7], 1e-9);
    }

    @Test
    void aFluxThatDrainsASpeciesFailsAndKeepsTheLastGoodState() {
        try (Simulation simulation = even(Grid.uniform(20))
                .boundary(swap("right", Field.constant(0.5)))
                .step(0.1)
                .end(5)
                .build()) {
            String message = assertThrows(SolveException.class, simulation::run).getMessage();
            assertTrue(message.contains("flux") && message.contains("cell") && message.contains("t = "), message);
            State state = simulation.state();
            assertEquals(0.3 - 0.5 * state.time(), state.mass(0), 1e-13);
            assertTrue(state.step() > 0 && state.minFraction() >= 0);
        }
    }

    @Test
    void refusesWhatTheModelCannotHold() {
        Grid grid = Grid.uniform(4);
        assertRefused("net molar flow", even(grid).boundary(Boundary.flux("left", Map.of("A", Field.constant(1)))));
        assertRefused("[left, right]", even(grid).boundary(fixed("top", Field.constant(0))));
        assertRefused("sum to", even(grid).boundary(fixed("left", Field.constant(0.95))));
        assertRefused(
                "no face",
                even(grid.withCoordinates(Coordinates.SPHERICAL)).boundary(fixed("left", Field.constant(0))));
        assertRefused(
                "already belongs",
                even(grid)
                        .boundary(fixed("left", Field.constant(0)))
                        .boundary(fixed("all", Field.constant(0)).where((x, y, z) -> true)));
        assertRefused("not negative", even(grid).reaction(decay(-1)));
        assertRefused("no cell", even(grid).probe("far", (x, y, z) -> x > 2));
        assertRefused("[flow]", even(grid).reaction(new Reaction(Map.of("A", 2), Map.of("B", 1), Field.constant(1))));
    }

    private static void assertRefused(String words, Simulation.Builder builder) {
        String message = assertThrows(
                        InvalidInputException.class, builder.step(1).end(1)::build)
                .getMessage();
        assertTrue(message.contains(words), message);
    }
}
