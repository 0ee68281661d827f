package org.crossdiff.simulation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Mixture;
import org.crossdiff.model.Reaction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A steady run ends on a solution of the steady equations, or says that there is none. */
class SteadyStateTest {
    private static final Mixture BINARY =
            Mixture.of("A", "B").friction("A", "B", 1).build();

    static List<Mesh> meshes() {
        return List.of(Grid.uniform(12), Grid.uniform(9, 7), Cases.honeycomb(6, 2));
    }

    private static Reaction turn(String from, String to, double rate) {
        return new Reaction(Map.of(from, 1), Map.of(to, 1), Field.constant(rate));
    }

    private static Boundary drain(String side, double flux) {
        return Boundary.flux(side, Map.of("A", Field.constant(flux), "B", Field.constant(-flux)));
    }

    private static Simulation.Builder rod(double start, double left, double flux) {
        return Simulation.builder(BINARY, Grid.uniform(10))
                .initial("A", start)
                .boundary(Boundary.fractions("left", Map.of("A", Field.constant(left))))
                .boundary(drain("right", flux));
    }

    @ParameterizedTest
    @MethodSource("meshes")
    void itWaitsForASlowReactionBehindAFastOne(Mesh mesh) {
        for (double slow : new double[] {1e-6, 1e-12, 1e-20}) {
            Simulation.Builder builder = Simulation.builder(Cases.published(), mesh)
                    .initial("A", 1)
                    .initial("B", 0)
                    .reaction(turn("A", "B", 1))
                    .reaction(turn("B", "A", 1))
                    .reaction(turn("B", "C", 2 * slow))
                    .reaction(turn("C", "B", slow));
            double[][] u = Cases.solve(builder.untilSteady(), 3, mesh);
            assertEquals(0.25, u[0][5], 1e-9);
            assertEquals(0.5, u[2][5], 1e-9);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-4, 1e-14})
    void itWaitsForATraceBetweenBulbs(double neck) {
        Grid bulbs = Grid.uniform(30).withArea(x -> x > 1 / 3.0 && x < 2 / 3.0 ? neck : 1);
        Simulation.Builder builder =
                Simulation.builder(BINARY, bulbs).initial("A", (x, y, z, t) -> x < 0.5 ? 2e-30 : 0);
        assertEquals(1e-30, Cases.solve(builder.untilSteady(), 2, bulbs)[0][29], 1e-37);
    }

