package org.crossdiff.simulation;

import static org.crossdiff.simulation.Samples.EVERYWHERE;
import static org.crossdiff.simulation.Samples.PAIR;
import static org.crossdiff.simulation.Samples.across;
import static org.crossdiff.simulation.Samples.fixed;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.crossdiff.mesh.Coordinates;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.UnstructuredMesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Gas;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Material;
import org.crossdiff.model.Mixture;
import org.crossdiff.model.Reaction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Materials and solids against exact solutions, and their faults. */
class MaterialsTest {
    static Stream<Arguments> layers() {
        return Stream.of(
                        Grid.uniform(20),
                        Grid.uniform(20, 7),
                        Grid.uniform(150, 70),
                        Grid.graded(new double[] {0, 0.1, 0.4, 0.45, 1}, Cases.graded(9, 30)),
                        Grid.uniform(10, 3, 4).periodic(2))
                .flatMap(grid -> Stream.of(2.0, 25.0, 1e9).map(contrast -> Arguments.of(grid, contrast)));
    }

    @ParameterizedTest
    @MethodSource("layers")
    void aProfileIsLinearOnBothSidesOfAJump(Grid grid, double contrast) {
        Material tight = Material.porous("tight", 0.5, contrast / 2).where((x, y, z) -> x > 0.4);
        try (Simulation simulation = across(grid, tight).build()) {
            State end = simulation.run();
            double flux = 1 / (0.4 + 0.6 * contrast);
            assertEquals(1, end.flow(1, 0) / flux, 1e-8);
            for (int cell = 0; cell < grid.cellCount(); cell++) {
                double x = grid.centre(cell, 0);
                assertEquals(x < 0.4 ? 1 - flux * x : flux * contrast * (1 - x), end.fraction(0, cell), 1e-10);
            }
            EffectiveTransport found = simulation.effectiveTransport().orElseThrow();
            assertEquals(0.7, found.porosity(), 1e-13);
            assertEquals(1, found.tortuosity() * flux / 0.7, 1e-8);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-4, 1e-6, 1e-8, 1e-11})
    void theFaintFlowThroughATightSlabIsRightOrDoubted(double porosity) {
        Material slab = Material.porous("slab", porosity, 1).where((x, y, z) -> Math.abs(x - 0.5) < 0.1);
        try (Simulation simulation = across(Grid.uniform(100, 40), slab).build()) {
            double miss = simulation.run().flow(1, 0) * (0.8 + 0.2 / porosity) - 1;
            boolean doubted = simulation.notices().stream().anyMatch(note -> note.contains("round-off"));
            assertEquals(porosity < 1e-10, doubted);
            assertEquals(0, miss, doubted ? 1e-3 : 1e-5);
        }
    }

    @Test
    void aTraceAtABoundaryDrivesItsSteadyFlow() {
        Material tight = Material.porous("tight", 0.5, 4).where((x, y, z) -> x > 0.5);
        try (Simulation simulation = Simulation.builder(PAIR, Grid.uniform(40, 10))
                .initial("A", 0.5)
                .material(tight)
                .boundary(fixed("left", 1e-12))
                .boundary(fixed("right", 0))
                .untilSteady()
                .build()) {
            assertEquals(1, simulation.run().flow(1, 0) * 4.5e12, 1e-6);
        }
    }

    @Test
    void aProbeOnTheSurfaceOfASolidReadsTheFluid() {
        Material wall = Material.solid("wall").where((x, y, z) -> Math.abs(y - 0.5) < 0.25);
        try (Simulation simulation = across(Grid.uniform(10, 4), wall)
                .probeAt("below", 0.25, 0.25)
                .probeAt("above", 0.25, 0.75)
                .build()) {
            State end = simulation.run();
            assertEquals(0.75, end.probe(0, 0), 1e-9);
            assertEquals(0.75, end.probe(1, 0), 1e-9);
        }
    }

