package org.crossdiff.simulation;

import static org.crossdiff.simulation.Samples.PAIR;
import static org.crossdiff.simulation.Samples.across;
import static org.crossdiff.simulation.Samples.fixed;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import org.crossdiff.internal.mesh.DisjointSets;
import org.crossdiff.mesh.Grid;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Material;
import org.crossdiff.model.Reaction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Ragged pore spaces: dead ends, closed pores and the cost of a solve. */
class PoreSpacesTest {
    /** Smooth noise that is the same on any grid of a fixed voxel size; a share of about {@code level} is true. */
    private static IntPredicate blobs(Grid grid, double level, long seed) {
        double[] waves = new SplittableRandom(seed).doubles(160, -0.7, 0.7).toArray();
        double[] noise = new double[grid.cellCount()];
        Arrays.setAll(noise, cell -> {
            int[] at = {cell % grid.cells(0), cell / grid.cells(0) % grid.cells(1), cell / grid.cells(0) / grid.cells(1)
            };
            double sum = 0;
            for (int w = 0; w < waves.length; w += 4) {
                sum += Math.sin(waves[w] * at[0] + waves[w + 1] * at[1] + waves[w + 2] * at[2] + 99 * waves[w + 3]);
            }
            return sum;
        });
        double threshold = Arrays.stream(noise)
                .sorted()
                .skip((long) (level * noise.length))
                .findFirst()
                .orElseThrow();
        return cell -> noise[cell] < threshold;
    }

    @Test
    void aBlockedSampleHasNoEffectiveDiffusivity() {
        try (Simulation simulation = across(
                        Grid.uniform(9, 4), Material.solid("dam").inCells(cell -> cell % 9 == 4))
                .build()) {
            assertEquals(1, simulation.run().fraction(0, 3), 1e-10);
            assertEquals(Double.NaN, simulation.state().fraction(0, 4));
            assertEquals(
                    Double.POSITIVE_INFINITY,
                    simulation.effectiveTransport().orElseThrow().tortuosity());
        }
    }

    /** The path has no width to spare, so its resistance is its length. */
    @Test
    void aWindingPathWithDeadEndsCostsNoAccuracy() {
        int side = 101;
        IntPredicate wall = cell -> {
            int i = cell % side;
            int j = cell / side;
            boolean gap = i % 4 == 1 ? j == 10 : j == side - 11;
            return (i % 2 == 1 && !gap) || ((i == 0 || i == side - 1) && j != (i == 0 ? 10 : side - 11));
        };
        Grid grid = Cases.box(new int[] {side, side}, side, side);
        try (Simulation simulation =
                across(grid, Material.solid("wall").inCells(wall)).build()) {
            assertEquals(1, simulation.run().flow(1, 0) * (side + 49 * 80), 1e-7);
            assertEquals(0, simulation.state().rescuedSteps());
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-3, 1e7})
    void everyClosedPoreKeepsWhatItHolds(double step) {
        Grid grid = Grid.uniform(60, 500);
        IntPredicate solid = blobs(grid, 0.6, 1);
        Simulation.Builder builder = Simulation.builder(Cases.published(), grid)
                .material(Material.solid("rock").inCells(solid));
        builder.initial("A", (x, y, z, t) -> x < 0.5 ? 1 : 0).initial("B", (x, y, z, t) -> x > 0.5 && y < 0.5 ? 1 : 0);
        DisjointSets pores = new DisjointSets(grid.cellCount());
        for (int cell = 0; cell < grid.cellCount(); cell++) {
            for (int other : new int[] {cell % 60 > 0 ? cell - 1 : cell, cell >= 60 ? cell - 60 : cell}) {
                if (!solid.test(cell) && !solid.test(other)) {
                    pores.join(cell, other);
                }
            }
        }
        try (Simulation simulation =
                (step == 0 ? builder.untilSteady() : builder.step(step).end(3 * step)).build()) {
            double[][] before = Cases.fractions(simulation.state(), 3, grid);
            double[][] after = Cases.fractions(simulation.run(), 3, grid);
            for (int i = 0; i < 3; i++) {
                double[] gain = new double[grid.cellCount()];
                for (int cell = 0; cell < gain.length; cell++) {
                    gain[pores.find(cell)] += solid.test(cell) ? 0 : after[i][cell] - before[i][cell];
                    assertTrue(step == 1e-3 || !(Math.abs(after[i][cell] - after[i][pores.find(cell)]) > 1e-9));
                }
                assertArrayEquals(new double[gain.length], gain, 1e-10);
            }
            assertTrue(simulation.connectedParts().size() > 10);
            assertTrue(step == 1e-3 || simulation.state().rescuedSteps() == 0);
        }
    }

