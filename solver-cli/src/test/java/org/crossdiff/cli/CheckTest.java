package org.crossdiff.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.casefile.CaseFile;
import org.crossdiff.simulation.Simulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the check command tells of a case, and of input that may not mean what it says. */
class CheckTest {
    private static final String CASE = """
            species = ["A", "B"]
            diffusivity.A.B = 1
            mesh = { cells = [4, 2], size = [2, 3] }
            initial = { A = 0.5, B = "rest" }
            time = { end = 1, step = 0.25 }
            """;
    private static final String CHANNEL =
            "mesh.file=" + Path.of("../meshes/channel.msh").toAbsolutePath();

    @TempDir
    Path folder;

    private Path write(String text) throws IOException {
        return Files.writeString(folder.resolve("case.toml"), text);
    }

    private Invocation check(String text, String... sets) throws IOException {
        List<Object> words = new ArrayList<>(List.of("check", write(text)));
        for (String set : sets) {
            words.addAll(List.of("--set", set));
        }
        return Invocation.of(words.toArray());
    }

    private static String boundary(String name, String where) {
        return "[boundary." + name + "]\nflux = {}\n" + (where.isEmpty() ? "" : "where = '" + where + "'\n");
    }

    @Test
    void eachBoundaryHasItsFacesAndArea() throws IOException {
        check(CASE + boundary("left", "") + boundary("vent", "y > 2.9 and x < 0.5"))
                .expect(0, "left: 2 faces, area 3.00000", "vent: 1 face, area 0.500000");
        check(CASE + boundary("right", ""), "mesh.coordinates=cylindrical").expect(0, "area 37.6991");
        check(CASE + boundary("inlet", ""), CHANNEL).expect(0, "faces, area 1.00000");
    }

    @Test
    void aWhereThatLeavesItsSideGetsANote() throws IOException {
        check(CASE + boundary("top", "x < 1")).expect(0, "note: ", "2 faces on the left, 2 faces on the bottom");
        check(CASE + boundary("inlet", "y < 0.5"), CHANNEL).expect(0, "outside the physical group \"inlet\"");
        for (Invocation quiet : List.of(
                check(CASE + boundary("top", "x < 1 and y > 2.9")),
                check(CASE + boundary("vent", "x < 1")),
                check(CASE + boundary("inlet", "y < 0.5 and x < 1e-9"), CHANNEL))) {
            assertFalse(quiet.expect(0).printed().contains("this picks"), quiet.printed());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 | output.times=[] | output.formats=[]
            1 | output.every=0.1 | output.times=[0, 0.3, 0.35, 0.35, 1, 2]
            0.9 | output.every=0.3 | output.times=[0.6]
            2.1 | output.every=0.7 | output.times=[0.1]
            1 | output.every=0.3 | output.times=[0.95]
            1 | output.every=5 | output.times=[0.5]
            """)
    void theFramesAreThoseOfTheRun(double end, String first, String second) throws IOException {
        Case input = CaseFile.read(write(CASE), List.of("time.end=" + end, first, second));
        int[] frames = {0};
        try (Simulation simulation = input.build(input.builder().threads(1))) {
            simulation.run(state -> frames[0] += state.isOutput() ? 1 : 0);
        }
        check(CASE, "time.end=" + end, first, second).expect(0, "frames        " + frames[0] + System.lineSeparator());
    }

    @Test
    void anAbsurdNumberOfFramesIsRefused() throws IOException {
        check(CASE, "output.every=1e-6").expect(0, "1000001");
        check(CASE, "output.every=1e-9").expect(2, "output.every", "1,000,000,001 frames");
        check(CASE, "output.every=1e-320").expect(2, "output.every", "frames");
        check(CASE, "output.every=1e-9", "time.end=steady").expect(2, "output.every", "frames");
    }

    @Test
    void otherKindsOfFileAreNamed() throws IOException {
        check("x,y,A,B\n0.1,0.2,0.5,0.5\n").expect(2, "case.toml:1:", "a table, not a case");
        check("# measured\n\"t\";\"A\"\n1;2\n").expect(2, "case.toml:2:", "a table, not a case");
        check("$MeshFormat\n4.1 0 8\n").expect(2, "a Gmsh mesh, not a case");
    }

    @Test
    void settingAMissingProbeSaysSo() throws IOException {
        check(CASE, "probe.line.at=[0,0]").expect(2, "no probe \"line\"", "[[probe]]");
        check(CASE + "[[probe]]\nname = 'lime'\nat = [0, 0]\n", "probe.line.at=[0,0]")
                .expect(2, "no probe \"line\"", "did you mean \"lime\"");
        check(CASE, "reaction.1.rate=1").expect(2, "no reaction \"1\"");
    }

    @Test
    void aLongListOfNodesKeepsItsPlacesAndTakesOverrides() throws IOException {
        String nodes = IntStream.range(0, 3000).boxed().toList().toString();
        String text = CASE.replace("cells = [4, 2], size = [2, 3]", "x = " + nodes);
        Case input = CaseFile.read(write(text), List.of("mesh.x.2=0.5"));
        assertEquals(0.25, input.mesh().centre(0, 0));
        assertEquals(2999, input.mesh().cellCount());
        assertEquals(List.of(), input.changesSince(input.text()));
        check(text.replace(" 2000,", " 'a',")).expect(2, "case.toml:3: mesh.x.2001:");
    }

    @Test
    void noBreakSpacesAreKeptInQuotesAndArePlainElsewhere() throws IOException {
        String pasted =
                (CASE.replace("0.5", "'0.1 * x'") + "[[probe]]\nname = 'p 1'\nat = [0, 0]\n").replace(' ', '\u00a0');
        Case input = CaseFile.read(write(pasted), List.of());
        assertEquals(List.of("p\u00a01"), input.probeNames());
        assertEquals(List.of(), input.notices());
        Files.writeString(folder.resolve("my start.csv"), "A,B\n" + "1,0\n".repeat(8));
        check(CASE.replace("A = 0.5, B = \"rest\"", "file = 'my\u00a0start.csv'"))
                .expect(0, "read as plain spaces");
    }

    @Test
    void ringsLeaveAKnownGasAsItIs() throws IOException {
        String gases = CASE.replace(
                "diffusivity.A.B = 1",
                "gas = { temperature = 300, pressure = 1e5, A.formula = 'H2', B.formula = 'benzene' }");
        assertEquals(
                CaseFile.read(write(gases), List.of()).mixture().friction(0, 1),
                CaseFile.read(write(gases), List.of("gas.A.rings=0", "gas.B.rings=1"))
                        .mixture()
                        .friction(0, 1));
    }
}
