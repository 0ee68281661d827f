package org.crossdiff.internal.average;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Coordinates;
import org.crossdiff.mesh.Grid;
import org.crossdiff.model.Field;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Fields that can only be sampled, as the Java API gives them. */
class CellAveragesTest {
    private static double[] average(Grid grid, Field field) {
        double[] averages = new double[grid.cellCount()];
        try (Workers workers = new Workers(2)) {
            CellAverages.compute(Share.whole(grid), field, workers, averages, new Doubts());
        }
        return averages;
    }

    private static double integral(Grid grid, Field field) {
        double[] averages = average(grid, field);
        Arrays.setAll(averages, cell -> averages[cell] * grid.volume(cell));
        return Arrays.stream(averages).sum();
    }

    @Test
    void rulesAreExactToTheirDegrees() {
        int[] degrees = {5, 11, 23};
        for (int rule = 0; rule < Quadrature.RULES; rule++) {
            for (int degree = 0; degree <= degrees[rule]; degree++) {
                double sum = 0;
                for (int point = 0; point < Quadrature.size(rule); point++) {
                    sum += Quadrature.weight(rule, point) * Math.pow(Quadrature.position(point), degree);
                }
                assertEquals(1.0 / (degree + 1), sum, 1e-15);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 300})
    void smoothFieldsAreAccurate(int cells) {
        Grid grid = Grid.uniform(cells, cells);
        double[] averages = average(grid, (x, y, z, t) -> 0.5 + 0.4 * Math.sin(5 * x + 3 * y));
        double damping = Math.sin(2.5 / cells) / (2.5 / cells) * Math.sin(1.5 / cells) / (1.5 / cells);
        for (int cell = 0; cell < averages.length; cell++) {
            double exact = 0.5 + 0.4 * damping * Math.sin(5 * grid.centre(cell, 0) + 3 * grid.centre(cell, 1));
            assertEquals(exact, averages[cell], 1e-12);
        }
    }

    @Test
    void constantsAreExact() {
        for (Grid grid : new Grid[] {
            Grid.uniform(13).withCoordinates(Coordinates.SPHERICAL),
            Grid.uniform(70, 33).withCoordinates(Coordinates.CYLINDRICAL),
            Grid.uniform(9, 8, 7)
        }) {
            assertTrue(Arrays.stream(average(grid, Field.constant(0.1))).allMatch(value -> value == 0.1));
        }
    }

    @Test
    void jumpsOnFacesLeavePureCells() {
        Field square = (x, y, z, t) -> Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) < 0.2 ? 1 : 0;
        double[] averages = average(Grid.uniform(70, 70), square);
        assertTrue(Arrays.stream(averages).allMatch(value -> value == 0 || value == 1));
        assertEquals(28 * 28, Arrays.stream(averages).sum());
    }

    @Test
    void jumpsInsideCellsAreLocated() {
        assertEquals(0.25, integral(Grid.uniform(37), (x, y, z, t) -> Math.abs(x - 0.5) < 0.125 ? 1 : 0), 1e-14);
        assertEquals(0.31 * 0.43, integral(Grid.uniform(57, 41), (x, y, z, t) -> x < 0.31 && y < 0.43 ? 1 : 0), 1e-14);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 10, 200})
    void curvedJumpsAreLocated(int cells) {
        Field disc = (x, y, z, t) -> Math.hypot(x - 0.47, y - 0.52) < 0.3 ? 1 : 0;
        assertEquals(0.09 * Math.PI, integral(Grid.uniform(cells, cells), disc), 1e-7);
    }

    @Test
    void volumesWeighTheAverage() {
        Field radius = (x, y, z, t) -> x;
        assertArrayEquals(
                new double[] {0.75}, average(Grid.uniform(1).withCoordinates(Coordinates.SPHERICAL), radius), 1e-14);
        assertEquals(
                2 * Math.PI / 3,
                integral(Grid.uniform(90, 50).withCoordinates(Coordinates.CYLINDRICAL), radius),
                1e-13);
        assertArrayEquals(new double[] {5.0 / 9}, average(Grid.uniform(1).withArea(x -> 1 + x), radius), 1e-14);
    }

    @Test
    void undefinedValuesMarkTheirCells() {
        double[] averages = average(
                Grid.uniform(4), (x, y, z, t) -> x < 0.25 ? Double.POSITIVE_INFINITY : x > 0.9 ? Double.NaN : 1);
        assertArrayEquals(new double[] {Double.NaN, 1, 1, Double.NaN}, averages);
    }
}
