package org.crossdiff.simulation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.crossdiff.mesh.Grid;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Reaction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimeSteppingTest {
    private static final Grid GRID = Grid.uniform(40);

    private static Simulation.Builder cosine() {
        return Simulation.builder(Cases.ternary(1, 1, 5), GRID)
                .initial("A", (x, y, z, t) -> 0.3 + 0.2 * Math.cos(Math.PI * x))
                .initial("B", (x, y, z, t) -> 0.2 + 0.1 * x);
    }

    /** With equal friction against both others, A obeys the heat equation, whose modes decay at known rates. */
    private static double error(Simulation.Builder builder) {
        try (Simulation simulation = builder.end(0.1).build()) {
            double amplitude = simulation.state().fraction(0, 0) - 0.3;
            double rate = Math.pow(80 * Math.sin(Math.PI / 80), 2);
            return Math.abs(simulation.run().fraction(0, 0) - 0.3 - amplitude * Math.exp(-0.1 * rate));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void convergesAtItsOrder(int order) {
        double ratio = error(cosine().order(order).step(1e-3))
                / error(cosine().order(order).step(5e-4));
        assertEquals(order, Math.log(ratio) / Math.log(2), 0.05);
    }

    /** Where two species meet without the third, the rounding of their past changes alone can take it below zero. */
    @Test
    void roundingDoesNotChooseTheOrderOfAStep() {
        Grid grid = Grid.uniform(150, 150);
        double[][][] results = new double[2][][];
        for (int run = 0; run < 2; run++) {
            Simulation.Builder builder = Simulation.builder(Cases.published(), grid)
                    .initial("A", (x, y, z, t) -> Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) < 0.2 ? 1 : 0)
                    .initial(
                            "B",
                            (x, y, z, t) -> x < 0.5 && Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) > 0.2 ? 1 : 0)
                    .order(2)
                    .step(1e-5)
                    .end(2e-4)
                    .tolerance(run == 0 ? 1e-10 : 3e-11);
            results[run] = Cases.solve(builder, 3, grid);
        }
        assertEquals(0, Cases.distance(results[0], results[1]), 1e-8);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void adaptiveErrorFollowsTheTolerance(int order) {
        double ratio = error(cosine().order(order).timeTolerance(1e-5))
                / error(cosine().order(order).timeTolerance(1e-8));
        assertEquals(3.0 * order / (order + 1), Math.log10(ratio), 0.25);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void adaptiveStepsDoNotPassOverAPulse(int order) {
        Field pulse = (x, y, z, t) -> t > 50.3 && t < 50.4 ? 1 : 0;
        Simulation.Builder reacting = cosine().reaction(new Reaction(Map.of("A", 1), Map.of("C", 1), pulse));
        Simulation.Builder fed = cosine().boundary(Boundary.flux(
                "left",
                Map.of(
                        "A",
                        (x, y, z, t) -> -0.1 * pulse.at(x, y, z, t),
                        "C",
                        (x, y, z, t) -> 0.1 * pulse.at(x, y, z, t))));
        assertEquals(0.3 * Math.exp(-0.1), massAtTheEnd(reacting.order(order)), 2e-4);
        assertEquals(0.31, massAtTheEnd(fed.order(order)), 2e-4);
    }

    private static double massAtTheEnd(Simulation.Builder builder) {
        try (Simulation simulation = builder.timeTolerance(1e-6).end(100).build()) {
            return simulation.run().mass(0);
        }
    }

    @Test
    void stepsEndOnMultiplesOutputTimesAndTheEnd() {
        List<Double> times = new ArrayList<>();
        List<Double> outputs = new ArrayList<>();
        Cases.solve(
                cosine().step(0.1).end(0.65).outputTimes(9, 0.25, 0.3).outputEvery(0.3),
                3,
                GRID,
                state -> times.add(state.time()),
                state -> {
                    if (state.isOutput()) {
                        outputs.add(state.time());
                    }
                });
        assertEquals(List.of(0.0, 0.1, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.65), times);
        assertEquals(List.of(0.0, 0.25, 0.3, 0.6, 0.65), outputs);
    }

    @Test
    void adaptiveStepsLandOnOutputTimes() {
        List<Double> times = new ArrayList<>();
        Cases.solve(
                cosine().timeTolerance(1e-3).end(1).outputTimes(0.0123).outputEvery(0.4),
                3,
                GRID,
                state -> times.add(state.isOutput() ? state.time() : 0));
        assertEquals(
                List.of(0.0, 0.0123, 0.4, 0.8, 1.0), times.stream().distinct().toList());
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-5, 1e-2, 10})
    void secondOrderKeepsSignsMassesAndFallingEntropy(double dt) {
        Simulation.Builder builder = Simulation.builder(Cases.ternary(0.2, 1, 0.1), GRID)
                .initial("A", (x, y, z, t) -> x < 0.05 ? 1 : 0)
                .initial("B", (x, y, z, t) -> x > 0.5 ? 1 : 0);
        try (Simulation simulation = builder.order(2).step(dt).end(30 * dt).build()) {
            State state = simulation.state();
            for (double entropy = state.entropy(); simulation.advance(); entropy = state.entropy()) {
                assertTrue(state.minFraction() >= 0 && state.entropy() <= entropy + 1e-13);
                assertEquals(0.05, state.mass(0), 1e-13);
            }
        }
    }

    @Test
    void everyWayToTheSteadyStateEndsThere() {
        for (Simulation.Builder builder : List.of(
                cosine(),
                cosine().step(0.01),
                cosine().timeTolerance(1e-4).order(2).outputEvery(0.5))) {
            try (Simulation simulation = builder.untilSteady()
                    .probe("left", (x, y, z) -> x < 0.3)
                    .probeAt("end", 1)
                    .build()) {
                State state = simulation.run();
                assertEquals(0.3, state.probe(0, 0), 1e-9);
                assertEquals(0.25, state.probe(1, 1), 1e-9);
            }
        }
    }
}
