package org.crossdiff.simulation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Reaction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each species is solved relative to its greatest present value. */
class TraceTest {
    static List<Mesh> meshes() {
        return List.of(Grid.uniform(12), Grid.uniform(9, 7), Cases.honeycomb(6, 2));
    }

    private static Reaction turn(String from, String to, double rate) {
        return new Reaction(Map.of(from, 1), Map.of(to, 1), Field.constant(rate));
    }

    private static Simulation.Builder uniform(Mesh mesh, double a, double b) {
        return Simulation.builder(Cases.published(), mesh).initial("A", a).initial("B", b);
    }

    @ParameterizedTest
    @MethodSource("meshes")
    void aDecayKeepsItsDigitsWhetherOrNotItStartsAsTheMostPlentiful(Mesh mesh) {
        for (double start : new double[] {0.2, 0.9}) {
            for (double rate : new double[] {1, 1e4}) {
                Simulation.Builder builder = uniform(mesh, start, 0.05).reaction(turn("A", "B", rate));
                try (Simulation simulation = builder.step(1).end(60).build()) {
                    State state = simulation.run();
                    assertEquals(1, state.fraction(0, 3) / (start * Math.pow(1 + rate, -60)), 1e-6);
                    assertEquals(-start, state.reacted(0) / Cases.volume(mesh), 1e-12);
                }
            }
        }
    }

    @Test
    void aDecayEndsAtZeroRatherThanInSubnormalNumbers() {
        Grid grid = Grid.uniform(4);
        Simulation.Builder builder = uniform(grid, 1e-290, 0.5).reaction(turn("A", "B", 0.4));
        assertEquals(0, Cases.solve(builder.step(1).end(300), 3, grid)[0][0]);
    }

    @ParameterizedTest
    @MethodSource("meshes")
    void theFaintestTraceReacts(Mesh mesh) {
        for (double trace : new double[] {1e-20, 1e-50, 1e-250}) {
            double[][] u = Cases.solve(
                    uniform(mesh, trace, 0).reaction(turn("A", "B", 1)).step(1).end(3), 3, mesh);
            assertEquals(0.125, u[0][2] / trace, 1e-8);
            assertEquals(0.875, u[1][2] / trace, 1e-8);
        }
    }

    @ParameterizedTest
    @MethodSource("meshes")
    void twoSpeciesUseEachOtherUp(Mesh mesh) {
        Reaction both = new Reaction(Map.of("A", 1, "B", 1), Map.of("C", 2), Field.constant(1e9));
        double exact = 0.4;
        for (int step = 0; step < 3; step++) {
            exact = 2 * exact / (1 + Math.sqrt(1 + 4e9 * exact));
        }
        double[][] u =
                Cases.solve(uniform(mesh, 0.4, 0.4).reaction(both).step(1).end(3), 3, mesh);
        assertEquals(1, u[0][2] / exact, 1e-6);
        assertEquals(1, u[1][2] / exact, 1e-6);
    }

    @Test
    void aFaintInflowSpreadsAsAStrongerOneDoes() {
        Grid grid = Grid.uniform(10, 4);
        double[] far = new double[2];
        double[] fluxes = {1e-12, 1e-80};
        for (int k = 0; k < 2; k++) {
            Boundary inlet =
                    Boundary.flux("left", Map.of("A", Field.constant(-fluxes[k]), "C", Field.constant(fluxes[k])));
            far[k] = Cases.solve(uniform(grid, 0, 0.3).boundary(inlet).step(0.1).end(0.3), 3, grid)[0][9] / fluxes[k];
        }
        assertTrue(far[0] > 0.1);
        assertEquals(far[0], far[1], 1e-8);
    }

    @Test
    void aRunResumesWithTheSameBitsAroundAChangeOfTheEliminatedSpecies() throws IOException {
        Grid grid = Grid.uniform(8, 5);
        Simulation.Builder builder = Simulation.builder(Cases.published(), grid)
                .initial("B", (x, y, z, t) -> 0.2 * x)
                .initial("C", (x, y, z, t) -> 0.1 * y)
                .reaction(turn("A", "B", 1))
                .order(2)
                .step(0.25)
                .end(8);
        double[][] whole = Cases.solve(builder, 3, grid);
        try (Simulation simulation = builder.build()) {
            while (simulation.advance()) {
                ByteArrayOutputStream saved = new ByteArrayOutputStream();
                simulation.save(saved);
                try (Simulation resumed = builder.restore(new ByteArrayInputStream(saved.toByteArray()))) {
                    assertEquals(0, Cases.distance(whole, Cases.fractions(resumed.run(), 3, grid)));
                }
            }
        }
        assertEquals(1, whole[0][0] / (0.85 * Math.exp(-8)), 0.2);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-6, 1e-40})
    void adaptiveStepsFollowATraceUpAndDown(double trace) {
        Grid grid = Grid.uniform(5);
        Reaction growth = new Reaction(Map.of("A", 1, "B", 1), Map.of("A", 2), Field.constant(1));
        Simulation.Builder rising = uniform(grid, trace, 0.5).reaction(growth);
        Simulation.Builder falling = uniform(grid, trace, 0.5).reaction(turn("A", "B", 3));
        double risen = Cases.solve(rising.timeTolerance(1e-6).order(2).end(10), 3, grid)[0][0];
        double fallen = Cases.solve(falling.timeTolerance(1e-6).order(2).end(10), 3, grid)[0][0];
        assertEquals(1, risen / (trace * Math.exp(5)), 3e-3);
        assertEquals(1, fallen / (trace * Math.exp(-30)), 1e-2);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-2, 1e-12})
    void adaptiveStepsResolveAPulseButNotItsFarTail(double size) {
        Field pulse = (x, y, z, t) -> size * Math.exp(-(t - 20) * (t - 20));
        Boundary inlet = Boundary.flux("left", Map.of("A", (x, y, z, t) -> -pulse.at(x, y, z, t), "C", pulse));
        Grid grid = Grid.uniform(5);
        double exact = Cases.solve(
                uniform(grid, 0, 0.5).boundary(inlet).order(2).step(4e-3).end(20.5), 3, grid)[0][4];
        try (Simulation simulation = uniform(grid, 0, 0.5)
                .boundary(inlet)
                .order(2)
                .timeTolerance(1e-4)
                .end(20.5)
                .build()) {
            assertEquals(1, simulation.run().fraction(0, 4) / exact, 3e-3);
            assertTrue(simulation.state().step() < 200, simulation.state().step() + " steps");
        }
    }

    @Test
    void aSeedTooFaintForTheToleranceGetsANotice() {
        Simulation.Builder builder = Simulation.builder(Cases.published(), Grid.uniform(4))
                .initial("A", new double[] {0.5, 1e-20, 1e-20, 1e-20})
                .initial("B", 0.5)
                .reaction(new Reaction(Map.of("A", 1, "B", 1), Map.of("A", 2), Field.constant(1)));
        try (Simulation simulation = builder.step(1).end(1).build()) {
            assertTrue(simulation.notices().stream().anyMatch(notice -> notice.startsWith("A multiplies itself")));
        }
    }

    @Test
    void adaptiveStepsDoNotChaseASpeciesThatIsLongGone() {
        Simulation.Builder builder = uniform(Grid.uniform(5), 0.3, 0).reaction(turn("A", "B", 1e6));
        try (Simulation simulation = builder.timeTolerance(1e-4).end(1).build()) {
            State state = simulation.run();
            assertEquals(0.3, state.fraction(1, 0), 1e-10);
            assertTrue(state.step() < 200, state.step() + " steps");
        }
    }
}
