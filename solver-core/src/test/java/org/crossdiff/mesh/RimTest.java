package org.crossdiff.mesh;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RimTest {
    private final SplittableRandom random = new SplittableRandom(3);

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"7, 1, 1", "21, 1, 1e-6", "40, 0.5, 1", "200, 0.8, 1e3"})
    void everyPointOfAnEllipseBelongsToACellNearby(int corners, double height, double size) throws IOException {
        Sketch fan = Sketch.of(0, 0);
        for (int k = 0; k < corners; k++) {
            double angle = 2 * Math.PI * (k + random.nextDouble(0.2)) / corners;
            fan.nodes.add(new double[] {size * Math.cos(angle), size * height * Math.sin(angle), 0});
            fan.cell(0, 1 + k, 1 + (k + 1) % corners);
        }
        UnstructuredMesh mesh = Spelling.read(folder, fan);
        double edge = 2 * Math.PI / corners;
        for (int trial = 0; trial < 2000; trial++) {
            double angle = random.nextDouble(2 * Math.PI);
            double x = size * Math.cos(angle);
            double y = size * height * Math.sin(angle);
            int cell = mesh.cellAt(x, y);
            assertTrue(cell >= 0 && Math.hypot(mesh.centre(cell, 0) - x, mesh.centre(cell, 1) - y) < size * edge);
            double outside = 1 + edge * edge + 0.01 * edge;
            assertEquals(-1, mesh.cellAt(outside * x, outside * y));
        }
    }

    @Test
    void aStraightSideAllowsForRoundingAlone() throws IOException {
        Sketch triangle = Sketch.of(0, 0, 3, 0, 0, 1).cell(0, 1, 2);
        UnstructuredMesh mesh = Spelling.read(folder, triangle);
        assertTrue(mesh.cellAt(1, 0.666667) >= 0);
        assertEquals(-1, mesh.cellAt(1, 0.68));
        UnstructuredMesh square = Spelling.read(folder, Sketch.square(2, 2, 0, random));
        assertEquals(-1, square.cellAt(1.002, 0.25));
    }

    @Test
    void aGridHoldsItsCornersAsTheyAreTyped() {
        for (int start = -30; start <= 30; start++) {
            for (int length = 1; length <= 30; length++) {
                double low = start / 10.0;
                double size = length / 10.0;
                double high = (start + length) / 10.0;
                Grid grid = Grid.uniform(
                        new int[] {3, 2, 2}, new double[] {size, size, size}, new double[] {low, low, low});
                assertEquals(11, grid.cellAt(high, high, high));
                assertEquals(0, grid.cellAt(low, Math.nextDown(low), low));
                assertEquals(-1, grid.cellAt(high, high + 1e-9, high));
            }
        }
    }
}
