package org.crossdiff.simulation;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.crossdiff.mesh.Grid;
import org.junit.jupiter.api.Test;

class NamesTest {
    @Test
    void resultsCanBeHadByName() {
        try (Simulation simulation =
                Samples.across(Grid.uniform(4)).probeAt("first", 0.1).build()) {
            State last = simulation.run();
            assertArrayEquals(new double[] {0.125, 0.375, 0.625, 0.875}, last.fractions("B"), 1e-9);
            assertEquals(0.375, last.fraction("A", 2), 1e-9);
            assertEquals(0.875, last.probe("first", "A"), 1e-9);
            assertEquals(1, last.flow("right", "A"), 1e-9);
            assertEquals(
                    0.5,
                    last.mass("A") + last.outflow("left", "A") + last.outflow("right", "A") - last.reacted("A"),
                    1e-9);
            assertTrue(assertThrows(IllegalArgumentException.class, () -> last.flow("top", "A"))
                    .getMessage()
                    .contains("[left, right]"));
        }
    }
}
