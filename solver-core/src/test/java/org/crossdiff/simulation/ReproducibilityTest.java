package org.crossdiff.simulation;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Flow;
import org.crossdiff.model.Reaction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The same bits whatever the threads, the kernel or a restart. The saved state holds every result, so it is compared. */
class ReproducibilityTest {
    static Stream<Simulation.Builder> runs() {
        Stream<Simulation.Builder> awkward = Stream.of(1, 15, 16, 17, 30, 31, 32, 33, 127, 129, 257)
                .map(cells -> closed(Grid.uniform(cells, 3), 2 + cells % 4));
        return Stream.concat(
                awkward,
                Stream.of(
                        closed(Grid.uniform(211, 193), 3),
                        closed(Grid.uniform(70, 29, 30), 3),
                        closed(Grid.uniform(5121), 3),
                        closed(Cases.honeycomb(70, 2), 4),
                        closed(Grid.uniform(131, 151).periodic(0).periodic(1), 3)
                                .linearSolver(LinearSolver.BICGSTAB),
                        closed(Grid.graded(Cases.graded(20, 4), Cases.graded(18, 2), Cases.graded(61, 3)), 4)
                                .order(2),
                        open(Cases.honeycomb(110, 1)).step(1e-4).end(6e-4),
                        open(Grid.uniform(40, 30)).timeTolerance(1e-3).order(2).end(0.1),
                        open(Grid.uniform(50)).untilSteady(),
                        closed(Grid.uniform(131, 97), 3).flow(Flows.vortex(40)).order(2),
                        Cases.hills(Liquids.vignes().activity(Liquids.nrtl()).build(), Grid.uniform(131, 97), true)
                                .order(2)
                                .step(1e-3)
                                .end(6e-3),
                        open(Grid.uniform(90, 140))
                                .reaction(Liquids.turning(Liquids.law("(1 + x + 100*t)/(1 + A)^1.5")))
                                .boundary(Boundary.flux("left", Map.of("C", Liquids.law("3*C")))
                                        .withRest("A")
                                        .withReaction(Liquids.turning(Field.constant(1e6))))
                                .step(1e-4)
                                .end(6e-4),
                        closed(Grid.uniform(40, 30), 4).flow(Flows.vortex(4e3)),
                        open(Grid.uniform(120, 101))
                                .flow(Flow.stefan())
                                .boundary(Flows.liquid("left", 0.3, 0.5))
                                .step(1e-4)
                                .end(6e-4),
                        open(Cases.honeycomb(40, 1))
                                .flow(Flows.DUSTY)
                                .material(Flows.plug("plug", 1e-3, Samples.EVERYWHERE))
                                .order(2)
                                .step(1e-4)
                                .end(6e-4)));
    }

    private static Simulation.Builder closed(Mesh mesh, int species) {
        return Cases.hills(Cases.random(species, 10, new SplittableRandom(1)), mesh, true)
                .step(2e-3)
                .end(14e-3);
    }

    private static Simulation.Builder open(Mesh mesh) {
        return Cases.hills(Cases.published(), mesh, false)
                .boundary(Boundary.fractions("right", Map.of("A", Field.constant(0.5), "B", Field.constant(0.1))))
                .reaction(new Reaction(Map.of("A", 1), Map.of("B", 1), Field.constant(3)));
    }

    @ParameterizedTest
    @MethodSource("runs")
    void threadsKernelAndRestartChangeNoBit(Simulation.Builder builder) throws IOException {
        byte[] midway;
        byte[] expected;
        try (Simulation simulation = builder.threads(1).kernel(Kernel.VECTOR).build()) {
            simulation.advance();
            simulation.advance();
            simulation.advance();
            midway = saved(simulation);
            simulation.run();
            expected = saved(simulation);
        }
        try (Simulation simulation = builder.threads(3).kernel(Kernel.SCALAR).build()) {
            simulation.run();
            assertEquals(Kernel.SCALAR, simulation.kernel());
            assertArrayEquals(expected, saved(simulation));
        }
        try (Simulation simulation =
                builder.threads(2).kernel(Kernel.VECTOR).restore(new ByteArrayInputStream(midway))) {
            simulation.run();
            assertArrayEquals(expected, saved(simulation));
        }
    }

    @Test
    void aSavedStateKeepsItsFractionsOnCellsOfOtherVolumes() throws IOException {
        Grid grid = Grid.uniform(20);
        ByteArrayOutputStream saved = new ByteArrayOutputStream();
        double[][] before;
        try (Simulation first = Cases.hills(Cases.published(), grid, false)
                .step(1e-12)
                .end(1e-12)
                .build()) {
            before = Cases.fractions(first.run(), 3, grid);
            first.save(saved);
        }
        Simulation.Builder builder = Cases.hills(Cases.published(), grid.withArea(x -> x < 0.05 ? 0.9 : 1), false);
        try (Simulation second =
                builder.step(1e-12).end(2e-12).restore(new ByteArrayInputStream(saved.toByteArray()))) {
            assertEquals(0, Cases.distance(before, Cases.fractions(second.run(), 3, grid)), 1e-8);
            assertTrue(second.notices().stream().anyMatch(notice -> notice.contains("volumes")));
        }
    }

    @Test
    void refusesStateThatIsCutShortOrAnothers() throws IOException {
        try (Simulation simulation = closed(Grid.uniform(9), 3).build()) {
            byte[] bytes = saved(simulation);
            assertThrows(IOException.class, () -> closed(Grid.uniform(10), 3).restore(new ByteArrayInputStream(bytes)));
            assertThrows(
                    IOException.class,
                    () -> closed(Grid.uniform(9), 3)
                            .restore(new ByteArrayInputStream(Arrays.copyOf(bytes, bytes.length - 1))));
        }
    }

    private static byte[] saved(Simulation simulation) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        simulation.save(bytes);
        return bytes.toByteArray();
    }
}
