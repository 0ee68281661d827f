package org.crossdiff.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.crossdiff.cli.table.CsvTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandsTest {
    @TempDir
    Path folder;

    private static String execute(int status, String... arguments) {
        StringWriter text = new StringWriter();
        assertEquals(status, Main.execute(new PrintWriter(text), new PrintWriter(text), arguments), text::toString);
        return text.toString();
    }

    @Test
    void helpIsAWordToo() {
        assertEquals(execute(0, "--help"), execute(0, "help"));
        assertEquals(execute(0, "mesh", "info", "--help"), execute(0, "help", "mesh", "info"));
        assertTrue(execute(2, "case.toml").contains("crossdiff run case.toml"));
    }

    @Test
    void anEmptyFolderNameIsNotTheWorkingFolder() {
        assertTrue(execute(2, "run", "../examples/paper-2d.toml", "--out", "").contains("--out is empty"));
    }

    @Test
    void initNeverOverwrites() throws IOException {
        Path file = Files.writeString(folder.resolve("case.toml"), "mine");
        assertTrue(execute(2, "init", file.toString()).contains("exists"));
        assertEquals("mine", Files.readString(file));
    }

    @Test
    void theNewCaseRunsAndItsLastStateStartsAnother() {
        String file = folder.resolve("new/case.toml").toString();
        execute(0, "init", file);
        execute(0, "run", file, "--out", folder + "/a", "--set", "time.end=0.2", "--set", "output.formats=csv");
        execute(
                0,
                "run",
                file,
                "--out",
                folder + "/b",
                "--set",
                "time.end=0.1",
                "--set",
                "output.formats=csv",
                "--set",
                "initial.file=../a/final.csv");
        CsvTable last = CsvTable.read(folder.resolve("a/final.csv"));
        CsvTable first = CsvTable.read(folder.resolve("b/fields-0000.csv"));
        assertArrayEquals(last.column(last.indexOf("H2")), first.column(first.indexOf("H2")), 1e-15);
    }

    @Test
    void checkDescribesACase() {
        String text = execute(0, "check", "../examples/heliox-airway.toml");
        for (String label : new String[] {"cells", "mesh quality", "memory", "kernel", "He.O2"}) {
            assertTrue(text.lines().anyMatch(line -> line.startsWith(label)), text);
        }
        assertTrue(execute(0, "check", "../examples/paper-2d.toml").contains("4900"));
        assertTrue(execute(2, "check", "../examples/paper-2d.toml", "--set", "initial.C=0.5")
                .contains("sum"));
    }
}