    @Test
    void aTortuosityBelowOneIsRemarkedOn() {
        try (Simulation simulation = across(
                        Grid.uniform(10), Material.porous("odd", 0.5, 0.25).where(EVERYWHERE))
                .build()) {
            assertTrue(simulation.notices().stream().anyMatch(note -> note.contains("a tortuosity is 0.25")));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"CYLINDRICAL", "SPHERICAL"})
    void shellsResistInSeriesAroundASolidCore(Coordinates coordinates) {
        Grid grid = Cases.box(new int[] {8}, 4).withCoordinates(coordinates);
        Grid hollow = Grid.uniform(new int[] {7}, new double[] {3.5}, new double[] {0.5})
                .withCoordinates(coordinates);
        DoubleUnaryOperator potential =
                r -> coordinates == Coordinates.SPHERICAL ? -1 / (4 * Math.PI * r) : Math.log(r) / (2 * Math.PI);
        double resistance = 8 * (potential.applyAsDouble(2) - potential.applyAsDouble(1))
                + potential.applyAsDouble(4)
                - potential.applyAsDouble(2);
        for (Grid mesh : List.of(hollow, grid)) {
            Simulation.Builder builder =
                    Simulation.builder(PAIR, mesh).initial("A", 0).untilSteady();
            builder.material(Material.porous("coat", 0.25, 2).where((x, y, z) -> x < 2));
            builder.material(Material.solid("core").where((x, y, z) -> x < 1));
            try (Simulation simulation = builder.boundary(fixed("core", 1).on("core"))
                    .boundary(fixed("right", 0))
                    .build()) {
                // A grid that reaches the centre takes the faces' own areas, which is of second order.
                assertEquals(1, simulation.run().flow(1, 0) * resistance, mesh == hollow ? 1e-9 : 0.07);
                assertEquals(Optional.empty(), simulation.effectiveTransport());
            }
        }
    }

    @Test
    void aGradedPorosityIsOfSecondOrder() {
        Material graded = Material.porous("graded", (x, y, z, t) -> Math.exp(-5 * x), Field.constant(1))
                .where(EVERYWHERE);
        double[] errors = new double[2];
        for (int k = 0; k < 2; k++) {
            try (Simulation simulation =
                    across(Grid.uniform(20 << k, 3), graded).build()) {
                errors[k] = simulation.run().flow(1, 0) * Math.expm1(5) / 5 - 1;
            }
        }
        assertEquals(4, errors[0] / errors[1], 0.05);
    }

    @Test
    void straightPoresHaveATortuosityOfOneInAnyMixture() {
        Simulation.Builder builder = Simulation.builder(Cases.published(), Cases.box(new int[] {6, 30}, 2e-3, 1e-3))
                .initial("A", 0.3)
                .initial("B", 0.3);
        builder.material(Material.solid("ribs").inCells(cell -> cell % 3 == 0));
        builder.boundary(Boundary.fractions("top", Map.of("A", Field.constant(0.7), "B", Field.constant(0.1))));
        builder.boundary(Boundary.fractions("bottom", Map.of("A", Field.constant(0.1), "B", Field.constant(0.5))));
        try (Simulation simulation = builder.untilSteady().build()) {
            assertEquals(Optional.empty(), simulation.effectiveTransport());
            simulation.run();
            EffectiveTransport found = simulation.effectiveTransport().orElseThrow();
            assertEquals(1, found.axis());
            assertEquals(2.0 / 3, found.relativeDiffusivity(), 1e-8);
            assertEquals(1, found.tortuosity(), 1e-8);
            assertEquals(
                    List.of(
                            new ConnectedPart(60, List.of("top", "bottom")),
                            new ConnectedPart(60, List.of("top", "bottom"))),
                    simulation.connectedParts());
        }
    }

    @Test
    void aSolidIsAWallAlsoInHardSteps() {
        Grid whole = Grid.uniform(20, 10);
        Grid cut = Cases.box(new int[] {11, 10}, 0.55, 1);
        double[][][] found = new double[2][][];
        double[][][][] fluxes = {new double[3][2][200], new double[3][2][110]};
        for (int k = 0; k < 2; k++) {
            Simulation.Builder builder = Simulation.builder(Cases.ternary(0.001, 0.2, 10), k == 0 ? whole : cut)
                    .step(1e-4)
                    .end(3e-4);
            builder.initial("A", (x, y, z, t) -> x < 0.2 ? 1 : 0)
                    .initial("B", (x, y, z, t) -> x > 0.2 && y < 0.5 ? 1 : 0);
            try (Simulation simulation = (k == 0
                            ? builder.material(Material.solid("block").where((x, y, z) -> x > 0.55))
                            : builder)
                    .build()) {
                found[k] = Cases.fractions(simulation.run(), 3, k == 0 ? whole : cut);
                simulation.state().copyFluxes(fluxes[k]);
                assertTrue(simulation.state().rescuedSteps() > 0);
            }
        }
        for (int cell = 0; cell < 110; cell++) {
            int same = cell / 11 * 20 + cell % 11;
            for (int i = 0; i < 3; i++) {
                assertEquals(found[1][i][cell], found[0][i][same], 1e-9);
                assertEquals(fluxes[1][i][cell % 2][cell], fluxes[0][i][cell % 2][same], 1e-4);
            }
        }
    }

