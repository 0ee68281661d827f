package org.crossdiff.cli.compare;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import org.crossdiff.cli.Invocation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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
    private static final String BOTH = "output.formats=[\"csv\",\"vtk\"]";
    private static final String DISC =
            "mesh.file='" + Path.of("../meshes/disc.msh").toAbsolutePath() + "'";

    @TempDir
    Path folder;

    @Test
    void framesReadBackExactly() throws IOException {
        for (String mesh : List.of("mesh.cells=[7]", "mesh.cells=[4,3]", "mesh.cells=[3,1,2]", DISC)) {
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

    @ParameterizedTest
    @ValueSource(strings = {"mesh.area=1+99*x^4", "mesh.coordinates=cylindrical", "mesh.coordinates=spherical"})
    void framesKeepTheTrueVolumesWhereverTheyGo(String shape) throws IOException {
        Path a = run("mesh.cells=[9]", shape, BOTH);
        Path b = run("mesh.cells=[9]", shape, BOTH, "initial.A=0.4");
        String expected = norms(a.resolve("final.csv"), b.resolve("final.csv"));
        Path first = Files.copy(a.resolve("fields-0001.vtr"), folder.resolve("a.vtr"));
        Path second = Files.copy(b.resolve("fields-0001.vtr"), folder.resolve("b.vtr"));
        assertEquals(expected, norms(first, second));
        assertEquals(
                expected, norms(asVersion1(a.resolve("fields-0001.vtr")), asVersion1(b.resolve("fields-0001.vtr"))));
        Invocation.of("compare", first, run("mesh.cells=[18]", shape), "--tolerance", 1e-8)
                .expect(0, "onto 9 cells");
    }

    @Test
    void aMeshFrameHoldsTheCentresOfItsValues() throws IOException {
        Path out = run(DISC, BOTH);
        Path points = Files.writeString(folder.resolve("points.csv"), "x,y,A\n0.6,0.8,0\n0.1,-0.2,0\n");
        Path frame = out.resolve("fields-0001.vtu");
        assertEquals(norms(out.resolve("final.csv"), points), norms(frame, points));
        Invocation.of("compare", asVersion1(frame), out.resolve("final.csv"), "--tolerance", 0)
                .expect(0, "one to one");
    }

    @Test
    void aSpeciesMayBeNamedVolume() throws IOException {
        Path input = Files.writeString(folder.resolve("named.toml"), CASE.replace("<B>", "volume"));
        Path out = folder.resolve("out");
        Invocation.of("run", input, "--out", out, "--set", DISC, "--set", BOTH).expect(0);
        Invocation.of("compare", out.resolve("fields.pvd"), out.resolve("final.csv"), "--tolerance", 0)
                .expect(0, "volume");
    }

    /** meshio finds each array by the first tag with its offset, after changing the offsets of those before it. */
    @Test
    void aFramesDataLiesInTheReverseOrderOfItsTags() throws IOException {
        String frame = Files.readString(run(DISC).resolve("fields-0000.vtu"), StandardCharsets.ISO_8859_1);
        List<Long> offsets = Pattern.compile(" offset=\"([0-9]+)\"")
                .matcher(frame)
                .results()
                .map(found -> Long.valueOf(found.group(1)))
                .toList();
        assertEquals(10, offsets.size());
        assertEquals(offsets.stream().sorted(Comparator.reverseOrder()).toList(), offsets);
    }

    @Test
    void filesOfDifferentTimesGetANote() throws IOException {
        Path tables = run("mesh.cells=[4]", CSV, "time.end=2e-12", "output.every=1e-12");
        Path frames = run("mesh.cells=[4]", BOTH);
        Path loose = Files.copy(frames.resolve("fields-0001.vtr"), folder.resolve("loose.vtr"));
        Files.delete(frames.resolve("checkpoint.bin"));
        for (Path early : List.of(
                loose,
                asVersion1(frames.resolve("fields-0001.vtr")),
                frames.resolve("fields-0001.csv"),
                frames.resolve("final.csv"),
                tables.resolve("fields-0001.csv"))) {
            for (Path late : List.of(tables, tables.resolve("final.csv"), tables.resolve("fields-0002.csv"))) {
                Invocation.of("compare", early, late).expect(0, "different times, 1.0E-12 and 2.0E-12");
            }
            assertFalse(
                    Invocation.of("compare", early, frames).expect(0).printed().contains("note"));
        }
    }

    @Test
    void aTimeInMinutesIsNamedEvenIfTheRunHasNoFields() throws IOException {
        Path measured = Files.writeString(folder.resolve("m.csv"), "Time (min),A\n0,1\n10,0.5\n");
        for (String formats : List.of(CSV, "output.formats=[]")) {
            Invocation.of("compare", run("mesh.cells=[2]", formats), measured).expect(2, "\"Time (min)\"");
        }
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

    private static String norms(Path first, Path second) {
        String printed = Invocation.of("compare", first, second).expect(0).printed();
        return printed.lines().filter(line -> line.startsWith("A ")).findAny().orElseThrow();
    }

    /** Drops the tags that version 1.0.0 did not write. */
    private static Path asVersion1(Path frame) throws IOException {
        String text = Files.readString(frame, StandardCharsets.ISO_8859_1);
        String older = text.replaceAll("(?s)<FieldData>.*?</FieldData>|<DataArray [^>]* geometry=[^>]*>", "");
        return Files.writeString(frame, older, StandardCharsets.ISO_8859_1);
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
