package org.crossdiff.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.crossdiff.internal.parallel.ThreadRanks;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The run command on ranks that are threads. The time limit only ends a deadlock. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RunOnRanksTest {
    private static final String CASE = """
            species = ["A", "B", "C"]
            friction = { A.B = 0.1, A.C = 0.2, B.C = 2.0 }
            mesh.cells = [70, 60]
            initial = { A = "0.1 + 0.4*x", B = "0.1 + 0.3*y", C = "rest" }
            time = { end = 0.006, step = 0.001 }
            output = { every = 0.003, formats = ["vtk", "csv", "npz", "report"] }
            boundary.left.fractions = { A = "0.5 - 0.1*y", B = 0.25, C = "rest" }
            boundary.right.flux = { A = "0.1*y", B = 0, C = "rest" }
            reaction = [{ equation = "A + B -> 2 C", rate = 3 }]
            probe = [{ name = "top", where = "x + y > 0.7" }]
            """;

    @TempDir
    Path folder;

    private Path file;

    @BeforeEach
    void writeCase() throws IOException {
        file = Files.writeString(folder.resolve("case.toml"), CASE);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "mesh.cells=[70,60]",
                "mesh.cells=[20,200]",
                "mesh.cells=[14,12,26]",
                "mesh.cells=[300]",
                "material.felt={where=\"y>0.6\",porosity=0.8}"
            })
    void theFolderHoldsTheSameBytes(String set) throws IOException {
        run(1, "one", set).expect(0);
        run(3, "three", set).expect(0, "Reached t");
        assertSameFiles("one", "three");
        assertTrue(Files.readString(folder.resolve("three/summary.json")).contains("\"ranks\" : 3"));
        assertEquals(pictures("one"), pictures("three"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"grains", "disc", "pellet-3d"})
    void anImageAndAMeshAgreeWithOneRank(String example) {
        file = Path.of("../examples", example + ".toml");
        String time = "time={end=2e-5,step=1e-5}";
        run(1, "one", time, "output={formats=[\"csv\"]}").expect(0);
        run(3, "three", time, "output={formats=[\"csv\"]}").expect(0);
        Invocation.of("compare", folder.resolve("one"), folder.resolve("three"), "--tolerance=1e-9")
                .expect(0);
        run(2, "three", "--resume", "time={end=3e-5,step=1e-5}", "output={formats=[\"csv\"]}")
                .expect(0, "resuming after step 2");
        run(1, "one", "--resume", "time={end=3e-5,step=1e-5}", "output={formats=[\"csv\"]}")
                .expect(0);
        Invocation.of("compare", folder.resolve("one"), folder.resolve("three"), "--tolerance=1e-9")
                .expect(0);
    }

    @Test
    void aCheckpointResumesOnAnyNumberOfRanks() throws IOException {
        run(1, "whole", "time.end=0.009").expect(0);
        run(3, "parts", "time.end=0.003").expect(0);
        run(1, "parts", "--resume").expect(0, "resuming after step 3");
        run(2, "parts", "--resume", "time.end=0.009").expect(0, "resuming after step 6");
        assertSameFiles("whole", "parts");
    }

    @Test
    void damageInTheLastRanksShareOfACheckpointIsFound() throws IOException {
        run(2, "out").expect(0);
        Path checkpoint = folder.resolve("out/checkpoint.bin");
        byte[] bytes = Files.readAllBytes(checkpoint);
        bytes[bytes.length - 200] ^= 1;
        Files.write(checkpoint, bytes);
        run(3, "out", "--resume", "time.end=0.009").expect(2, "checkpoint.bin", "damaged");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "initial.B=\"0.1+2*(y>0.95)\"",
                "time.stpe=1",
                "probe=[{name=\"p\",where=\"y>2\"}]",
                "boundary.top.fractions={A=2,B=0,C=\"rest\"}",
                "--threads=0"
            })
    void badInputIsToldOnceInTheWordsOfOneRank(String word) {
        assertEquals(
                run(1, "out", word).expect(2).printed(),
                run(3, "out", word).expect(2).printed());
        assertFalse(Files.exists(folder.resolve("out")));
    }

    @Test
    void aFrameThatCannotBeWrittenFailsOnAll() throws IOException {
        Files.createDirectories(folder.resolve("out/fields-0001.csv.tmp/obstacle"));
        run(3, "out", "--overwrite").expect(3, "cannot write", "fields-0001.csv");
        assertTrue(Files.readString(folder.resolve("out/summary.json")).contains("\"failed\""));
    }

    @Test
    void billionsOfCellsArePlannedWithoutBeingAllocated() {
        Invocation.of("check", file, "--set=mesh.cells=[1000,1000,4000]", "--ranks=2000")
                .expect(0, "4000000000", "2 slabs across z, or 2000000 cells");
        Invocation.of("check", file, "--set=mesh.cells=[1000,1000,4000]").expect(2, "mesh.cells", "ranks");
        Invocation.of("check", file, "--set=mesh.cells=[1000,1000,40]", "--ranks=100")
                .expect(2, "use fewer ranks");
        Invocation.of("check", file, "--set=mesh.cells=[1000,1000,1000]", "--ranks=1001")
                .expect(2, "use fewer ranks");
        Invocation.of("check", file, "--set=mesh.cells=[100,100,100]", "--ranks=51")
                .expect(0, "though 50 would do");
    }

    /** A word without dashes is given to --set. Returns the worst status, and what all ranks printed. */
    private Invocation run(int count, String out, String... words) {
        List<String> arguments = new ArrayList<>(
                List.of("run", file.toString(), "--out", folder.resolve(out).toString()));
        Stream.of(words)
                .map(word -> word.startsWith("--") ? word : "--set=" + word)
                .forEach(arguments::add);
        StringWriter text = new StringWriter();
        List<Integer> statuses = ThreadRanks.onRanks(
                count,
                ranks -> Main.execute(
                        ranks, new PrintWriter(text), new PrintWriter(text), arguments.toArray(String[]::new)));
        return new Invocation(statuses.stream().max(Integer::compare).orElseThrow(), text.toString());
    }

    private void assertSameFiles(String expected, String actual) throws IOException {
        assertEquals(names(expected), names(actual));
        for (String name : names(expected)) {
            if (name.matches(".*[.](csv|vtr|pvd|npz)")) {
                assertArrayEquals(
                        Files.readAllBytes(folder.resolve(expected).resolve(name)),
                        Files.readAllBytes(folder.resolve(actual).resolve(name)),
                        name);
            }
        }
    }

    private List<String> names(String out) throws IOException {
        try (Stream<Path> files = Files.list(folder.resolve(out))) {
            return files.map(found -> found.getFileName().toString())
                    .filter(name -> !name.startsWith("checkpoint"))
                    .sorted()
                    .toList();
        }
    }

    /** Returns the report's long runs of Base64. */
    private List<String> pictures(String out) throws IOException {
        List<String> found = Stream.of(Files.readString(folder.resolve(out).resolve("report.html"))
                        .split("\"", -1))
                .filter(text -> text.matches("[A-Za-z0-9+/=]{100,}"))
                .toList();
        assertFalse(found.isEmpty());
        return found;
    }
}
