package org.crossdiff.internal.text;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.UnstructuredMesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Mixture;
import org.crossdiff.simulation.Simulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Between two sides of a box, the steady flow of a binary mixture is that of the mean fraction on the inlet. */
class FixedNozzleTest {
    private static Simulation.Builder box(Mesh mesh, Field inlet) {
        return Simulation.builder(Mixture.of("A", "B").friction("A", "B", 1).build(), mesh)
                .initial("A", 0)
                .boundary(Boundary.fractions("left", Map.of("A", inlet)))
                .boundary(Boundary.fractions("right", Map.of("A", Formula.constant(0))))
                .threads(1);
    }

    private static double flow(Simulation.Builder builder) {
        try (Simulation simulation = builder.build()) {
            return simulation.run().flow(1, 0);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2 | abs(y-0.52)<0.02                | 0.04
            2 | y<0.537                         | 0.537
            2 | y<0.5                           | 0.5
            2 | exp(-((y-0.52)/0.002)^2)        | 0.002*sqrt(pi)
            3 | (y-0.52)^2+(z-0.33)^2<1e-4      | pi*1e-4
            3 | y+z<0.75                        | 0.75^2/2
            """)
    void detailWithinAFaceCountsByItsMean(int dimension, String inlet, String exact) {
        Grid grid = dimension == 2 ? Grid.uniform(4, 10) : Grid.uniform(4, 10, 10);
        double flow = flow(box(grid, Formula.parse(inlet)).untilSteady());
        assertEquals(1, flow / Formula.parse(exact).at(0, 0, 0, 0), 1e-6);
    }

    @Test
    void smoothValuesAreThoseAtTheMidpoints() {
        assertEquals(0.3125, flow(box(Grid.uniform(4, 2), Formula.parse("y^2")).untilSteady()), 1e-9);
    }

    @Test
    void theJumpOfAJavaFunctionIsFound() {
        assertEquals(
                0.537,
                flow(box(Grid.uniform(4, 10), (x, y, z, t) -> y < 0.537 ? 1 : 0).untilSteady()),
                1e-7);
    }

    @ParameterizedTest
    @CsvSource({"1, (t>0.3)*(t<0.4)", "2, (t>0.3)*(t<0.4)", "2, sin(t)^2"})
    void aNozzleThatVariesInTimeActsAsItsMean(int order, String course) {
        double[] flows = new double[2];
        String[] shapes = {"(abs(y-0.52)<0.02)*", "0.04*"};
        for (int k = 0; k < 2; k++) {
            flows[k] = flow(box(Grid.uniform(4, 10), Formula.parse(shapes[k] + course))
                    .order(order)
                    .step(0.25)
                    .end(1));
        }
        assertEquals(1, flows[0] / flows[1], 1e-6);
    }

    @Test
    void aCellOnTheBoundaryTakesTheMeanOverItsFaces() throws IOException {
        Mesh mesh = UnstructuredMesh.readGmsh(Path.of("../meshes/channel.msh"));
        double[] flows = new double[2];
        String[] inlets = {"abs(y-0.1037)<1e-4", "abs(y-0.1037)<2e-4"};
        for (int k = 0; k < 2; k++) {
            flows[k] = flow(Simulation.builder(
                            Mixture.of("A", "B").friction("A", "B", 1).build(), mesh)
                    .initial("A", 0)
                    .boundary(Boundary.fractions("inlet", Map.of("A", Formula.parse(inlets[k]))))
                    .boundary(Boundary.fractions("outlet", Map.of("A", Formula.constant(0))))
                    .untilSteady());
        }
        assertEquals(2, flows[1] / flows[0], 1e-3);
    }
}
