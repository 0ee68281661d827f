package org.crossdiff.simulation;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Map;
import java.util.stream.Stream;
import org.crossdiff.mesh.Coordinates;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Flow;
import org.crossdiff.model.Material;
import org.crossdiff.model.Mixture;
import org.crossdiff.model.Reaction;
import org.crossdiff.model.Region;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class StefanFlowTest {
    static Stream<Grid> tubes() {
        return Stream.of(
                Grid.uniform(100), Cases.box(new int[] {100, 3, 2}, 1, 1, 1), Grid.graded(Cases.graded(150, 3)));
    }

    @ParameterizedTest
    @MethodSource("tubes")
    void aTubeFollowsTheMaxwellStefanEquations(Grid grid) {
        Mixture mixture = Cases.ternary(2.3, 1.4, 1);
        try (Simulation simulation = Simulation.builder(mixture, grid)
                .flow(Flow.stefan())
                .initial("A", 0)
                .initial("B", 0)
                .boundary(Flows.liquid("left", 0.3, 0.5))
                .boundary(Flows.fixed("right", 0, 0))
                .untilSteady()
                .build()) {
            State end = simulation.run();
            double[] flux = {end.flow(1, 0), end.flow(1, 1), 0};
            assertEquals(0, end.flow(1, 2), 1e-9);
            SteadyProfile exact = new SteadyProfile(mixture, flux);
            assertArrayEquals(new double[] {0.3, 0.5, 0.2}, exact.march(new double[] {0, 0, 1}, -1), 3e-5);
            for (int cell = 0; cell < grid.cellCount(); cell += 7) {
                assertEquals(
                        exact.march(new double[] {0, 0, 1}, grid.centre(cell, 0) - 1)[0], end.fraction(0, cell), 6e-5);
                assertEquals(flux[0] + flux[1], Flows.velocity(end, grid)[0][cell], 1e-8);
            }
        }
    }

    @Test
    void aDropletEvaporatesAtMaxwellsRateWithStefansLogarithm() {
        Grid shell =
                Grid.uniform(new int[] {12}, new double[] {9}, new double[] {1}).withCoordinates(Coordinates.SPHERICAL);
        try (Simulation simulation = Simulation.builder(Samples.PAIR, shell)
                .flow(Flow.stefan())
                .initial("A", 0)
                .boundary(Boundary.mixed("left", Map.of("A", Field.constant(0.9)), Map.of("B", Field.constant(0))))
                .boundary(Samples.fixed("right", 0))
                .untilSteady()
                .build()) {
            assertEquals(4 * Math.PI * Math.log(10) / 0.9, simulation.run().flow(1, 0), 1e-7);
        }
    }

    static Stream<Mesh> vessels() {
        return Stream.of(
                Grid.uniform(9).withCoordinates(Coordinates.SPHERICAL), Grid.uniform(12, 10), Cases.honeycomb(12, 1));
    }

    /** It stays uniform, and the moles that it makes push it out: du/dt = -u (1 + u). */
    @ParameterizedTest
    @MethodSource("vessels")
    void aSplittingGasDilutesItself(Mesh mesh) {
        try (Simulation simulation = Simulation.builder(Cases.published(), mesh)
                .flow(Flow.stefan())
                .initial("A", 0.8)
                .initial("B", 0)
                .reaction(new Reaction(Map.of("A", 1), Map.of("B", 2), Field.constant(1)))
                .boundary(Boundary.outflow("right"))
                .order(2)
                .step(0.01)
                .end(1)
                .build()) {
            State end = simulation.run();
            for (int cell = 0; cell < mesh.cellCount(); cell++) {
                assertEquals(1 / (2.25 * Math.E - 1), end.fraction(0, cell), 5e-5);
            }
        }
    }

    @Test
    void darcysLawHoldsAcrossLayers() {
        Grid grid = Grid.uniform(20, 6);
        try (Simulation simulation = Flows.even(Cases.published(), grid, Flow.stefan(2))
                .material(Material.porous("open", 0.5, 2)
                        .withPermeability(Field.constant(10))
                        .where(Samples.EVERYWHERE))
                .material(Material.porous("tight", 0.2, 3)
                        .withPermeability(Field.constant(0.01))
                        .where((x, y, z) -> x > 0.75))
                .boundary(Flows.fixed("left", 0.6, 0.1).withInflowVelocity(Field.constant(3)))
                .boundary(Boundary.outflow("right").withPressure(Field.constant(7)))
                .untilSteady()
                .build()) {
            State end = simulation.run();
            assertEquals(7 + 2 * 3 * (0.25 / 0.01 + 0.725 / 10), Flows.pressure(end, grid)[0], 1e-6);
            assertEquals(3 * 0.6, end.flow(1, 0), 1e-8);
        }
    }

    @Test
    void aClosedBoxStaysAtRest() {
        Grid grid = Grid.uniform(17, 14);
        Simulation.Builder builder =
                Cases.hills(Cases.published(), grid, true).step(1e-3).end(4e-3);
        double[][] without = Cases.solve(builder, 3, grid);
        assertEquals(0, Cases.distance(without, Cases.solve(builder.flow(Flow.stefan()), 3, grid)), 1e-9);
    }

    @Test
    void cyclesDoNotGrowWithTheGrid() {
        assertTrue(cycles(256) <= 1.3 * cycles(64), cycles(64) + " and " + cycles(256));
    }

    private static double cycles(int side) {
        try (Simulation simulation = Flows.even(Cases.published(), Grid.uniform(side, side), Flow.stefan())
                .boundary(Flows.liquid("pool", 0.6, 0.1).where((x, y, z) -> y == 0 && x < 0.5))
                .boundary(Flows.fixed("top", 0.1, 0.3))
                .step(0.01)
                .end(0.01)
                .build()) {
            State end = simulation.run();
            return (double) end.linearIterations() / end.newtonIterations();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aVeryTightLayerActsRightlyBesideTheFlowAndAcrossIt(boolean across) {
        try (Simulation simulation = Flows.even(Cases.published(), Grid.uniform(10, 10), Flow.stefan(1))
                .material(layer("gravel", 1e-9, Samples.EVERYWHERE))
                .material(layer("sand", 1e-11, (x, y, z) -> y > 0.5))
                .material(layer("clay", 1e-18, (x, y, z) -> across ? Math.abs(x - 0.5) < 0.1 : y > 0.9))
                .boundary(Flows.fixed("left", 0.3, 0.3).withPressure(Field.constant(across ? 1e18 : 1e9)))
                .boundary(Boundary.outflow("right"))
                .step(1)
                .end(1)
                .build()) {
            assertEquals(0.3 * (across ? 5 : 0.504), simulation.run().flow(1, 0), 1e-5);
            assertEquals(across, simulation.notices().stream().anyMatch(note -> note.contains("lowered")));
        }
    }

    private static Material layer(String name, double permeability, Region where) {
        return Material.porous(name, 1, 1)
                .withPermeability(Field.constant(permeability))
                .where(where);
    }

    static Stream<Arguments> inlets() {
        Boundary inlet = Flows.fixed("left", 0.6, 0.1).skippingClosedPores();
        return Stream.of(
                Arguments.of(Flow.stefan(), inlet.withInflowVelocity(Field.constant(2))),
                Arguments.of(Flow.given(Field.constant(2), Field.constant(0)), inlet));
    }

    @ParameterizedTest
    @MethodSource("inlets")
    void anInletMaySkipADeadEnd(Flow flow, Boundary inlet) {
        try (Simulation simulation = Flows.even(Cases.published(), Grid.uniform(10, 10), flow)
                .material(Material.solid("wall").where((x, y, z) -> y > 0.5 && (y < 0.6 || x > 0.3)))
                .boundary(inlet)
                .boundary(Boundary.outflow("right"))
                .untilSteady()
                .build()) {
            assertEquals(2 * 0.5 * 0.6, simulation.run().flow(1, 0), 1e-8);
        }
    }

    @Test
    void thePublishedFloorDoesNotSpoilTheBooksOfAnAbsentSpecies() {
        try (Simulation simulation = Simulation.builder(Cases.published(), Grid.uniform(10))
                .flow(Flow.stefan())
                .initial("A", 0)
                .initial("B", 0)
                .material(Material.solid("wall").where((x, y, z) -> x > 0.2 && x < 0.3))
                .boundary(Boundary.outflow("right"))
                .boundary(Boundary.flux("source", Map.of("A", Field.constant(-0.05)))
                        .on("wall")
                        .skippingClosedPores())
                .projection(Projection.CLIP)
                .order(2)
                .step(0.01)
                .end(0.06)
                .build()) {
            assertEquals(-0.05 * 0.06, simulation.run().outflow(1, 0), 1e-12);
        }
    }
}
