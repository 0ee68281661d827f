package org.crossdiff.cli.run;

import static org.crossdiff.cli.run.Runs.column;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.zip.CRC32C;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.casefile.CaseFile;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.output.Checkpoint;
import org.crossdiff.cli.output.Totals;
import org.crossdiff.internal.parallel.Ranks;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads the fixtures, whose case.toml says how each was made: as they are, and mutated. */
class CheckpointTest {
    private static final Path FIXTURE = Path.of("src/test/resources/checkpoint-v1");

    @TempDir
    Path out;

    private final Runs runs = new Runs(FIXTURE.resolve("case.toml"));
    private Case input;
    private byte[] sound;

    @BeforeEach
    void copyFixture() throws IOException {
        copyRun(FIXTURE, out);
        Files.copy(FIXTURE.resolve("probes.csv"), out.resolve("probes.csv"));
        input = CaseFile.read(runs.caseFile(), List.of());
        sound = Files.readAllBytes(out.resolve(Checkpoints.LATEST));
    }

    private static void copyRun(Path fixture, Path folder) throws IOException {
        for (String name : List.of(Checkpoints.LATEST, "history.csv")) {
            Files.copy(fixture.resolve(name), folder.resolve(name));
        }
    }

    @Test
    void aCheckpointNeedsNoStartTableThatFitsTheCells() throws IOException {
        Path fixture = FIXTURE.resolve("stray-table");
        Runs stray = new Runs(fixture.resolve("case.toml"));
        Path old = Files.createDirectory(out.resolve("old"));
        String fault = "x = 10.0 is in no cell";
        assertTrue(stray.expect(2, old, "--resume").startsWith("error: "));
        copyRun(fixture, old);
        assertTrue(stray.expect(2, old, "--overwrite").contains(fault));

        String message = stray.expect(0, old, "--resume");
        assertTrue(message.contains("resuming after step 2") && message.contains(fault), message);
        // On three cells, the odd mode decays at the rate 9.
        double odd = 0.4 / Math.pow(1.09, 4);
        assertArrayEquals(new double[] {0.5 - odd, 0.5, 0.5 + odd}, Runs.column(old.resolve("final.csv"), "A"), 1e-9);
    }

    @Test
    void aStartThatIgnoredItsCoordinatesIsNoted() throws IOException {
        Path fixture = FIXTURE.resolve("unsorted-table");
        Runs unsorted = new Runs(fixture.resolve("case.toml"));
        Path old = Files.createDirectory(out.resolve("old"));
        copyRun(fixture, old);
        assertTrue(unsorted.expect(0, old, "--resume").contains("would place them by their coordinates"));

        unsorted.expect(0, old, "--overwrite", "time.end=0.02");
        assertEquals("", unsorted.expect(0, old, "--resume", "--quiet"));
    }

    @Test
    void versionOneStillResumes() throws IOException {
        assertTrue(runs.expect(0, out, "--resume").contains("resuming after step 5"));

        Path whole = out.resolve("whole");
        runs.expect(0, whole);
        for (String name : List.of("time", "entropy", "mass_A", "outflow_left.A", "reacted_C")) {
            assertArrayEquals(
                    column(whole.resolve("history.csv"), name), column(out.resolve("history.csv"), name), 1e-8);
        }
        assertArrayEquals(column(whole.resolve("final.csv"), "B"), column(out.resolve("final.csv"), "B"), 1e-8);
    }

    @ParameterizedTest
    @ValueSource(strings = {"checkpoint-v2", "state-v2"})
    void laterVersionsStillResume(String folder) throws IOException {
        Path fixture = FIXTURE.resolveSibling(folder);
        Runs gases = new Runs(fixture.resolve("case.toml"));
        Path old = Files.createDirectory(out.resolve("old"));
        copyRun(fixture, old);
        assertTrue(gases.expect(0, old, "--resume").contains("resuming after step 5"));

        Path whole = out.resolve("whole");
        gases.expect(0, whole);
        assertArrayEquals(column(whole.resolve("final.csv"), "H2"), column(old.resolve("final.csv"), "H2"), 1e-8);
    }

    @Test
    void theGreatestBalanceCorrectionOutlivesRestarts() throws IOException {
        runs.expect(0, out, "--resume", "time.end=0.007");
        Path file = out.resolve(Checkpoints.LATEST);
        ByteArrayOutputStream changed = new ByteArrayOutputStream();
        try (DataInputStream in = Checkpoint.open(file)) {
            Checkpoint old = Checkpoint.read(in);
            byte[] rest = in.readAllBytes();
            Totals totals = new Totals(0, 0, 0, Map.of(), 0.125);
            new Checkpoint(old.fingerprint(), old.step(), old.time(), old.tables(), old.frameTimes(), totals)
                    .write(changed, state -> state.write(rest, 0, rest.length - Integer.BYTES));
        }
        Files.write(file, changed.toByteArray());

        for (String end : List.of("time.end=0.008", "time.end=0.009")) {
            runs.expect(0, out, "--resume", end);
            assertEquals("0.125", Runs.summary(out, "balance_correction"));
        }
    }

    @Test
    void everyMutationIsRefused() {
        SplittableRandom random = new SplittableRandom(3);
        for (int trial = 0; trial < 500; trial++) {
            byte[] mutant = mutate(random);
            assertThrows(UserError.class, () -> restore(mutant), "trial " + trial);
        }
    }

    /** Here the reader itself meets the damage: it may accept a changed number, but must not crash. */
    @Test
    void mutationsUnderAValidChecksumAreReadOrRefused() throws IOException {
        SplittableRandom random = new SplittableRandom(4);
        int refused = 0;
        for (int trial = 0; trial < 500; trial++) {
            try {
                restore(sealed(mutate(random)));
            } catch (UserError clean) {
                refused++;
            }
        }
        assertTrue(refused > 100 && refused < 500, "refused " + refused);
    }

    @Test
    void aLaterVersionIsNamed() {
        ByteBuffer.wrap(sound).putInt(16, 3);
        assertTrue(assertThrows(UserError.class, () -> restore(sealed(sound)))
                .getMessage()
                .contains("version 3"));
    }

    private byte[] mutate(SplittableRandom random) {
        byte[] mutant = sound.clone();
        int at = random.nextInt(random.nextBoolean() ? 500 : sound.length - 4);
        switch (random.nextInt(3)) {
            case 0 -> mutant[at] = (byte) (mutant[at] ^ (1 << random.nextInt(8)));
            case 1 -> ByteBuffer.wrap(mutant).putInt(at, Integer.MAX_VALUE - random.nextInt(8));
            default -> mutant = Arrays.copyOf(mutant, at + 4);
        }
        return mutant;
    }

    private static byte[] sealed(byte[] file) {
        CRC32C checksum = new CRC32C();
        checksum.update(file, 0, file.length - 4);
        ByteBuffer.wrap(file).putInt(file.length - 4, (int) checksum.getValue());
        return file;
    }

    private void restore(byte[] file) throws IOException {
        Files.write(out.resolve(Checkpoints.LATEST), file);
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        new Checkpoints(out, input, Ranks.ONE)
                .restore(input.builder().threads(1), new Console(nowhere, nowhere, true, false))
                .orElseThrow()
                .simulation()
                .close();
    }
}
