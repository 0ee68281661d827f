package org.crossdiff.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SweepCommandTest {
    @TempDir
    Path folder;

    private Studies studies;

    @BeforeEach
    void open() {
        studies = new Studies(folder);
    }

    @Test
    void everyCombinationHasItsRow() throws IOException {
        studies.call("sweep", Studies.DECAY, "--vary=parameters.k=0.1:10:3:log", "--vary=parameters.a=0.1:0.3:3,1")
                .expect(0, "12 of 12");
        double[] k = studies.column("out/sweep.csv", "parameters.k");
        double[] a = studies.column("out/sweep.csv", "parameters.a");
        assertArrayEquals(new double[] {0.1, 0.2, 0.3, 1, 0.1}, Arrays.copyOf(a, 5));
        assertArrayEquals(new double[] {0.1, 1, 10}, Arrays.stream(k).distinct().toArray());
        assertArrayEquals(
                IntStream.range(0, 12)
                        .mapToDouble(run -> a[run] * Math.pow(1 + 0.05 * k[run], -20))
                        .toArray(),
                studies.column("out/sweep.csv", "p.A"),
                1e-9);
        assertTrue(studies.read("out/sweep.html").contains("p.A"));
    }

    @Test
    void aRowIsTheLastOfARunAndValuesMayHoldCommas() throws IOException {
        studies.call("sweep", Studies.SLAB, "--vary=mesh.cells=[8,2],[16]", "--vary=initial.A=min(x, 0.5),\"-x + 1\"")
                .expect(0);
        studies.into("run", "run", Studies.SLAB, "--set=mesh.cells=[8,2]", "--set=initial.A=min(x, 0.5)")
                .expect(0);
        List<String> history = studies.read("run/history.csv").lines().toList();
        assertEquals(
                "\"[8,2]\",\"min(x, 0.5)\",completed," + history.get(history.size() - 1) + ",",
                studies.read("out/sweep.csv").lines().toList().get(1));
    }

    @Test
    void failuresLeaveBlanksAndAResumedSweepKeepsOnlyWhatStillHolds() throws IOException {
        studies.call("sweep", Studies.DECAY, "--vary=parameters.k=-1,1,2")
                .expect(3, "parameters.k=-1 failed", "2 of 3");
        assertTrue(Double.isNaN(studies.column("out/sweep.csv", "p.A")[0]));
        studies.call("sweep", Studies.DECAY, "--vary=parameters.k=1").expect(2, "--resume");
        // A marked entry shows that its run is not repeated, and a cut one that it is.
        String journal = studies.read("out/sweep.journal").replace(" 20.0 ", " 77.0 ");
        studies.write("out/sweep.journal", journal.substring(0, journal.length() - 9));
        studies.call("sweep", Studies.DECAY, "--vary=parameters.k=1,2,3", "--resume")
                .expect(0);
        assertArrayEquals(
                new double[] {20, 20, 77},
                Arrays.stream(studies.column("out/sweep.csv", "step")).sorted().toArray());
        studies.call("sweep", Studies.DECAY, "--vary=parameters.k=1,2", "--resume", "--set=parameters.a=0.5")
                .expect(0);
        assertArrayEquals(new double[] {20, 20}, studies.column("out/sweep.csv", "step"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "parameters.k",
                "parameters.k=1,,2",
                "parameters.k=1:2",
                "parameters.k=0:1:3:log",
                "parameters.k=1:2:1",
                "time.stpe=1,2"
            })
    void badInputWritesNothing(String varied) throws IOException {
        studies.call("sweep", Studies.DECAY, "--vary", varied).expect(2, varied.split("=", -1)[0]);
        assertFalse(Files.exists(folder.resolve("out")));
    }
}
