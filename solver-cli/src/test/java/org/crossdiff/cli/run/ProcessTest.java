package org.crossdiff.cli.run;

import static org.crossdiff.cli.run.Runs.summary;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.crossdiff.cli.Main;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Stops a real process. Its case would run for hours, so no test races it to the end. */
@DisabledOnOs(OS.WINDOWS)
class ProcessTest {
    @TempDir
    Path folder;

    private Runs runs;
    private Path out;
    private Process process;

    @BeforeEach
    void writeCase() throws IOException {
        runs = Runs.of(folder, Runs.CASE.replace("end = 0.01", "end = 3e3"));
        out = folder.resolve("out");
    }

    @AfterEach
    void stopProcess() throws InterruptedException {
        process.destroyForcibly().waitFor();
    }

    @Test
    void sigtermStopsAtACheckpoint() throws Exception {
        start("");
        awaitThirdFrame();
        assertTrue(runs.expect(2, out, "--overwrite").contains("in use by another run"));
        process.destroy();

        assertEquals(143, process.waitFor());
        assertEquals("interrupted", summary(out, "status"));
        String steps = summary(out, "steps");
        assertTrue(resumeAndCompare().contains("resuming after step " + steps));
    }

    @Test
    void sigkillLosesNothing() throws Exception {
        start("", "output.checkpoint_seconds=1e-9");
        awaitThirdFrame();
        process.destroyForcibly().waitFor();

        assertEquals("running", summary(out, "status"));
        assertTrue(resumeAndCompare().contains("resuming after step"));
    }

    @Test
    void aFileThatCannotGrowEndsInAWholeRow() throws Exception {
        start("ulimit -f 32;");

        assertEquals(3, process.waitFor());
        assertTrue(Files.readString(folder.resolve("log")).contains("cannot write " + out.resolve("history.csv")));
        assertEquals("failed", summary(out, "status"));
        assertTrue(Files.readString(out.resolve("history.csv")).endsWith("\n"));
        resumeAndCompare();
    }

    @Test
    void aStopThatLosesItsCheckpointIsAFailure() throws Exception {
        Files.createDirectories(out.resolve(Checkpoints.LATEST + ".tmp"));
        start("");
        awaitThirdFrame();
        process.destroy();

        assertEquals(3, process.waitFor());
        assertTrue(Files.readString(folder.resolve("log")).contains("cannot write " + out.resolve(Checkpoints.LATEST)));
        assertEquals("failed", summary(out, "status"));
    }

    @Test
    void aRunWhoseFolderIsReplacedLeavesTheNextOneAlone() throws Exception {
        // Without frames, only the periodic check can notice.
        start("", "output.formats=[]");
        await("probes.csv");
        Path next = folder.resolve("next");
        runs.expect(0, next, "time.end=0.01");
        Files.createFile(next.resolve(".crossdiff.lock"));
        Map<String, String> before = Runs.files(next);
        Files.move(out, folder.resolve("moved"));
        Files.move(next, out);

        assertEquals(3, process.waitFor());
        assertTrue(Files.readString(folder.resolve("log")).contains("was removed or replaced"));
        assertEquals(before, Runs.files(out));
    }

    @Test
    void aRunThatLosesATableStops() throws Exception {
        start("");
        awaitThirdFrame();
        Files.delete(out.resolve("history.csv"));

        assertEquals(3, process.waitFor());
        assertTrue(summary(out, "message").contains("history.csv was removed or replaced"));
    }

    private void start(String shellPrefix, String... words) throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        List<String> command = new ArrayList<>(List.of("sh", "-c", shellPrefix + " exec \"$@\"", "sh", java));
        command.addAll(List.of("--add-modules=jdk.incubator.vector", "-XX:-UsePerfData"));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
        command.addAll(runs.arguments(out, words));
        process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
    }

    private void awaitThirdFrame() throws IOException, InterruptedException {
        await("fields-0002.csv");
    }

    private void await(String name) throws IOException, InterruptedException {
        while (!Files.exists(out.resolve(name))) {
            assertTrue(process.isAlive(), Files.readString(folder.resolve("log")));
            Thread.sleep(10);
        }
    }

    private String resumeAndCompare() throws IOException {
        String end =
                "time.end=" + (Files.readAllLines(out.resolve("history.csv")).size() + 9) + "e-3";
        String messages = runs.expect(0, out, "--resume", end);
        runs.expect(0, folder.resolve("whole"), end);
        Runs.assertSameResults(folder.resolve("whole"), out);
        return messages;
    }
}
