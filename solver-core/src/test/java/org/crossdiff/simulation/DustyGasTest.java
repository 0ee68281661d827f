package org.crossdiff.simulation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Reaction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DustyGasTest {
    private static final double LENGTH = 1e-3;

    @ParameterizedTest
    @ValueSource(doubles = {1e-8, 1e-6, 1e-4})
    void grahamsLawHoldsAtEqualPressures(double diameter) {
        try (Simulation simulation = Flows.even(Flows.GASES, Cases.box(new int[] {30}, LENGTH), Flows.DUSTY)
                .material(Flows.plug("plug", diameter, Samples.EVERYWHERE))
                .boundary(Flows.fixed("left", 0.8, 0.1))
                .boundary(Flows.fixed("right", 0, 0.3))
                .untilSteady()
                .build()) {
            State end = simulation.run();
            double sum = IntStream.range(0, 3)
                    .mapToDouble(i -> end.flow(1, i) * Math.sqrt(Flows.MASSES[i]))
                    .sum();
            assertEquals(0, sum, 1e-7 * end.flow(1, 0) * Math.sqrt(Flows.MASSES[0]));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-8, 1e-6, 2e-5})
    void aPureGasFlowsByKnudsenAndPoiseuille(double diameter) {
        try (Simulation simulation = Simulation.builder(Flows.GASES, Cases.box(new int[] {200}, LENGTH))
                .flow(Flows.DUSTY)
                .initial("A", 1)
                .initial("B", 0)
                .material(Flows.plug("plug", diameter, Samples.EVERYWHERE))
                .boundary(Flows.fixed("left", 1, 0).withPressure(Field.constant(3 * Flows.PRESSURE)))
                .boundary(Boundary.outflow("right"))
                .untilSteady()
                .build()) {
            double viscous = diameter * diameter / 32 * 2 * Flows.PRESSURE / Flows.VISCOSITY;
            assertEquals(
                    1, simulation.run().flow(1, 0) / (0.1 * (Flows.knudsen(0, diameter) + viscous) * 2 / LENGTH), 5e-3);
        }
    }

    @Test
    void twoLayersConvergeAtSecondOrder() {
        double coarse = missAcrossLayers(40);
        assertTrue(coarse < 1e-4, "miss " + coarse);
        assertEquals(4, coarse / missAcrossLayers(80), 0.5);
    }

    /** Marches the differential equations back from the right end with the computed fluxes. */
    private static double missAcrossLayers(int cells) {
        try (Simulation simulation = Flows.even(Flows.GASES, Cases.box(new int[] {cells}, LENGTH), Flows.DUSTY)
                .material(Flows.plug("support", 1e-6, Samples.EVERYWHERE))
                .material(Flows.plug("skin", 1e-7, (x, y, z) -> x > 0.75 * LENGTH))
                .boundary(Flows.fixed("left", 0.5, 0.3).withPressure(Field.constant(1.5 * Flows.PRESSURE)))
                .boundary(Flows.fixed("right", 0.2, 0.3))
                .untilSteady()
                .build()) {
            State end = simulation.run();
            double[] inPores =
                    IntStream.range(0, 3).mapToDouble(i -> 10 * end.flow(1, i)).toArray();
            double[] between =
                    new SteadyProfile(Flows.GASES, inPores, 1e-7).march(new double[] {0.2, 0.3, 0.5}, -0.25 * LENGTH);
            double[] left = new SteadyProfile(Flows.GASES, inPores, 1e-6).march(between, -0.75 * LENGTH);
            return Cases.distance(new double[][] {left}, new double[][] {{0.75, 0.45, 0.3}});
        }
    }

    @Test
    void aSplittingGasRaisesThePressureOfASealedPlug() {
        Grid grid = Cases.box(new int[] {6, 5}, LENGTH, LENGTH);
        try (Simulation simulation = Flows.even(Flows.GASES, grid, Flows.DUSTY)
                .material(Flows.plug("plug", 1e-6, Samples.EVERYWHERE))
                .reaction(new Reaction(Map.of("A", 1), Map.of("B", 2), Field.constant(0.4)))
                .order(2)
                .step(0.005)
                .end(1)
                .build()) {
            State end = simulation.run();
            double total = 1 + 0.3 * (1 - 1 / Math.E);
            assertEquals(total, Flows.pressure(end, grid)[7] / Flows.PRESSURE, 1e-5);
            assertEquals(0.3 / Math.E / total, end.fraction(0, 7), 1e-5);
        }
    }

    static Stream<Arguments> vessels() {
        return Stream.of(1e-8, 2e-5)
                .flatMap(diameter -> Stream.of(Grid.uniform(40), Grid.uniform(16, 12), Cases.honeycomb(12, 3))
                        .map(mesh -> Arguments.of(mesh, diameter)));
    }

    @ParameterizedTest
    @MethodSource("vessels")
    void pureGasesAtUnequalPressuresMixWithFallingFreeEnergy(Mesh mesh, double diameter) {
        double[] high = IntStream.range(0, mesh.cellCount())
                .mapToDouble(cell -> mesh.centre(cell, 0) < 0.3 ? 1 : 0)
                .toArray();
        double share = Arrays.stream(high).average().orElseThrow();
        List<Double> entropies = new ArrayList<>();
        try (Simulation simulation = Simulation.builder(Flows.GASES, mesh)
                .flow(Flows.DUSTY)
                .material(Flows.plug("plug", diameter, Samples.EVERYWHERE))
                .initial("A", high)
                .initial("B", 0)
                .initialPressure(Arrays.stream(high)
                        .map(inside -> (1 + 14 * inside) * Flows.PRESSURE)
                        .toArray())
                .untilSteady()
                .build()) {
            State end = simulation.run(state -> {
                assertTrue(state.minFraction() >= 0);
                assertEquals(15 * share, state.mass(0) / (0.4 * Cases.volume(mesh)), 1e-12);
                assertTrue(entropies.stream().allMatch(earlier -> earlier > state.entropy() - 1e-12));
                entropies.add(state.entropy());
            });
            assertEquals(1 + 14 * share, Flows.pressure(end, mesh)[0] / Flows.PRESSURE, 1e-8);
            assertEquals(15 * share / (1 + 14 * share), end.fraction(0, 0), 1e-8);
        }
    }
}
