package org.crossdiff.cli.table;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.crossdiff.cli.input.Mutations;
import org.crossdiff.cli.input.UserError;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvTableTest {
    @TempDir
    Path folder;

    private Path write(String text) throws IOException {
        return Files.writeString(folder.resolve("table.csv"), text);
    }

    private static void assertClean(CsvTable table) {
        assertArrayEquals(new double[] {0.25, 1e-3}, table.column(table.indexOf("A")));
        assertArrayEquals(new double[] {0.75, -2}, table.column(table.indexOf("B")));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "A,B\n0.25,0.75\n1e-3,-2",
                "A,B\r0.25,0.75\r1e-3,-2\r\u001a",
                "Start values\r\n\r\nA;B\r\n0,25;0,75\r\n;\r\n1,0E-03;-2\r\n;;\r\n",
                "Start, as measured,\nRun,3\n a , b ,\n 0.25 , 0.75 ,\n0.001,\u22122,\n",
                "sep=;\nA;B\n0.25;0.75\n0.001;-2\n",
                "A\tB\n[-]\t[-]\n25%\t75 %\n1D-3\t-2\nExported today\n",
                "\"A\",\"B\"\n\"0,25\",\"0,75\"\n\"0,001\",\"-2\"\n",
                "# made by a script\n# A B\n  0.25   0.75\n  0.001  -2\n",
                "note,B,A\n\"two\nlines; here\",0.75,0.25\n5\" pipe,-2,.001\n",
                ",A,B\n0,0.25,0.75\n1,0.001,-2\n"
            })
    void readsTablesAsPeopleSaveThem(String text) throws IOException {
        assertClean(CsvTable.read(write(text)));
        assertClean(CsvTable.read(write(text), List.of("A", "B")));
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, true",
        "UTF-16LE, true",
        "UTF-16BE, true",
        "UTF-16LE, false",
        "UTF-16BE, false",
        "UTF-32LE, true",
        "UTF-32BE, true",
        "windows-1252, false"
    })
    void readsEveryEncoding(String charset, boolean marked) throws IOException {
        String text = (marked ? "\ufeff" : "") + "A,B,µm\r\n0.25,0.75,1\r\n1e-3,-2,1\r\n";
        CsvTable table = CsvTable.read(Files.write(folder.resolve("t.csv"), text.getBytes(Charset.forName(charset))));
        assertClean(table);
        assertEquals(List.of("A", "B", "µm"), table.names());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            A,B/0.1,0.2/oops,0.3 | :3: "oops" in column A
            A,B/oops,0.2/0.1,0.3/0.1,0.3 | :2: "oops" in column A
            A,B/0.1,0.2/,0.3 | :3: "" in column A
            A,B/#NUM!,0.2/0.1,0.3 | :2: "#NUM!" in column A
            A,B/1e999,0.2 | finite
            A,B/0,1,0,9 | decimal commas
            A;B/1,234;2 | thousands
            A;B/1.234;0,5 | thousands
            A;B/0,5;1/0.5;1 | :3: "0.5" in column A has another decimal mark
            A,A/1,2 | could both be A
            0.1,0.2/0.3,0.4 | no header
            A,B | no numbers
            A,B/1,2/A,B/3,4 | :3: this row has no numbers
            A,B/"1,2/3,4 | :2: a quote
            """)
    void namesTheCause(String text, String cause) throws IOException {
        Path file = write(text.replace('/', '\n'));
        String message = assertThrows(UserError.class, () -> {
                    CsvTable table = CsvTable.read(file);
                    table.column(table.indexOf("A"));
                })
                .getMessage();
        assertTrue(message.startsWith(file.toString()) && message.contains(cause), message);
    }

    @Test
    void gapsAreAllowedOnRequest() throws IOException {
        assertArrayEquals(
                new double[] {Double.NaN, 3},
                CsvTable.read(write("t,A\n1,\n2,3\n")).columnWithGaps(1));
    }

    @Test
    void namesAndDoublesSurviveARoundTrip() throws IOException {
        List<String> names = List.of("#1", "=SUM(A1)", "-x", "'quoted", "a,b;c", "<b>&\"é", "@home");
        SplittableRandom random = new SplittableRandom(3);
        double[] values = random.doubles(3000)
                .map(u -> u * Math.pow(10, random.nextInt(-320, 300)))
                .toArray();
        StringBuilder text = new StringBuilder(names.stream().map(Csv::quote).collect(Collectors.joining(",")));
        assertTrue(text.toString().contains(",'=SUM(A1),'-x,"));
        for (double value : values) {
            text.append("\r\n").append((value + ",").repeat(names.size()));
        }
        CsvTable table = CsvTable.read(write(text.toString()));
        assertEquals(names, table.names());
        assertArrayEquals(values, table.column(5));
        assertEquals(values.length + 1, table.line(values.length - 1));
    }

    @Test
    void refusesBinaryFiles() throws IOException {
        Path file = Files.write(
                folder.resolve("book.xlsx"), "PK\3\4\24\0\6\0\10 packed data".getBytes(StandardCharsets.UTF_8));
        assertTrue(assertThrows(UserError.class, () -> CsvTable.read(file))
                .getMessage()
                .contains("not a text file"));
    }

    @Test
    void damagedTablesAreReadOrRefusedCleanly() throws IOException {
        SplittableRandom random = new SplittableRandom(4);
        String[] sound = {"x,A,\"B\"\n1,0.25,0.75\n2,1e-3,0.999\n3,0,1\n", "Title\r\nA;B\r\n0,25;75%\r\n0,5;0,5\r\n"};
        int refused = 0;
        for (int trial = 0; trial < 2000; trial++) {
            Path file = Files.write(folder.resolve("t.csv"), Mutations.of(sound[trial % 2], random));
            try {
                CsvTable table = CsvTable.read(file, trial % 4 < 2 ? List.of() : List.of("A", "B"));
                for (int column = 0; column < table.names().size(); column++) {
                    assertEquals(table.rows(), table.column(column).length);
                }
            } catch (UserError e) {
                assertTrue(e.getMessage().startsWith(file + ":"), e.getMessage());
                refused++;
            }
        }
        assertTrue(refused > 200 && refused < 2000);
    }
}
