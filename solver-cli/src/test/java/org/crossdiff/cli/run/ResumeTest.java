package org.crossdiff.cli.run;

import static org.crossdiff.cli.run.Runs.assertSameResults;
import static org.crossdiff.cli.run.Runs.files;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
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
