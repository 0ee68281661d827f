package org.crossdiff.cli.run;

import static org.crossdiff.cli.run.Runs.assertSameResults;
import static org.crossdiff.cli.run.Runs.files;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResumeTest {
    @TempDir
    Path folder;

    private Runs runs;
    private Path whole;
    private Path out;

    @BeforeEach
    void runUnbroken() throws IOException {
        runs = Runs.of(folder, Runs.CASE.replace("\"csv\"", "\"csv\", \"report\""));
        whole = folder.resolve("whole");
        out = folder.resolve("out");
        runs.expect(0, whole);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.003", "0.004", "0.009", "0.01"})
    void anExtendedRunEqualsAnUnbrokenOne(String firstEnd) throws IOException {
        runs.expect(0, out, "time.end=" + firstEnd, "--threads=2");
        runs.expect(0, out, "--resume", "--threads=1");
        assertSameResults(whole, out);
    }

    @Test
    void whatFollowsTheCheckpointIsDropped() throws IOException {
        runs.expect(0, out, "time.end=0.005");
        runs.expect(0, out, "--resume");
        // As a kill between the two renames leaves it, with a torn row and half a frame besides.
        Files.move(out.resolve(Checkpoints.LATEST), out.resolve(Checkpoints.LATEST + ".tmp"));
        Files.writeString(out.resolve("history.csv"), "11,0.01", StandardOpenOption.APPEND);
        Files.writeString(out.resolve("fields-0004.vtr.tmp"), "<?xml");
        Files.writeString(out.resolve("fields-0004.csv"), "x");

        assertTrue(runs.expect(0, out, "--resume").contains("after step 5"));
        assertSameResults(whole, out);
    }

    @Test
    void aDamagedCheckpointGivesWayToTheOneBefore() throws IOException {
        runs.expect(0, out, "time.end=0.002");
        runs.expect(0, out, "time.end=0.009", "--resume");
        String sound = files(out).get(Checkpoints.PREVIOUS);
        Files.writeString(out.resolve(Checkpoints.LATEST), "?", StandardOpenOption.APPEND);

        assertTrue(runs.expect(0, out, "--resume").contains("damaged"));
        assertSameResults(whole, out);
        assertEquals(sound, files(out).get(Checkpoints.PREVIOUS));
    }

    @Test
    void withoutACheckpointTheSameCaseStartsAgain() throws IOException {
        assertTrue(runs.expect(0, out, "--resume", "output.formats=[]").contains("from the beginning"));
        assertRefused(out, "other physics", "friction.A.B=0.5");
        runs.expect(0, out, "--resume");
        assertSameResults(whole, out);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"0.01|[]", "0.01|[\"vtk\",\"csv\",\"report\"]", "steady|[]", "steady|[\"csv\"]"})
    void aCompletedRunIsLeftAlone(String end, String formats) throws IOException {
        runs = Runs.of(folder, Runs.CASE.replace("every = 0.004", "").replace("step = 0.001", "tolerance = 1e-2"));
        String[] words = {"time.end=" + end, "output.formats=" + formats, "--resume"};
        runs.expect(0, out, words);
        Map<String, String> before = files(out);

        String message = runs.expect(0, out, words);
        assertTrue(message.contains("already completed") && !message.contains("note"), message);
        assertEquals(before, files(out));
    }

    @Test
    void otherPhysicsFromTheSameKeysIsPutDownToTheVersion() throws IOException {
        runs.expect(0, out, "output.formats=[]");
        Path summary = out.resolve("summary.json");
        Files.writeString(summary, Files.readString(summary).replace(Runs.summary(out, "fingerprint"), "0"));
        assertRefused(out, "another version", "time.end=0.02");
    }

    @Test
    void aCompletedRunWithoutACheckpointIsNotShortened() throws IOException {
        runs.expect(0, out, "output.formats=[]");
        assertRefused(out, "past time.end", "time.end=0.005");
    }

    @Test
    void aCompletedRunGetsBackItsLastFiles() throws IOException {
        runs.expect(0, out);
        Files.delete(out.resolve("final.csv"));
        runs.expect(0, out, "--resume");
        assertSameResults(whole, out);
    }

    @ParameterizedTest
    @CsvSource({"0, true", "0, false", "5000, false"})
    void anEmptySummaryDoesNotBlock(int zeros, boolean withCheckpoint) throws IOException {
        runs.expect(0, out, "time.end=0.005");
        Files.write(out.resolve("summary.json"), new byte[zeros]);
        if (!withCheckpoint) {
            Files.delete(out.resolve(Checkpoints.LATEST));
        }
        assertTrue(runs.expect(0, out, "--resume").contains(withCheckpoint ? "after step 5" : "from the beginning"));
        assertSameResults(whole, out);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.009", "0.01"})
    void framesThatAreMissingOrCutAreNoted(String firstEnd) throws IOException {
        runs.expect(0, out, "time.end=" + firstEnd);
        Files.delete(out.resolve("fields-0000.csv"));
        cut("fields-0001.vtr", 1);
        cut("fields-0001.csv", 3);
        cut(
                "fields-0002.csv",
                Files.readAllLines(out.resolve("fields-0002.csv")).get(30).length() + 1);

        String message = runs.expect(0, out, "--resume", "--quiet");
        assertTrue(message.contains(": fields-0000.csv, fields-0001.vtr, fields-0001.csv, fields-0002.csv;"), message);
    }

    @Test
    void theIndexAndTheReportDoWithoutCutFrames() throws IOException {
        runs.expect(0, out, "time.end=0.005");
        assertFalse(runs.expect(0, out, "--resume", "time.end=0.009").contains("note"));
        cut("fields-0001.vtr", 100);
        cut("report.frames", (int) Files.size(out.resolve("report.frames")) / 2);

        assertTrue(runs.expect(0, out, "--resume").contains("the report lacks"));
        assertEquals(
                files(whole).get("fields.pvd").replaceAll(".*fields-0001.*\n", ""),
                files(out).get("fields.pvd"));
    }

    private void cut(String name, int bytes) throws IOException {
        byte[] all = Files.readAllBytes(out.resolve(name));
        Files.write(out.resolve(name), Arrays.copyOf(all, all.length - bytes));
    }

    @Test
    void refusalsTouchNoFile() throws IOException {
        Files.writeString(whole.resolve(".crossdiff.lock"), "");
        assertRefused(whole, "other physics", "friction.A.B=0.5");
        assertRefused(whole, "(time.step was 0.001)", "time.step=0.002");
        assertRefused(whole, "(time.order was not given)", "time.order=2");
        assertRefused(whole, "time.end", "time.end=0.005");
        Path history = whole.resolve("history.csv");
        Files.writeString(history, Files.readString(history).replace("\n", "\r\n"));
        assertRefused(whole, "history.csv has been changed", "time.end=0.02");
    }

    private void assertRefused(Path results, String reason, String setting) throws IOException {
        Map<String, String> before = files(results);
        String message = runs.expect(2, results, "--resume", setting);
        assertTrue(message.contains(reason), message);
        assertEquals(before, files(results));
    }
}