    @Test
    void aMolarFluxOnASolidArrivesPerTotalArea() {
        Mixture air = Gas.mixture(353, 101_325, "O2", "N2")
                .diffusivity("O2", "N2", 3e-5)
                .build();
        double total = 101_325 / (8.314462618 * 353);
        Field draw = air.fromMolar(Field.constant(0.05));
        Simulation.Builder builder = Simulation.builder(air, Cases.box(new int[] {10, 2}, 1e-3, 1))
                .initial("O2", 0.21)
                .untilSteady();
        builder.material(Material.porous("paper", 0.5, 2).where(EVERYWHERE));
        builder.material(Material.solid("catalyst").where((x, y, z) -> x > 8e-4));
        builder.boundary(Boundary.fractions("left", Map.of("O2", Field.constant(0.21))));
        builder.boundary(Boundary.flux("layer", Map.of("O2", draw, "N2", air.fromMolar(Field.constant(-0.05))))
                .on("catalyst"));
        try (Simulation simulation = builder.probe("all", EVERYWHERE).build()) {
            State end = simulation.run();
            assertEquals(0.05, end.flow(1, 0) * total, 1e-15);
            assertEquals(0.21 - 0.05 / total / (3e-5 / 4) * 4e-4, end.probe(0, 0), 1e-9);
            double[][][] fluxes = new double[2][2][20];
            end.copyFluxes(fluxes);
            for (int cell = 0; cell < 20; cell++) {
                assertEquals(cell % 10 < 8 ? 0.05 : 0, fluxes[0][0][cell] * total, 1e-8);
            }
        }
    }

    @Test
    void cellsOfOnesOwnTakeAMaterialByTheirCentres() {
        UnstructuredMesh mesh = Cases.honeycomb(12, 1);
        Simulation.Builder builder = Simulation.builder(PAIR, mesh)
                .initial("A", (x, y, z, t) -> x < 0.3 ? 1 : 0)
                .untilSteady();
        builder.material(Material.porous("tight", 1e-3, 5).where((x, y, z) -> x < 0.3));
        double tight = IntStream.range(0, 144)
                .filter(cell -> mesh.centre(cell, 0) < 0.3)
                .count();
        try (Simulation simulation = builder.build()) {
            assertEquals(
                    1e-3 * tight / (1e-3 * tight + 144 - tight),
                    simulation.run().fraction(0, 0),
                    1e-12);
        }
    }

    static Stream<Arguments> faults() {
        Material solid = Material.solid("rock").where((x, y, z) -> x > 0.5);
        Reaction decay = new Reaction(Map.of("A", 1), Map.of("B", 1), Field.constant(1));
        return Stream.of(
                fault("material", "every cell is solid", builder -> builder.material(solid.where(EVERYWHERE))),
                fault("material.m", "where", builder -> builder.material(Material.porous("m", 0.5, 1))),
                fault(
                        "material.m.porosity",
                        "is 0.0",
                        builder -> builder.material(Material.porous("m", 0, 1).where(EVERYWHERE))),
                fault(
                        "material.m.porosity",
                        "x = 0.875",
                        builder -> builder.material(Material.porous("m", (x, y, z, t) -> x + 0.2, Field.constant(1))
                                .where(EVERYWHERE))),
                fault(
                        "material.m.tortuosity",
                        "is -1.0",
                        builder -> builder.material(Material.porous("m", 1, -1).where(EVERYWHERE))),
                fault(
                        "material.rock",
                        "rename",
                        builder -> builder.material(solid).material(solid)),
                fault(
                        "boundary.right",
                        "only solid",
                        builder -> builder.material(solid).boundary(fixed("right", 0))),
                fault(
                        "boundary.b.material",
                        "[rock]",
                        builder ->
                                builder.material(solid).boundary(fixed("b", 0).on("rocks"))),
                fault(
                        "reaction.1.in",
                        "no fluid",
                        builder -> builder.material(solid).reaction(decay, "rock")),
                fault("probe.p", "solid", builder -> builder.material(solid).probeAt("p", 0.9, 0.5)),
                fault("concentration", "moles", builder -> builder.initial("A", PAIR.fromMolar(Field.constant(1)))));
    }

    private static Arguments fault(String setting, String words, UnaryOperator<Simulation.Builder> change) {
        return Arguments.of(setting, words, change);
    }

    @ParameterizedTest
    @MethodSource("faults")
    void aFaultNamesItsSetting(String setting, String words, UnaryOperator<Simulation.Builder> change) {
        Simulation.Builder sound =
                Simulation.builder(PAIR, Grid.uniform(4, 4)).initial("A", 0.5).untilSteady();
        InvalidInputException fault = assertThrows(
                InvalidInputException.class, () -> change.apply(sound).build().close());
        assertEquals(setting, fault.setting());
        assertTrue(fault.getMessage().contains(words), fault.getMessage());
    }
}
