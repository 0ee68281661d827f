package org.crossdiff.cli.casefile;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.crossdiff.cli.Squares;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.simulation.Simulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Where the rows of {@code initial.file} go. */
class StartTableTest {
    private static final String CASE = """
            species = ["A", "B"]
            friction = { A.B = 1.0 }
            time = { end = 1, step = 1 }
            mesh = { %s }
            initial = { %s, B = "rest" }
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "cells = [30]",
                "cells = [7, 5], origin = [-1, 2]",
                "cells = [3, 4, 5]",
                "x = [0, 0.001, 0.01, 9], y = [0, 0.5, 0.6], coordinates = 'cylindrical'",
                "file = 'disc.msh'",
                "file = 'baffle.msh'"
            })
    void shuffledAndRoundedRowsFindTheirCells(String shape) throws IOException {
        Files.copy(Path.of("../meshes/disc.msh"), folder.resolve("disc.msh"));
        Squares.withBaffle(folder.resolve("baffle.msh"), 12, 0.002);
        List<String> rows = rows(shape);
        Collections.shuffle(rows.subList(1, rows.size()), new Random(2));
        Case input = read(shape, String.join("/", rows));
        assertArrayEquals(numbered(input.mesh()), start(input), 1e-15);
    }

    @Test
    void cellsWithOneCentreOnASlitKeepTheirOrder() throws IOException {
        Squares.withBaffle(folder.resolve("slit.msh"), 12, 0);
        Case input = read("file = 'slit.msh'", String.join("/", rows("file = 'slit.msh'")));
        assertArrayEquals(numbered(input.mesh()), start(input), 1e-15);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cells = [3] | X (m),A/0.8,0.3/0.2,0.1/0.5,0.2 |
            cells = [3] | x,A/1,0.3/0,0.1/0.5,0.2 |
            cells = [3], size = [0.3] | x,A/0.2,0.3/0,0.1/0.1,0.2 |
            cells = [3], size = [0.3] | x,A/0.3,0.3/0.1,0.1/0.2,0.2 |
            cells = [1, 3] | y,A/0.8,0.3/0.2,0.1/0.5,0.2 |
            cells = [3], coordinates = "spherical" | r,A/0.8,0.3/0.2,0.1/0.5,0.2 |
            cells = [3] | x [mm],A/0.8,0.3/0.2,0.1/0.5,0.2 |
            cells = [3] | x [mm],A/800,0.3/200,0.1/500,0.2 | x [mm] met the cells once converted
            cells = [3] | x,A/cm,-/80,0.3/20,0.1/50,0.2 | once converted
            cells = [1, 3] | A,Points:0,Points:1,Points:2/0.3,0.5,0.8,0/0.1,0.5,0.2,0/0.2,0.5,0.5,0 |
            cells = [3] | x-coordinate,A/0.8,0.3/0.2,0.1/0.5,0.2 |
            cells = [3] | Centroid X (mm),A/800,0.3/200,0.1/500,0.2 | once converted
            cells = [3] | x_centre,x,A/0,0.8,0.3/0,0.2,0.1/0,0.5,0.2 |
            cells = [3] | x_pos [furlong],A/3,0.1/2,0.2/1,0.3 | is not read as a coordinate
            cells = [3] | x,A/,0.1/,0.2/,0.3 | "x" is not read as a coordinate
            cells = [3] | x,A/left,0.1/middle,0.2/right,0.3 | "x" is not read as a coordinate
            cells = [3] | depth,A/3,0.1/2,0.2/1,0.3 | "depth" is not read as a coordinate
            """)
    void coordinatesAreReadAsPeopleWriteThem(String shape, String table, String note) throws IOException {
        Case input = read(shape, table);
        assertArrayEquals(new double[] {0.1, 0.2, 0.3}, start(input), 1e-15);
        assertEquals(note == null ? 0 : 1, input.notices().size());
        assertTrue(note == null || input.notices().get(0).contains(note), input.notices()::toString);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cells = [2] | x,A/0.25,0/1.5,0 | start.csv:3: x = 1.5 is in no cell
            cells = [2] | x,A/0.25,0/0.3,0 | start.csv:3: x = 0.3 is in the same cell as the row on line 2
            cells = [2] | x,A/0.25,0/NaN,0 | start.csv:3: "NaN" in column x
            cells = [2] | x,A/0.25,0/0.75,NaN | start.csv:3: "NaN" in column A
            cells = [2] | x,A/0.25,0/0.75*,0* | start.csv:3: "0*" in column A
            cells = [2, 2] | x,A/0.25,0/0.25,0/0.75,0/0.75,0 | start.csv:3: x = 0.25 is not in the cell
            """)
    void rowsThatFitNoCellAreRefused(String shape, String table, String cause) {
        String message = assertThrows(UserError.class, () -> read(shape, table)).getMessage();
        assertTrue(message.contains(cause), message);
    }

    @Test
    void aMeshRefusesARowOutsideItOrTwice() throws IOException {
        Squares.withBaffle(folder.resolve("baffle.msh"), 8, 0.02);
        String shape = "file = 'baffle.msh'";
        List<String> rows = rows(shape);
        rows.set(5, rows.get(1));
        String twice = assertThrows(UserError.class, () -> read(shape, String.join("/", rows)))
                .getMessage();
        assertTrue(twice.contains("start.csv:6") && twice.contains("on line 2"), twice);
        rows.set(5, "1.2,0.5,0");
        String outside = assertThrows(UserError.class, () -> read(shape, String.join("/", rows)))
                .getMessage();
        assertTrue(outside.contains("start.csv:6: x = 1.2, y = 0.5 is in no cell"), outside);
    }

    /** Returns the header and a row for each cell, with coordinates to four decimals. */
    private List<String> rows(String shape) throws IOException {
        Mesh mesh = parse(CASE.formatted(shape, "A = 0")).mesh();
        List<String> rows = new ArrayList<>(List.of("x,y,z,".substring(0, 2 * mesh.dimension()) + "A"));
        double[] values = numbered(mesh);
        for (int cell = 0; cell < values.length; cell++) {
            StringBuilder row = new StringBuilder();
            for (int axis = 0; axis < mesh.dimension(); axis++) {
                row.append(String.format(Locale.ROOT, "%.4f,", mesh.centre(cell, axis)));
            }
            rows.add(row.append(values[cell]).toString());
        }
        return rows;
    }

    private static double[] numbered(Mesh mesh) {
        return IntStream.range(0, mesh.cellCount())
                .mapToDouble(cell -> (double) cell / mesh.cellCount())
                .toArray();
    }

    private Case read(String shape, String table) throws IOException {
        Files.writeString(folder.resolve("start.csv"), table.replace('/', '\n'));
        return parse(CASE.formatted(shape, "file = 'start.csv'"));
    }

    private Case parse(String text) throws IOException {
        return CaseFile.read(Files.writeString(folder.resolve("case.toml"), text), List.of());
    }

    private static double[] start(Case input) {
        try (Simulation simulation = input.build(input.builder())) {
            double[] values = new double[input.mesh().cellCount()];
            simulation.state().copyFractions(0, values);
            return values;
        }
    }
}
