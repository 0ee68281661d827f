package org.crossdiff.simulation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Reaction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Fluxes and rates that are plain Java functions, and so can only be sampled. */
class SampledForcingTest {
    private static final double SMALL = 1e-6;

    private static Simulation.Builder empty(Mesh mesh) {
        return Simulation.builder(Cases.ternary(1, 2, 3), mesh).initial("A", 0).initial("B", 0);
    }

    private static Boundary inflow(String side, Field a) {
        return Boundary.flux(
                side,
                Map.of("A", (x, y, z, t) -> -SMALL * a.at(x, y, z, t), "C", (x, y, z, t) -> SMALL * a.at(x, y, z, t)));
    }

    private static Reaction making(Field rate) {
        return new Reaction(Map.of("C", 1), Map.of("A", 1), (x, y, z, t) -> SMALL * rate.at(x, y, z, t));
    }

    private static void assertDelivers(double exact, Simulation.Builder builder) {
        try (Simulation simulation = builder.end(1).tolerance(1e-14).build()) {
            assertEquals(1, simulation.run().mass(0) / (SMALL * exact), 2e-6);
        }
    }

    private static double bell(double distance) {
        return Math.exp(-distance * distance) / Math.sqrt(Math.PI);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void pulsesAndNozzlesArrive(int order) {
        Map<Field, Double> amounts = Map.of(
                (x, y, z, t) -> t > 0.3 && t < 0.31 ? 1 : 0, 0.01,
                (x, y, z, t) -> bell((t - 0.3) / 0.002), 0.002,
                (x, y, z, t) -> bell((x - 0.5) / 0.01), 0.01,
                (x, y, z, t) -> x > 0.98 && t < 0.6 ? 1 : 0, 0.012,
                (x, y, z, t) -> x < t ? 1 : 0, 0.5);
        amounts.forEach((field, exact) -> {
            assertDelivers(
                    exact,
                    empty(Grid.uniform(10, 4))
                            .boundary(inflow("top", field))
                            .order(order)
                            .step(0.25));
            assertDelivers(
                    exact,
                    empty(Grid.uniform(10)).reaction(making(field)).order(order).step(0.25));
        });
    }

    @Test
    void adaptiveStepsLandOnJumps() {
        List<Double> times = new ArrayList<>();
        try (Simulation simulation = empty(Grid.uniform(5))
                .boundary(inflow("left", (x, y, z, t) -> t > 50 && t < 51 ? 1 : 0))
                .timeTolerance(1e-3)
                .end(1000)
                .build()) {
            assertEquals(1, simulation.run(state -> times.add(state.time())).mass(0) / SMALL, 1e-8);
        }
        for (double jump : new double[] {50, 51}) {
            assertTrue(times.stream().anyMatch(time -> Math.abs(time - jump) < 1e-12), "no step ends at " + jump);
        }
    }

    @Test
    void roundOffIsNoJump() {
        try (Simulation simulation = empty(Grid.uniform(500))
                .initial("A", 0.5)
                .reaction(making((x, y, z, t) -> 1 - Math.cos(t)))
                .timeTolerance(1e-6)
                .end(1)
                .build()) {
            assertTrue(simulation.run().step() < 100);
        }
    }

    @Test
    void aFieldThatDoesNotVaryIsNotEvaluatedDuringTheRun() {
        AtomicLong calls = new AtomicLong();
        Field layer = new Field() {
            @Override
            public double at(double x, double y, double z, double t) {
                calls.incrementAndGet();
                return x > 0.999 ? SMALL : 0;
            }

            @Override
            public boolean variesInTime() {
                return false;
            }
        };
        try (Simulation simulation = empty(Grid.uniform(10))
                .reaction(new Reaction(Map.of("C", 1), Map.of("A", 1), layer))
                .step(0.1)
                .end(1)
                .build()) {
            long atStart = calls.get();
            assertEquals(1, simulation.run().mass(0) / (0.001 * SMALL), 1e-6);
            assertEquals(atStart, calls.get());
        }
    }
}