    @Test
    void cyclesGrowNeitherWithTheImageNorWithTheContrast() {
        int small = cycles(Grid.uniform(32, 32, 32), 0);
        for (double porosity : new double[] {0, 0.1, 1e-5, 1e-9}) {
            int large = cycles(Grid.uniform(64, 64, 64), porosity);
            assertTrue(
                    large <= 1.6 * small && large < 60,
                    small + " cycles become " + large + " at a porosity of " + porosity);
        }
    }

    private static int cycles(Grid grid, double porosity) {
        Material rock = porosity == 0 ? Material.solid("rock") : Material.porous("rock", porosity, 1);
        int[] cycles = {0};
        try (Simulation simulation =
                across(grid, rock.inCells(blobs(grid, 0.55, 2))).build()) {
            assertEquals(
                    0,
                    simulation
                            .run(state -> cycles[0] += state.linearIterations())
                            .rescuedSteps());
        }
        return cycles[0];
    }

    private static Simulation.Builder reactingImage() {
        Grid grid = Grid.uniform(40, 30, 20).periodic(1);
        Simulation.Builder builder =
                Cases.hills(Cases.published(), grid, true).order(2).step(1e-4).end(5e-4);
        builder.material(Material.porous("binder", 0.1, 3).inCells(blobs(grid, 0.5, 3)));
        builder.material(Material.solid("grain").inCells(blobs(grid, 0.4, 4)));
        builder.boundary(Boundary.flux("grain", Map.of("A", Field.constant(1e-3), "B", Field.constant(-1e-3)))
                .on("grain"));
        builder.boundary(Boundary.fractions("left", Map.of("A", (x, y, z, t) -> 0.5 * y, "B", Field.constant(0.1))));
        return builder.reaction(new Reaction(Map.of("A", 1, "B", 1), Map.of("C", 2), Field.constant(50)), "binder");
    }

    @Test
    void threadsKernelsAndARestartChangeNoBit() throws IOException {
        Grid grid = Grid.uniform(40, 30, 20);
        double[][] expected = Cases.solve(reactingImage().threads(1), 3, grid);
        assertArrayEquals(expected, Cases.solve(reactingImage().threads(3).kernel(Kernel.SCALAR), 3, grid));
        ByteArrayOutputStream saved = new ByteArrayOutputStream();
        try (Simulation first = reactingImage().build()) {
            first.advance();
            first.advance();
            first.save(saved);
        }
        try (Simulation second = reactingImage().restore(new ByteArrayInputStream(saved.toByteArray()))) {
            assertArrayEquals(expected, Cases.fractions(second.run(), 3, grid));
        }
    }

    /** A channel beside a wall, in which lies a closed pore of two cells. */
    private static Simulation.Builder catalystWithAPore(UnaryOperator<Boundary> change) {
        Material catalyst = Material.solid("catalyst").inCells(cell -> cell >= 10 && cell != 24 && cell != 25);
        Boundary draw = Boundary.flux("wall", Map.of("A", Field.constant(0.01), "B", Field.constant(-0.01)))
                .on("catalyst");
        return Simulation.builder(PAIR, Cases.box(new int[] {10, 4}, 1, 0.4))
                .initial("A", 0.5)
                .untilSteady()
                .material(catalyst)
                .boundary(fixed("left", 0.5))
                .boundary(change.apply(draw));
    }

    @Test
    void aFluxThatEmptiesAClosedPoreIsRefusedAtOnceUnlessItSkipsIt() {
        try (Simulation simulation = catalystWithAPore(draw -> draw).build()) {
            String message =
                    assertThrows(SolveException.class, simulation::advance).getMessage();
            assertTrue(
                    message.contains("A runs out in a closed pore of 2 cells") && message.contains("skip_closed_pores"),
                    message);
        }
        try (Simulation simulation =
                catalystWithAPore(Boundary::skippingClosedPores).build()) {
            assertEquals(-0.01, simulation.run().flow(0, 0), 1e-12);
            assertEquals(0.5, simulation.state().fraction(0, 24));
            assertEquals(
                    List.of("boundary.wall skips closed pores, which leaves an area of 1.0 out of 1.6"),
                    simulation.notices());
        }
    }
}
