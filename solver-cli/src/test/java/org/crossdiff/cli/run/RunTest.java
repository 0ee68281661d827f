package org.crossdiff.cli.run;

import static org.crossdiff.cli.run.Runs.column;
import static org.crossdiff.cli.run.Runs.files;
import static org.crossdiff.cli.run.Runs.summary;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.crossdiff.cli.Main;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunTest {
    @TempDir
    Path folder;

    private Runs runs;
    private Path out;

    @BeforeEach
    void writeCase() throws IOException {
        runs = Runs.of(folder, Runs.CASE);
        out = folder.resolve("out");
    }

    @Test
    void theFilesAgreeWithEachOther() throws IOException {
        assertTrue(runs.expect(0, out).contains("t = 0.01 in 10 steps on 30 cells"));

        Path history = out.resolve("history.csv");
        double[] mass = column(history, "mass_A");
        double[] outflow = column(history, "outflow_left.A");
        double[] flow = column(history, "flow_left.A");
        double[] reacted = column(history, "reacted_A");
        assertEquals(11, mass.length);
        for (int step = 1; step < mass.length; step++) {
            assertEquals(0.3, mass[step] + outflow[step] - reacted[step], 1e-12);
            assertEquals(outflow[step] - outflow[step - 1], 0.001 * flow[step], 1e-14);
        }
        double[] last = column(out.resolve("final.csv"), "A");
        assertEquals(mass[10], Arrays.stream(last).sum() / 30, 1e-14);
        assertEquals(last[0], column(out.resolve("probes.csv"), "corner.A")[10], 0.05);
        assertArrayEquals(last, column(out.resolve("fields-0003.csv"), "A"));
        assertEquals(0.25, column(out.resolve("final.csv"), "x")[7], 1e-15);
        assertEquals(0.3, column(out.resolve("final.csv"), "y")[7], 1e-15);
        assertEquals("completed", summary(out, "status"));
        assertEquals(0, Double.parseDouble(summary(out, "balance_correction")), 1e-10);
        long iterations =
                (long) Arrays.stream(column(history, "newton_iterations")).sum();
        assertEquals(iterations, Long.parseLong(summary(out, "newton_iterations")));
    }

    @Test
    void aNoteThatALateStepRaisesIsPrintedOnce() throws IOException {
        Runs late = Runs.of(folder, """
                species = ["A", "B"]
                diffusivity = { A.B = 1 }
                mesh = { cells = [3] }
                initial = { A = 0, B = 1 }
                time = { end = 1, step = 0.25 }
                [boundary.left]
                flux = { A = "-0.1*sqrt(abs(t - 0.6) - 0.05)", B = "rest" }
                """);
        String printed = late.expect(0, out);
        assertEquals(
                1,
                printed.lines()
                        .filter(line -> line.startsWith("note: boundary.left.flux.A: "))
                        .count(),
                printed);
    }

    @Test
    void framesThatOutrunTheDiskAreAllNamedAndListedInOrder() throws IOException {
        runs.expect(0, out, "time.end=0.3", "output.every=0.001");

        Map<String, String> files = files(out);
        List<String> listed = files.get("fields.pvd")
                .lines()
                .filter(line -> line.contains("file="))
                .toList();
        assertEquals(301, listed.size());
        for (int frame = 0; frame < listed.size(); frame++) {
            String stem = String.format(Locale.ROOT, "fields-%04d", frame);
            assertTrue(listed.get(frame).contains(stem), stem);
            assertTrue(files.containsKey(stem + ".vtr") && files.containsKey(stem + ".csv"), stem);
        }
    }

    @Test
    void noFormatsLeavesOnlyTheTablesAndTheSummary() throws IOException {
        assertEquals("", runs.expect(0, out, "output.formats=[]", "--quiet"));
        assertEquals(
                Set.of("history.csv", "probes.csv", "summary.json"), files(out).keySet());
    }

    @Test
    void standardOutputThatCannotBeWrittenIsAFailure() {
        PrintWriter closed = new PrintWriter(new StringWriter());
        closed.close();
        StringWriter err = new StringWriter();
        assertEquals(
                3,
                Main.execute(
                        closed, new PrintWriter(err), "check", runs.caseFile().toString()));
        assertTrue(err.toString().contains("standard output"), err.toString());
    }

    @Test
    void badInputWritesNothing() {
        runs.expect(2, out, "initial.C=0.9");
        runs.expect(2, out, "--threads=0");
        runs.expect(2, out, "--resume", "--overwrite");
        runs.expect(2, out, "--resum");
        runs.expect(2, runs.caseFile().resolve("out"));
        assertFalse(Files.exists(out));
    }

    @Test
    void resultsAreReplacedOnlyOnRequestAndOnlyByAGoodCase() throws IOException {
        runs.expect(0, out);
        Set<String> own = Set.of("notes.txt", "fields-0001.png", "fields-old.csv", "draft.tmp");
        for (String name : own) {
            Files.writeString(out.resolve(name), "mine");
        }
        Map<String, String> before = files(out);

        assertTrue(runs.expect(2, out).contains("--overwrite"));
        runs.expect(2, out, "--overwrite", "initial.C=0.9");
        assertEquals(before, files(out));

        runs.expect(0, out, "--overwrite", "output.formats=[]");
        Set<String> left = files(out).keySet();
        left.removeAll(Set.of("history.csv", "probes.csv", "summary.json"));
        assertEquals(own, left);
    }

    @Test
    void aFrameCanStartAnotherRunButIsNotReplacedByIt() throws Exception {
        runs.expect(0, out);
        byte[] start = Files.readAllBytes(out.resolve("final.csv"));
        runs = Runs.of(folder, Runs.CASE.replaceAll("(?s)\\[initial].*?\"rest\"", "[initial]\nfile = 'out/final.csv'"));
        assertTrue(runs.expect(2, out, "--overwrite").contains("would replace"));

        Path next = folder.resolve("next");
        runs.expect(0, next);
        assertArrayEquals(column(out.resolve("final.csv"), "A"), column(next.resolve("fields-0000.csv"), "A"), 1e-15);
        String digest =
                HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(start));
        assertTrue(files(next).get("summary.json").contains("final.csv\" : \"" + digest));
    }

    @Test
    void aSpeciesKeepsANameThatTheGeometryAlsoHas() throws IOException {
        Runs.of(folder, Runs.CASE.replaceAll("\\bA\\b", "volume")).expect(0, out);
        assertEquals(
                "x,y,cell_volume,volume,B,C",
                Files.readAllLines(out.resolve("final.csv")).get(0));
    }

    @Test
    void aStepThatFailsLeavesTheLastGoodOneOnDisk() throws IOException {
        // From the sixth step on, more of A is drawn out than the box holds.
        String drained = "flux = { A = \"1e4*(t > 0.0055)\", B = \"-1e4*(t > 0.0055)\", C = 0 }";
        runs = Runs.of(folder, Runs.CASE.replaceAll("fractions = .*", drained));
        runs.expect(3, out);

        assertEquals("failed", summary(out, "status"));
        assertEquals("5", summary(out, "steps"));
        Path stopped = folder.resolve("stopped");
        runs.expect(0, stopped, "time.end=0.005");
        for (String name : Set.of("history.csv", "final.csv", "fields.pvd", "fields-0002.vtr")) {
            assertEquals(files(stopped).get(name), files(out).get(name), name);
        }
        assertTrue(runs.expect(3, out, "--resume").contains("resuming after step 5"));
        assertEquals(files(stopped).keySet(), files(out).keySet());
    }

    @Test
    void aFrameThatCannotBeWrittenFailsTheRunAndLosesNothing() throws IOException {
        Path obstacle = Files.createDirectories(out.resolve("fields-0002.csv.tmp"));
        String message = runs.expect(3, out, "output.checkpoint_seconds=1e-9");
        assertTrue(message.contains("cannot write " + out.resolve("fields-0002.csv")), message);
        assertEquals("failed", summary(out, "status"));

        Files.delete(obstacle);
        runs.expect(0, out, "--resume");
        runs.expect(0, folder.resolve("whole"));
        Runs.assertSameResults(folder.resolve("whole"), out);
    }
}
