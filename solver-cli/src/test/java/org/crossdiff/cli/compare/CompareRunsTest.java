package org.crossdiff.cli.compare;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.crossdiff.cli.Invocation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompareRunsTest {
    private static final String CASE = """
            species = ["A", "<B>"]
            friction = { A."<B>" = 1.0 }
            initial = { A = "0.4 + 0.2*x*x + 0.1*y", "<B>" = "rest" }
            time = { end = 1e-12, step = 1e-12 }
            output = { formats = ["vtk"] }
            probe = [{ name = "all", where = "1" }]
            """;
    private static final String CSV = "output.formats=[\"csv\"]";

    @TempDir
    Path folder;

    @Test
    void framesReadBackExactly() throws IOException {
        String disc = "mesh.file='" + Path.of("../meshes/disc.msh").toAbsolutePath() + "'";
        for (String mesh : List.of("mesh.cells=[7]", "mesh.cells=[4,3]", "mesh.cells=[3,1,2]", disc)) {
            Invocation.of("compare", run(mesh), run(mesh, CSV), "--tolerance", 0)
                    .expect(0, "one to one", "<B>");
        }
    }

    @Test
    void ringsAreAveragedByTheirVolumes() throws IOException {
        String rings = "mesh.coordinates=cylindrical";
        Path coarse = run("mesh.cells=[3,2]", rings);
        Invocation.of("compare", run("mesh.cells=[6,4]", rings), coarse, "--tolerance", 1e-9)
                .expect(0, "3 x 2");
        Invocation.of("compare", coarse, run("mesh.cells=[6,4]", rings, CSV), "--tolerance", 1e-9)
                .expect(0);
        Invocation.of("compare", coarse, run("mesh.cells=[3,2]"), "--tolerance", 1e-9)
                .expect(1);
    }

    @Test
    void runsWithoutFieldsAreComparedByTheirProbes() throws IOException {
        Path bare = run("mesh.cells=[4]", "output.formats=[]");
        Invocation.of("compare", bare, run("mesh.cells=[9]"), "--tolerance", 1e-9)
                .expect(0, "all.A");
    }

    @Test
    void anUnfinishedRunNeverPasses() throws IOException {
        Path out = run("mesh.cells=[4]");
        Path summary = out.resolve("summary.json");
        Files.writeString(summary, Files.readString(summary).replace("completed", "interrupted"));
        Invocation.of("compare", out, out, "--tolerance", 1).expect(2, "interrupted");
    }

    @Test
    void anEarlierFrameDoesNotStandForTheRun() throws IOException {
        Path out = run("mesh.cells=[4]", "output.every=1e-12");
        Invocation.of(
                        "run",
                        folder.resolve("case.toml"),
                        "--out",
                        out,
                        "--resume",
                        "--set=mesh.cells=[4]",
                        "--set=output.every=1e-12",
                        "--set=time.end=2e-12",
                        "--set=output.formats=[]")
                .expect(0);
        Invocation.of("compare", out, out).expect(2, "reached t = 2.0E-12");
    }

    @Test
    void damagedFramesAreRefusedCleanly() throws IOException {
        Path frame = run("mesh.cells=[3,2]").resolve("fields-0000.vtr");
        byte[] sound = Files.readAllBytes(frame);
        SplittableRandom random = new SplittableRandom(3);
        for (int trial = 0; trial < 200; trial++) {
            byte[] bytes = Arrays.copyOf(sound, trial % 4 == 0 ? 1 + random.nextInt(sound.length) : sound.length);
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            Invocation done = Invocation.of("compare", frame, Files.write(folder.resolve("damaged.vtr"), bytes));
            assertTrue(
                    done.status() == 0 || (done.status() == 2 && done.printed().contains("damaged.vtr")),
                    done.printed());
        }
    }

    private Path run(String... sets) throws IOException {
        Path out = Files.createTempDirectory(folder, "run");
        List<Object> words =
                new ArrayList<>(List.of("run", Files.writeString(folder.resolve("case.toml"), CASE), "--out", out));
        Arrays.stream(sets).forEach(set -> words.add("--set=" + set));
        Invocation.of(words.toArray()).expect(0);
        return out;
    }
}
