package org.crossdiff.mesh;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.SplittableRandom;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Mixture;
import org.crossdiff.model.Reaction;
import org.crossdiff.model.Region;
import org.crossdiff.simulation.Simulation;
import org.crossdiff.simulation.State;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The flows through fixed boundaries that share nodes of a mesh. */
class MeetingBoundariesTest {
    @TempDir
    Path folder;

    private static Simulation.Builder binary(Mesh mesh) {
        return Simulation.builder(Mixture.of("A", "B").friction("A", "B", 1).build(), mesh)
                .initial("A", 0.5);
    }

    private static Boundary fixed(String name, Field a, Region where) {
        return Boundary.fractions(name, Map.of("A", a)).where(where);
    }

    @ParameterizedTest
    @CsvSource({"8, 0, 1", "8, 0.6, 2", "8, -1.5, 3", "1, 0, 4"})
    void aLinearProfileSendsItsExactFlowThroughEachSide(int rows, double shear, int seed) throws IOException {
        Sketch sketch = Sketch.square(8, rows, 0.2, new SplittableRandom(seed)).moved(p ->
                new double[] {p[0] + shear * p[1], p[1], 0});
        double seam = sketch.nodes.get(2)[0];
        Field linear = (x, y, z, t) -> 0.3 + 0.2 * x + 0.1 * y;
        try (Simulation simulation = binary(Spelling.read(folder, sketch))
                .boundary(fixed("left", linear, (x, y, z) -> x - shear * y < 1e-9))
                .boundary(fixed("right", linear, (x, y, z) -> x - shear * y > 1 - 1e-9))
                .boundary(fixed("roof", linear, (x, y, z) -> y > 1 - 1e-9))
                .boundary(fixed("near floor", linear, (x, y, z) -> y < 1e-9 && x < seam))
                .boundary(fixed("far floor", linear, (x, y, z) -> y < 1e-9 && x > seam))
                .untilSteady()
                .build()) {
            State state = simulation.run();
            double[] exact = {0.2 - 0.1 * shear, 0.1 * shear - 0.2, -0.1, 0.1 * seam, 0.1 * (1 - seam)};
            for (int boundary = 0; boundary < exact.length; boundary++) {
                assertEquals(exact[boundary], state.flow(boundary, 0), 1e-8, "boundary " + boundary);
            }
        }
    }

    @Test
    void theOrderOfTheBoundariesDoesNotMatterInATransient() throws IOException {
        Mesh mesh = Spelling.read(folder, Sketch.square(6, 6, 0.2, new SplittableRandom(5)));
        Field rising = (x, y, z, t) -> 0.2 + t + 0.3 * x * x;
        Boundary[] sides = {fixed("left", rising, (x, y, z) -> x < 1e-9), fixed("floor", rising, (x, y, z) -> y < 1e-9)
        };
        double[] throughLeft = new double[2];
        for (int first = 0; first < 2; first++) {
            try (Simulation simulation = binary(mesh)
                    .boundary(sides[first])
                    .boundary(sides[1 - first])
                    .reaction(new Reaction(Map.of("A", 1), Map.of("B", 1), Field.constant(3)))
                    .order(2)
                    .step(0.02)
                    .end(0.2)
                    .build()) {
                throughLeft[first] = simulation.run().outflow(first, 0);
            }
        }
        assertEquals(throughLeft[0], throughLeft[1], 1e-9);
    }
}
