package org.crossdiff.mesh;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Map;
import java.util.stream.IntStream;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Mixture;
import org.crossdiff.simulation.Simulation;
import org.junit.jupiter.api.Test;

/** Steady flows through shells and ducts are exact on any number of cells. */
class ResistanceTest {
    private static final Grid GAP = Grid.uniform(new int[] {20}, new double[] {0.999}, new double[] {0.001});

    private static void assertFlow(double exact, Grid grid) {
        try (Simulation simulation = Simulation.builder(
                        Mixture.of("A", "B").friction("A", "B", 1).build(), grid)
                .initial("A", 0.5)
                .boundary(Boundary.fractions("left", Map.of("A", Field.constant(1))))
                .boundary(Boundary.fractions("right", Map.of("A", Field.constant(0))))
                .untilSteady()
                .build()) {
            assertEquals(exact, simulation.run().flow(1, 0), 1e-7 * exact);
        }
    }

    @Test
    void fromASmallSphere() {
        assertFlow(4 * Math.PI / 999, GAP.withCoordinates(Coordinates.SPHERICAL));
    }

    @Test
    void fromAThinWire() {
        assertFlow(2 * Math.PI / Math.log(1000), GAP.withCoordinates(Coordinates.CYLINDRICAL));
        Grid rings = Grid.uniform(new int[] {20, 12}, new double[] {0.999, 2}, new double[] {0.001, 0});
        assertFlow(4 * Math.PI / Math.log(1000), rings.withCoordinates(Coordinates.CYLINDRICAL));
    }

    @Test
    void throughANarrowCone() {
        assertFlow(1.0 / 999, GAP.withArea(x -> x * x));
    }

    @Test
    void throughAStepInsideACell() {
        Grid duct = Grid.uniform(10).withArea(x -> x < 0.301 ? 0.001 : 1);
        assertFlow(1 / (301 + 0.699), duct);
        assertEquals(
                0.000301 + 0.699,
                IntStream.range(0, 10).mapToDouble(duct::volume).sum(),
                1e-12);
    }

    @Test
    void aDuctMayEndInAPoint() {
        Grid lens = Grid.uniform(10).withArea(x -> x * (1 - x));
        assertEquals(1.0 / 6, IntStream.range(0, 10).mapToDouble(lens::volume).sum(), 1e-12);
    }
}
