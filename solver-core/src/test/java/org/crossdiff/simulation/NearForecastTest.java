package org.crossdiff.simulation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.stream.Stream;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Short, smooth steps are accepted on a linear residual. Each must still be within the tolerance of the step itself. */
class NearForecastTest {
    private static final double TOLERANCE = 1e-9;

    static Stream<Mesh> meshes() {
        return Stream.of(
                Grid.uniform(900),
                Grid.uniform(24, 24),
                Grid.uniform(150, 130),
                Grid.graded(Cases.graded(40, 30), Cases.graded(30, 5)),
                Cases.honeycomb(50, 1));
    }

    @ParameterizedTest
    @MethodSource("meshes")
    void everyStepMeetsTheTolerance(Mesh mesh) throws IOException {
        Simulation.Builder builder = Simulation.builder(Cases.published(), mesh)
                .initial("A", (x, y, z, t) -> 0.3 + 0.25 * Math.cos(Math.PI * x) * Math.cos(Math.PI * y))
                .initial("B", (x, y, z, t) -> 0.2 + 0.15 * Math.cos(2 * Math.PI * x))
                .step(5e-5)
                .end(1);
        try (Simulation run = builder.tolerance(TOLERANCE).build()) {
            for (int step = 0; step < 25; step++) {
                ByteArrayOutputStream before = new ByteArrayOutputStream();
                run.save(before);
                run.advance();
                try (Simulation tight =
                        builder.tolerance(1e-14).restore(new ByteArrayInputStream(before.toByteArray()))) {
                    tight.advance();
                    double error = Cases.distance(
                            Cases.fractions(run.state(), 2, mesh), Cases.fractions(tight.state(), 2, mesh));
                    assertTrue(error <= TOLERANCE, "step " + step + " is off by " + error);
                    assertEquals(1, run.state().dissipation() / tight.state().dissipation(), 1e-6);
                }
            }
        }
    }
}
