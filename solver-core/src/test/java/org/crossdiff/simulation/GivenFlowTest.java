package org.crossdiff.simulation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Flow;
import org.crossdiff.model.Material;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class GivenFlowTest {
    /** For two species the face law is exact in steady flow along a line. */
    @ParameterizedTest
    @ValueSource(doubles = {-3, 0.01, 10, 400, 1e6})
    void aPairIsExactAtAnyPecletNumber(double speed) {
        Grid grid = Grid.uniform(20);
        try (Simulation simulation =
                Samples.across(grid).flow(Flow.given(Field.constant(speed))).build()) {
            State end = simulation.run();
            for (int cell = 0; cell < 20; cell++) {
                assertEquals(
                        Math.expm1(speed * (grid.centre(cell, 0) - 1)) / Math.expm1(-speed),
                        end.fraction(0, cell),
                        1e-9);
            }
            assertEquals(-speed / Math.expm1(-speed), end.flow(1, 0), 1e-9 * Math.max(1, speed));
            assertEquals(Math.abs(speed) / 20, end.largestPeclet(), 1e-9 * Math.abs(speed));
        }
    }

    @Test
    void aWaveFollowsAVaryingVelocityToSecondOrder() {
        double coarse = waveError(32);
        assertTrue(coarse < 4e-3, "error " + coarse);
        assertEquals(4, coarse / waveError(64), 0.4);
    }

    private static double waveError(int cells) {
        Grid grid = Grid.uniform(cells).periodic(0);
        double end = 0.04;
        double[][] u = Cases.solve(
                Simulation.builder(Samples.PAIR, grid)
                        .flow(Flow.given((Field) (x, y, z, t) -> 5 + 200 * t))
                        .initial("A", (x, y, z, t) -> 0.5 + 0.4 * Math.sin(2 * Math.PI * x))
                        .order(2)
                        .step(end / cells)
                        .end(end),
                2,
                grid);
        double way = 5 * end + 100 * end * end;
        double height = 0.4 * Math.exp(-4 * Math.PI * Math.PI * end);
        return IntStream.range(0, cells)
                .mapToDouble(cell ->
                        Math.abs(0.5 + height * Math.sin(2 * Math.PI * (grid.centre(cell, 0) - way)) - u[0][cell]))
                .max()
                .orElseThrow();
    }

    static Stream<Mesh> closedMeshes() {
        return Stream.of(Grid.uniform(24, 20), Grid.uniform(8, 9, 7), Cases.honeycomb(20, 1));
    }

    @ParameterizedTest
    @MethodSource("closedMeshes")
    void aVelocityThatOnlyPushesAgainstWallsIsProjectedAway(Mesh mesh) {
        double[][] uniform = new double[mesh.dimension()][mesh.cellCount()];
        Arrays.fill(uniform[0], 50);
        Simulation.Builder builder =
                Cases.hills(Cases.published(), mesh, true).step(1e-3).end(3e-3);
        double[][] still = Cases.solve(builder, 3, mesh);
        try (Simulation simulation = builder.flow(Flow.given(uniform)).build()) {
            assertEquals(0, Cases.distance(still, Cases.fractions(simulation.run(), 3, mesh)), 1e-8);
            assertTrue(
                    simulation.notices().stream()
                            .anyMatch(note -> note.contains("1.0e+02 %") || note.contains("100 %")),
                    simulation.notices().toString());
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {10, 1e3, 1e5})
    void stirringPureRegionsKeepsMassesAndLowersEntropy(double speed) {
        Grid grid = Grid.uniform(24, 24);
        List<Double> entropies = new ArrayList<>();
        Cases.solve(
                Simulation.builder(Cases.published(), grid)
                        .flow(Flows.vortex(speed))
                        .initial("A", (x, y, z, t) -> x < 0.25 ? 1 : 0)
                        .initial("B", (x, y, z, t) -> x > 0.5 ? 1 : 0)
                        .step(1e-4)
                        .end(5e-4),
                3,
                grid,
                state -> {
                    assertTrue(state.minFraction() >= 0);
                    assertEquals(0.25, state.mass(0), 1e-14);
                    assertEquals(0.5, state.mass(1), 1e-14);
                    assertTrue(entropies.stream().allMatch(earlier -> earlier > state.entropy()));
                    entropies.add(state.entropy());
                });
        assertEquals(6, entropies.size());
    }

    @Test
    void theFlowGoesRoundAnObstacle() {
        Grid grid = Grid.uniform(30, 20);
        try (Simulation simulation = Flows.even(
                        Cases.published(), grid, Flow.given(Field.constant(40), Field.constant(0)))
                .material(Material.solid("post").where((x, y, z) -> Math.abs(x - 0.5) < 0.1 && y < 0.5))
                .boundary(Flows.fixed("left", 0.7, 0.1))
                .boundary(Boundary.outflow("right"))
                .untilSteady()
                .build()) {
            State end = simulation.run();
            assertEquals(40 * 0.7, end.flow(1, 0), 1e-7);
            double[] along = Flows.velocity(end, grid)[0];
            assertEquals(
                    80,
                    IntStream.range(10, 20)
                            .mapToDouble(row -> along[30 * row + 15])
                            .average()
                            .orElseThrow(),
                    1e-7);
        }
    }

    @Test
    void cyclesDoNotGrowWithTheGrid() {
        assertTrue(cycles(256) <= 1.3 * cycles(64), cycles(64) + " and " + cycles(256));
    }

    private static double cycles(int side) {
        try (Simulation simulation = Cases.hills(Cases.published(), Grid.uniform(side, side), false)
                .flow(Flows.vortex(30))
                .step(0.01)
                .end(0.01)
                .build()) {
            State end = simulation.run();
            return (double) end.linearIterations() / end.newtonIterations();
        }
    }
}