    @Test
    void itWaitsForASeedToGrow() {
        Grid grid = Grid.uniform(6);
        Simulation.Builder builder = Simulation.builder(BINARY, grid)
                .initial("A", 1e-20)
                .reaction(new Reaction(Map.of("A", 1, "B", 1), Map.of("A", 2), Field.constant(4e-13)))
                .reaction(turn("A", "B", 1e-13));
        assertEquals(0.75, Cases.solve(builder.untilSteady(), 2, grid)[0][0], 1e-9);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void itEndsWhenASpeciesHasBeenUsedUp(int order) {
        Grid grid = Grid.uniform(6);
        Simulation.Builder builder = Simulation.builder(BINARY, grid)
                .initial("A", 1e-6)
                .reaction(new Reaction(Map.of("A", order), Map.of("B", order), Field.constant(1e-9)));
        assertEquals(0, Cases.solve(builder.untilSteady(), 2, grid)[0][0], 1e-15);
    }

    @Test
    void adaptiveStepsFollowASlowTransientToItsEnd() {
        Grid grid = Grid.uniform(6);
        Simulation.Builder builder = Simulation.builder(BINARY, grid)
                .initial("A", 1)
                .reaction(turn("A", "B", 1e-9))
                .reaction(turn("B", "A", 1e-9))
                .timeTolerance(1e-6)
                .order(2);
        double[][] u = Cases.solve(
                builder.untilSteady(),
                2,
                grid,
                state -> assertEquals((1 + Math.exp(-2e-9 * state.time())) / 2, state.fraction(0, 0), 1e-4));
        assertEquals(0.5, u[0][0], 1e-9);
    }

    @Test
    void itWaitsForALateChangeOfTheBoundary() {
        Grid grid = Grid.uniform(6);
        Simulation.Builder builder = Simulation.builder(BINARY, grid)
                .initial("A", 0)
                .boundary(Boundary.fractions("left", Map.of("A", (x, y, z, t) -> t < 1e9 ? 0.2 : 0.7)));
        assertEquals(0.7, Cases.solve(builder.untilSteady(), 2, grid)[0][5], 1e-9);
    }

    @Test
    void theMeanOfAnOscillationIsNoSteadyState() {
        Simulation.Builder builder = Simulation.builder(BINARY, Grid.uniform(6))
                .initial("A", 0)
                .boundary(Boundary.fractions("left", Map.of("A", (x, y, z, t) -> 0.5 + 0.4 * Math.sin(t))));
        try (Simulation simulation = builder.untilSteady().build()) {
            String message = assertThrows(SolveException.class, simulation::run).getMessage();
            assertTrue(message.contains("no steady state"), message);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-4, 1e4})
    void competingReactionsShareAsTheirPathSays(double rate) {
        Grid grid = Grid.uniform(4);
        Simulation.Builder builder = Simulation.builder(Cases.published(), grid)
                .initial("A", 1)
                .initial("B", 0)
                .reaction(turn("A", "B", rate))
                .reaction(new Reaction(Map.of("A", 2), Map.of("C", 2), Field.constant(rate)));
        try (Simulation simulation = builder.untilSteady().build()) {
            assertEquals(Math.log(3) / 2, simulation.run().fraction(1, 0), 2e-4);
            assertTrue(simulation.notices().stream().anyMatch(notice -> notice.contains("the way there")));
        }
    }

    @Test
    void itDoesNotEndOnAStateThatRepels() {
        Grid grid = Grid.uniform(4);
        Simulation.Builder builder = Simulation.builder(BINARY, grid)
                .initial("A", 0.3)
                .reaction(new Reaction(Map.of("A", 2, "B", 1), Map.of("A", 3), Field.constant(1000)))
                .reaction(turn("A", "B", 160));
        assertEquals(0.8, Cases.solve(builder.untilSteady(), 2, grid)[0][0], 1e-9);
    }

    @Test
    void theFaintestInflowIntoAClosedBoxHasNoSteadyState() {
        assertBlamesTheRight(Simulation.builder(BINARY, Grid.uniform(5))
                .initial("A", 0.5)
                .boundary(drain("right", 1e-14))
                .untilSteady());
    }

    @Test
    void aFloorOnTheFractionsDoesNotKeepItGoing() {
        Grid grid = Grid.uniform(6);
        Simulation.Builder builder = Simulation.builder(BINARY, grid)
                .initial("A", 0)
                .boundary(Boundary.fractions("left", Map.of("A", Field.constant(0))))
                .projection(Projection.CLIP)
                .timeTolerance(1e-6);
        try (Simulation simulation = builder.untilSteady().build()) {
            assertEquals(1e-12, simulation.run().fraction(0, 5), 1e-15);
            assertTrue(simulation.state().step() < 100);
        }
    }

    @Test
    void fluxesThatCancelButForRoundOffHaveASteadyState() {
        Grid duct = Grid.uniform(10).withArea(x -> 1 + 2 * x);
        Simulation.Builder builder = Simulation.builder(Cases.published(), duct)
                .initial("A", 0.3)
                .initial("B", 0.3)
                .boundary(drain("left", -0.1))
                .boundary(drain("right", 0.1 / 3))
                .reaction(turn("B", "C", 1));
        builder.reaction(turn("C", "B", 1));
        try (Simulation simulation = builder.untilSteady().build()) {
            assertEquals(0.6, simulation.run().mass(0), 1e-10);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-3, 1})
    void theStartDoesNotMatter(double start) {
        try (Simulation simulation = rod(start, 1, 0.999).untilSteady().build()) {
            assertEquals(1 - 0.999 * 0.95, simulation.run().fraction(0, 9), 1e-9);
        }
        try (Simulation simulation = rod(start, 1, 0.5).step(0.1).untilSteady().build()) {
            assertEquals(1 - 0.5 * 0.95, simulation.run().fraction(0, 9), 1e-9);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.201, 0.21, 5})
    void aFluxBeyondWhatDiffusionBringsIsRefused(double flux) {
        assertBlamesTheRight(rod(0.2, 0.2, flux).untilSteady());
        assertBlamesTheRight(rod(0.2, 0.2, flux).step(0.1).end(100));
        assertBlamesTheRight(rod(0.2, 0.2, flux).timeTolerance(1e-5).order(2).end(100));
    }

    @Test
    void adaptiveStepsStopAtSandsTime() {
        Simulation.Builder builder =
                Simulation.builder(BINARY, Grid.uniform(400)).initial("A", 0.1).boundary(drain("right", 1));
        try (Simulation simulation = builder.timeTolerance(1e-6).order(2).end(1).build()) {
            assertThrows(SolveException.class, simulation::run);
            assertEquals(Math.PI * 0.01 / 4, simulation.state().time(), 1e-5);
            assertTrue(simulation.state().step() < 500);
        }
    }

    @Test
    void aBriefFluxMayDrawOnALayerThinnerThanACell() {
        Simulation.Builder builder =
                Simulation.builder(BINARY, Grid.uniform(4)).initial("A", 0.1).boundary(drain("right", 1));
        try (Simulation simulation = builder.step(1e-3).end(5e-3).build()) {
            assertEquals(0.095, simulation.run().mass(0), 1e-14);
        }
    }

    private static void assertBlamesTheRight(Simulation.Builder builder) {
        try (Simulation simulation = builder.build()) {
            String message = assertThrows(SolveException.class, simulation::run).getMessage();
            assertTrue(message.contains("A runs out") && message.contains("boundary.right"), message);
        }
    }
}
