package org.crossdiff.simulation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.MeshBuilder;
import org.crossdiff.mesh.UnstructuredMesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Mixture;
import org.crossdiff.model.Reaction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The solver's tolerance bounds the error of a step, however slow its slowest mode. */
class ToleranceTest {
    private static final Mixture BINARY =
            Mixture.of("A", "B").friction("A", "B", 1).build();

    /** Beside the first forty: those in which multigrid's estimate is noise, falls short, or overlooks a cluster. */
    static LongStream seeds() {
        LongStream misleading = LongStream.of(105, 138, 145, 165, 2033, 2137, 2632, 2846, 4580, 5686);
        return LongStream.concat(LongStream.range(0, 40), misleading);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void stepsSolveTheSchemeInSeventyDigits(long seed) {
        ScaleCase drawn = new ScaleCase(seed);
        assertTrue(drawn.worstError() <= 1e-10, drawn.story::toString);
    }

    /** The duct narrows by 3e-12, so the residual's norm sees only its wide end. */
    @Test
    void biCgStabKeepsNewtonQuickWhereCellsDifferInSize() {
        assertTrue(newtonIterations(75, LinearSolver.BICGSTAB) <= 2 * newtonIterations(75, LinearSolver.DIRECT));
    }

    @ParameterizedTest
    @EnumSource(LinearSolver.class)
    void aReactionFarSlowerThanDiffusionRunsAtItsOwnRate(LinearSolver linear) {
        for (Mesh mesh :
                List.of(Grid.uniform(300), Grid.uniform(20, 9), Grid.uniform(6, 5, 7), Cases.honeycomb(9, 1))) {
            for (double dt : new double[] {1e4, 1e8, 1e18}) {
                Simulation.Builder builder = Simulation.builder(Cases.published(), mesh)
                        .initial("A", 0.6)
                        .initial("B", 0)
                        .reaction(new Reaction(Map.of("A", 2), Map.of("B", 2), Field.constant(0.5 / dt)))
                        .linearSolver(linear);
                double exact = 0.6;
                for (int step = 0; step < 5; step++) {
                    exact = (Math.sqrt(1 + 4 * exact) - 1) / 2;
                }
                double[][] u = Cases.solve(builder.step(dt).end(5 * dt), 3, mesh, ToleranceTest::isNotRescued);
                for (int cell = 0; cell < mesh.cellCount(); cell++) {
                    assertEquals(exact, u[0][cell], 3e-10);
                    assertEquals(0.4, u[2][cell], 3e-10);
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource(LinearSolver.class)
    void aChamberFillsThroughAPinhole(LinearSolver linear) {
        for (double area : new double[] {1e-11, 1e-15, 1e-30}) {
            Grid duct = Grid.uniform(100).withArea(x -> x < 0.3 ? area : 1);
            Simulation.Builder builder = Simulation.builder(BINARY, duct)
                    .initial("A", 0)
                    .boundary(Boundary.fractions("left", Map.of("A", Field.constant(1))))
                    .linearSolver(linear);
            double[][] u = Cases.solve(builder.step(0.1 / area).end(0.9 / area), 2, duct);
            assertEquals(1 - Math.pow(1 + 0.1 / (0.3 * 0.7), -9), u[0][99], 1e-9);
        }
    }

    @ParameterizedTest
    @EnumSource(LinearSolver.class)
    void separatePartsKeepTheirOwnMasses(LinearSolver linear) {
        for (double dt : new double[] {1e-3, 1, 1e9}) {
            Mesh rods = twoRods(40);
            Simulation.Builder builder = Cases.hills(Cases.published(), rods, true)
                    .tolerance(1e-3)
                    .order(2)
                    .linearSolver(linear);
            try (Simulation simulation = builder.step(dt).end(6 * dt).build()) {
                double[][] start = Cases.fractions(simulation.state(), 3, rods);
                double[][] end = Cases.fractions(simulation.run(), 3, rods);
                for (int i = 0; i < 3; i++) {
                    assertEquals(
                            Arrays.stream(start[i], 0, 40).sum(),
                            Arrays.stream(end[i], 0, 40).sum(),
                            1e-12);
                }
            }
        }
    }

    @Test
    void longStepsCloseTheBooksWithinTheTolerance() {
        Grid grid = Grid.uniform(40, 30);
        Simulation.Builder builder = Cases.hills(Cases.published(), grid, false)
                .boundary(Boundary.fractions("left", Map.of("A", Field.constant(0.7), "B", Field.constant(0.1))))
                .reaction(new Reaction(Map.of("A", 1), Map.of("B", 1), Field.constant(3)))
                .tolerance(1e-7);
        try (Simulation simulation = builder.step(10).end(50).build()) {
            double correction = simulation.run().balanceCorrection();
            assertTrue(correction > 0 && correction <= 1e-7, "the correction is " + correction);
        }
    }

    @Test
    void aMeshTooLargeToEliminateAndTooUnevenForDoublesIsRefused() {
        double[] thin = Cases.graded(40, 1.01);
        Arrays.setAll(thin, node -> 1e-9 * thin[node]);
        Grid grid = Grid.graded(Cases.graded(40, 1.01), Cases.graded(40, 1.01), thin);
        try (Simulation simulation =
                Cases.hills(Cases.published(), grid, false).step(1).end(1).build()) {
            String message = assertThrows(SolveException.class, simulation::run).getMessage();
            assertTrue(message.contains("solver.tolerance cannot be met"), message);
        }
    }

    private static int newtonIterations(long seed, LinearSolver linear) {
        int iterations = 0;
        try (Simulation simulation =
                new ScaleCase(seed).builder.linearSolver(linear).build()) {
            while (simulation.advance()) {
                iterations += simulation.state().newtonIterations();
            }
        }
        return iterations;
    }

    private static void isNotRescued(State state) {
        assertEquals(0, state.rescuedSteps());
    }

    private static Mesh twoRods(int cells) {
        MeshBuilder builder = UnstructuredMesh.builder(1);
        for (int rod = 0; rod < 2; rod++) {
            for (int i = 0; i < cells; i++) {
                int cell = builder.addCell(1.0 / cells, 1.5 * rod + (i + 0.5) / cells);
                if (i > 0) {
                    builder.addFace(cell - 1, cell, 1, 1);
                }
            }
            builder.addBoundaryFace(rod * cells, 1, new double[] {1.5 * rod}, new double[] {-1});
            builder.addBoundaryFace(rod * cells + cells - 1, 1, new double[] {1.5 * rod + 1}, new double[] {1});
        }
        return builder.build();
    }
}
