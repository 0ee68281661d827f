package org.crossdiff.cli.run;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The files of a run with solids, and starting from them. In a table, "/" ends a row. */
class SolidsRunTest {
    private static final String MATERIALS = """
            [material.felt]
            where = "x > 0.75"
            porosity = 0.4
            [material.wall]
            where = "abs(x - 0.375) < 0.125"
            solid = true
            """;
    private static final String LINE = """
            species = ["A", "B"]
            diffusivity.A.B = 1
            mesh.cells = [4]
            initial.file = "start.csv"
            time = { end = 0.01, step = 0.01 }
            output.formats = ["csv"]
            """ + MATERIALS;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "A,B/0.1,0.9/0.3,0.7/0.4,0.6",
                "A,B/0.1,0.9/-7,wall/0.3,0.7/0.4,0.6",
                "x,A,B/0.125,0.1,0.9/0.375,NaN,/0.625,0.3,0.7/0.875,0.4,0.6",
                "x,A,B/0.875,0.4,0.6/0.375,5,5/0.125,0.1,0.9/0.625,0.3,0.7",
                "x,porosity,A,B/0.875,0.4,0.4,0.6/0.125,1,0.1,0.9/0.625,1,0.3,0.7"
            })
    void aTableFillsTheFluidCells(String table) throws IOException {
        startFrom(table, 0);
        Path first = folder.resolve("out/fields-0000.csv");
        assertEquals("x,volume,porosity,A,B", Files.readAllLines(first).get(0));
        assertArrayEquals(new double[] {0.125, 0.625, 0.875}, Runs.column(first, "x"));
        assertArrayEquals(new double[] {0.25, 0.25, 0.25}, Runs.column(first, "volume"));
        assertArrayEquals(new double[] {1, 1, 0.4}, Runs.column(first, "porosity"));
        assertArrayEquals(new double[] {0.1, 0.3, 0.4}, Runs.column(first, "A"), 1e-15);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            A,B/0.1,0.9/0.3,0.7                 | 2 rows, but 3 of the grid's 4 cells hold fluid
            x,A,B/0.125,0,1/0.875,0,1           | no row is in the fluid cell at x = 0.625
            x,A,B/0.125,0,1/0.375,0,1/0.875,0,1 | no row is in the fluid cell at x = 0.625
            A,B/0,1/0,1/0,NaN/0,1               | start.csv:4: B is not a number
            A,B/0,1/0,1/1,1                     | start.csv:4: the fractions sum to 2
            """)
    void aFluidCellNeedsItsFractions(String table, String message) throws IOException {
        String printed = startFrom(table, 2);
        assertTrue(printed.contains(message), printed);
    }

    @Test
    void theLastStateStartsTheNextRun() throws IOException {
        Runs runs = Runs.of(folder, Runs.CASE + MATERIALS);
        runs.expect(0, folder.resolve("one"));
        runs.expect(0, folder.resolve("two"), "initial.file=\"one/final.csv\"");
        for (String column : List.of("x", "y", "porosity", "A", "C")) {
            assertArrayEquals(
                    Runs.column(folder.resolve("one/final.csv"), column),
                    Runs.column(folder.resolve("two/fields-0000.csv"), column),
                    1e-15);
        }
    }

    @Test
    void aResumedRunGivesTheSameFilesAndPage() throws IOException {
        Runs runs = Runs.of(folder, Runs.CASE.replace("\"csv\"]", "\"csv\", \"report\"]") + MATERIALS);
        Path whole = folder.resolve("whole");
        Path broken = folder.resolve("broken");
        runs.expect(0, whole);
        runs.expect(0, broken, "time.end=0.004");
        runs.expect(0, broken, "--resume");
        Runs.assertSameResults(whole, broken);
        assertEquals(pictures(whole), pictures(broken));
    }

    @Test
    void aTableIsWholeWithoutItsSolidLastCell() throws IOException {
        Runs runs = Runs.of(folder, Runs.CASE + "[material.lid]\nwhere = \"y > 0.8\"\nsolid = true\n");
        Path out = folder.resolve("out");
        runs.expect(0, out, "time.end=0.004");
        String printed = runs.expect(0, out, "--resume", "time.end=0.008");
        assertFalse(printed.contains("cut short"), printed);
        Path first = out.resolve("fields-0000.csv");
        Files.write(first, Files.readAllLines(first).subList(0, 24));
        printed = runs.expect(0, out, "--resume");
        assertTrue(printed.contains("cut short: fields-0000.csv"), printed);
    }

    /** Returns the page from its species on, which leaves out the wall times. */
    private static String pictures(Path out) throws IOException {
        String page = Files.readString(out.resolve("report.html"));
        return page.substring(page.indexOf("\"species\":"));
    }

    private String startFrom(String table, int status) throws IOException {
        Files.writeString(folder.resolve("start.csv"), table.replace('/', '\n'));
        return Runs.of(folder, LINE).expect(status, folder.resolve("out"));
    }
}
