package org.crossdiff.simulation;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Steps in random media, against the scheme in 70 digits. */
class PorousStepTest {
    private static final int CASES = Integer.getInteger("porous.cases", 60);

    static LongStream seeds() {
        return LongStream.range(0, CASES);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theErrorIsWithinTheTolerance(long seed) {
        PorousCase made = new PorousCase(seed, seed % 3 == 0 ? 1e12 : 1e6);
        double tolerance = seed % 5 == 0 ? 1e-6 : 1e-10;
        LinearSolver solver =
                seed % 4 == 1 ? List.of(LinearSolver.values()).get((int) (seed / 4 % 4)) : LinearSolver.AUTO;
        try (Simulation simulation = made.builder
                .tolerance(tolerance)
                .linearSolver(solver)
                .threads(1)
                .build()) {
            double[][] before = made.fractions(simulation.state());
            double[][] after = made.fractions(simulation.run());
            double error = Arrays.stream(made.exact.errors(before, after, made.dt))
                    .max()
                    .orElseThrow();
            assertTrue(
                    error <= tolerance,
                    "the error is " + error + " with " + solver + " and "
                            + simulation.state().rescuedSteps() + " rescued");
        }
    }
}
