package org.crossdiff.internal.text;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.crossdiff.internal.average.CellAverages;
import org.crossdiff.internal.average.Doubts;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Coordinates;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.UnstructuredMesh;
import org.crossdiff.model.Field;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FormulaAveragesTest {
    private static double[] average(Mesh mesh, Field field, int threads) {
        double[] averages = new double[mesh.cellCount()];
        try (Workers workers = new Workers(threads)) {
            CellAverages.compute(Share.whole(mesh), field, workers, averages, new Doubts());
        }
        return averages;
    }

    private static double[] average(Mesh mesh, String formula) {
        return average(mesh, Formula.parse(formula), 2);
    }

    private static double integral(Mesh mesh, Field field) {
        double[] averages = average(mesh, field, 2);
        Arrays.setAll(averages, cell -> averages[cell] * mesh.volume(cell));
        return Arrays.stream(averages).sum();
    }

    private static double value(String constant) {
        return Formula.parse(constant).at(0, 0, 0, 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1", "37", "3 2", "70 70", "517 300", "2 3 2", "40 35 33"})
    void smoothFormulasAreAccurateInEveryCell(String shape) {
        Grid grid = Grid.uniform(
                Arrays.stream(shape.split(" ", -1)).mapToInt(Integer::parseInt).toArray());
        double[] averages = average(grid, "0.5 + 0.4*sin(9*x + 6*y + 3*z)");
        for (int cell = 0; cell < averages.length; cell++) {
            double phase = 0;
            double damping = 1;
            for (int axis = 0; axis < grid.dimension(); axis++) {
                double half = (9.0 - 3 * axis) / (2 * grid.cells(axis));
                phase += (9 - 3 * axis) * grid.centre(cell, axis);
                damping *= Math.sin(half) / half;
            }
            assertEquals(0.5 + 0.4 * damping * Math.sin(phase), averages[cell], 1e-12);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 | abs(x - 0.5) < 1/8 | 1/4 | 1e-15
            1 | (x - 0.3137)^2 < 1e-14 | 2e-7 | 1e-15
            1 | sin(200*pi*x) > 0.5 | 1/3 | 1e-13
            1 | floor(7*x)/7 | 3/7 | 1e-14
            1 | floor(7*x) == 2 | 1/7 | 1e-14
            1 | sqrt(x) | 2/3 | 1e-12
            1 | 0.3*x + 0.1*exp(-((x - 0.3137)/1e-5)^2) | 0.15 + 1e-6*sqrt(pi) | 1e-12
            2 | max(abs(x - 0.41), abs(y - 0.57)) < 0.123 | 0.246^2 | 1e-14
            2 | max(abs(x - 0.41), abs(y - 0.57)) < 1e-5 | 4e-10 | 1e-18
            2 | x + 2*y < 0.9 | 0.81/4 | 1e-13
            2 | abs(x - y) | 1/3 | 1e-12
            2 | abs(x - 0.41) + abs(y - 0.57) < 0.3 | 0.18 | 1e-11
            2 | y < x and y < 0.7 - x | 0.35^2 | 1e-11
            2 | (x - 0.47)^2 + (y - 0.52)^2 < 0.09 | 0.09*pi | 1e-8
            2 | sqrt((x - 0.5)^2 + (y - 0.5)^2) < 0.25 | pi/16 | 1e-8
            2 | (x - 0.4712)^2 + (y - 0.5234)^2 < 1e-8 | 1e-8*pi | 1e-13
            2 | abs(sqrt((x - 0.47)^2 + (y - 0.52)^2) - 0.3) < 1e-5 | 1.2e-5*pi | 1e-9
            2 | if(y < 0.5 + 0.2*sin(6*pi*x), y, 0) | 0.135 | 1e-9
            2 | max(0, 1 - ((x - 0.47)^2 + (y - 0.52)^2)/0.09) | 0.045*pi | 1e-8
            2 | 0.3*x + 0.1*exp(-((x - 0.47)^2 + (y - 0.52)^2)/1e-6) | 0.15 + 1e-7*pi | 1e-11
            2 | 1e-200*exp(-((x - 0.5)^2 + (y - 0.5)^2)/0.002) | 2e-203*pi | 1e-212
            3 | x < 0.31 and y > 0.43 and z < 0.77 | 0.31*0.57*0.77 | 1e-14
            3 | x + y + z < 0.9 | 0.9^3/6 | 1e-12
            3 | (x - 0.47)^2 + (y - 0.52)^2 + (z - 0.5)^2 < 0.09 | 0.036*pi | 1e-6
            """)
    void findsJumpsAndThinFeatures(int dimension, String formula, String exact, double tolerance) {
        for (int cells : dimension == 3 ? new int[] {2, 11} : new int[] {1, 10, 71}) {
            int[] shape = new int[dimension];
            Arrays.fill(shape, cells);
            assertEquals(
                    value(exact), integral(Grid.uniform(shape), Formula.parse(formula)), tolerance, cells + " cells");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            x*y^2 | 1/24 | 1e-13
            sin(3*x)*exp(y) | (1 - cos(1.5))/3*(exp(1) - 1) | 1e-11
            x < 0.31 and y < 0.43 | 0.31*0.43 | 1e-10
            (x - 0.3)^2 + (y - 0.52)^2 < 0.0225 | 0.0225*pi | 1e-9
            """)
    void integratesOverPolygons(String formula, String exact, double tolerance) throws IOException {
        // The obstacles begin beyond x = 0.5.
        Mesh channel = UnstructuredMesh.readGmsh(Path.of("../meshes/channel.msh"));
        Formula field = Formula.parse("if(x < 0.5, " + formula + ", 0)");
        assertEquals(value(exact), integral(channel, field), tolerance);
        assertEquals(
                value(exact),
                integral(channel, (x, y, z, t) -> field.at(x, y, z, t)),
                1e-6,
                "when it can only be sampled");
    }

    @Test
    void aJumpOnAFaceLeavesPureCells() {
        double[] averages = average(Grid.uniform(70, 70), "(x < 0.5)*(max(abs(x - 0.5), abs(y - 0.5)) > 0.2)");
        assertTrue(Arrays.stream(averages).allMatch(value -> value == 0 || value == 1));
        assertEquals(35 * 70 - 14 * 28, Arrays.stream(averages).sum());
    }

    @Test
    void weighsByRadiusAndCrossSection() {
        Formula core = Formula.parse("x < 0.37");
        Grid graded = Grid.graded(new double[] {0, 0.1, 0.5, 1});
        assertEquals(
                4 * Math.PI / 3 * Math.pow(0.37, 3),
                integral(graded.withCoordinates(Coordinates.SPHERICAL), core),
                1e-14);
        assertEquals(0.37 + 0.37 * 0.37 / 2, integral(graded.withArea(x -> 1 + x), core), 1e-14);
        Grid rings = Grid.uniform(50, 40).withCoordinates(Coordinates.CYLINDRICAL);
        assertEquals(0.036 * Math.PI, integral(rings, Formula.parse("x^2 + (y - 0.5)^2 < 0.09")), 1e-10);
        assertEquals(Math.PI / 4, integral(rings, Formula.parse("x^2*y")), 1e-14);
    }

    @Test
    void fractionsThatSumToOneStillDo() {
        String disc = "((x - 0.47)^2 + (y - 0.52)^2 < 0.09)";
        Grid grid = Grid.uniform(23, 31);
        double[] a = average(grid, disc);
        double[] b = average(grid, "(not " + disc + ") * (y < x^2)");
        double[] c = average(grid, "if(" + disc + " or y < x^2, 0, 1)");
        for (int cell = 0; cell < a.length; cell++) {
            assertEquals(1, a[cell] + b[cell] + c[cell], 1e-7);
        }
    }

    @Test
    void tracesStayPositiveAndThreadsChangeNoBit() {
        Grid grid = Grid.uniform(300, 270);
        Formula blob = Formula.parse("exp(-((x - 0.5)^2 + (y - 0.5)^2)/0.001)");
        double[] averages = average(grid, blob, 1);
        assertTrue(Arrays.stream(averages).allMatch(value -> value > 0 && value < 1));
        assertArrayEquals(averages, average(grid, blob, 3));
    }

    @Test
    void undefinedValuesMarkTheirCells() {
        assertArrayEquals(new double[] {Double.NaN, Double.NaN, 1, 1}, average(Grid.uniform(4), "sqrt(x - 0.4) < 9"));
        assertEquals(-0.25, integral(Grid.uniform(8, 8), Formula.parse("x*log(x)")), 1e-11);
    }
}
