package org.crossdiff.cli.converge;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.crossdiff.cli.Invocation;
import org.crossdiff.cli.table.CsvTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConvergeTest {
    private static final double DT = 1e-3;
    private static final int STEPS = 10;
    private static final String COSINE = """
            species = ["A", "B"]
            diffusivity = { A.B = 1.0 }
            initial = { A = "0.5 + 0.25*cos(pi*x)", B = "rest" }
            time = { end = 0.01, step = 1e-3 }
            """;

    @TempDir
    Path folder;

    @Test
    void errorsAreThoseOfTheExactDiscreteSolution() throws IOException {
        for (String mesh : List.of("cells = [8]", "cells = [8, 2]", "cells = [8, 1, 2]", "x = [0, 0.5, 1]")) {
            converge(COSINE + "[mesh]\n" + mesh, "8,16", 64, "--overwrite").expect(0);
            double[] errors = result("error");
            assertEquals(1, errors[0] / exactError(8, 64), 1e-4, mesh);
            assertEquals(1, errors[1] / exactError(16, 64), 1e-4, mesh);
            assertEquals(Math.log(errors[0] / errors[1]) / Math.log(2), result("order")[1], 1e-12);
        }
    }

    @Test
    void gridsNeedNotBeNested() throws IOException {
        converge(COSINE + "mesh.cells = [8]", "13,7", 2000, "--threads=1").expect(0);
        assertEquals(1, result("error")[0] / exactError(7, 2000), 0.01);
        assertEquals(2, result("order")[1], 0.05);
    }

    @Test
    void thePlotIsWellFormedWhateverTheTitleAndErrors() throws Exception {
        Path plot = Files.writeString(
                folder.resolve("plot.svg"), ConvergencePlot.svg("<a> & %s", new int[] {4, 8}, new double[] {0, 1e-3}));
        var document =
                DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().parse(plot.toFile());
        assertEquals("<a> & %s", document.getElementsByTagName("text").item(0).getTextContent());
        assertEquals(1, document.getElementsByTagName("circle").getLength());
    }

    @Test
    void badRequestsAreRefusedBeforeAnythingIsWritten() throws IOException {
        String text = COSINE + "mesh.cells = [8]";
        converge(text, "8,16", 16, "--quiet").expect(2, "--reference-cells");
        converge(text, "0,8", 16, "--quiet").expect(2, "--cells");
        converge(text, "8", 2_000_000_000, "--quiet").expect(2, "limit");
        converge(text.replace("step =", "tolerance ="), "8", 16, "--quiet").expect(2, "time.step");
        assertFalse(Files.exists(folder.resolve("out")));
        converge(text, "8", 16, "--quiet").expect(0);
        converge(text, "8", 16, "--quiet").expect(2, "--overwrite");
    }

    /** A cosine is an eigenvector on every uniform grid, and averaging it onto a coarser one gives a cosine again. */
    private static double exactError(int cells, int referenceCells) {
        double half = Math.PI / (2 * cells);
        double norm = 0;
        for (int cell = 0; cell < cells; cell++) {
            norm += 0.25 * Math.sin(half) / half * Math.abs(Math.cos(half * (2 * cell + 1))) / cells;
        }
        double error = 0;
        for (int step = 1; step <= STEPS; step++) {
            error += 2 * DT * norm * Math.abs(decay(cells, step) - decay(referenceCells, step));
        }
        return error;
    }

    private static double decay(int cells, int step) {
        return Math.pow(1 + DT * Math.pow(2 * cells * Math.sin(Math.PI / (2 * cells)), 2), -step);
    }

    private double[] result(String column) {
        CsvTable table = CsvTable.read(folder.resolve("out/convergence.csv"));
        return table.columnWithGaps(table.indexOf(column));
    }

    private Invocation converge(String text, String cells, int reference, String flag) throws IOException {
        Path file = Files.writeString(folder.resolve("case.toml"), text);
        return Invocation.of(
                "converge",
                file,
                "--cells",
                cells,
                "--reference-cells",
                reference,
                "--out",
                folder.resolve("out"),
                flag);
    }
}
