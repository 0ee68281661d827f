package org.crossdiff.cli.casefile;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.crossdiff.cli.input.Mutations;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.toml.Setting;
import org.crossdiff.cli.toml.TomlText;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.mesh.Grid;
import org.crossdiff.model.Gas;
import org.crossdiff.model.Reaction;
import org.crossdiff.simulation.Simulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CaseFileTest {
    private static final String CASE = """
            species = ["A", "B", "C"]
            [friction]
            A.B = 0.1
            A.C = 0.2
            B.C = 2.0
            [mesh]
            cells = [2, 2]
            [initial]
            A = "0.5*x"
            B = 0.25
            C = "rest"
            [time]
            end = 1e-3
            step = 1e-4
            [boundary.left]
            fractions = { A = 0.5, B = "0.2*y", C = "rest" }
            [[reaction]]
            equation = "A + B <-> 2 C"
            rate = 3
            reverse_rate = "x"
            [[probe]]
            name = "top"
            where = "y > 0.5"
            """;

    @TempDir
    Path folder;

    private Case read(String text, String... sets) throws IOException {
        return CaseFile.read(Files.writeString(folder.resolve("my.case.toml"), text), List.of(sets));
    }

    private String refusal(String text, String... sets) {
        return assertThrows(UserError.class, () -> start(read(text, sets), 0)).getMessage();
    }

    private static double[] start(Case input, int species) {
        try (Simulation simulation = input.build(input.builder().threads(1))) {
            double[] fractions = new double[input.mesh().cellCount()];
            simulation.state().copyFractions(species, fractions);
            return fractions;
        }
    }

    @Test
    void readsACaseWithItsDefaults() throws IOException {
        Case input = read(CASE);
        assertEquals("my.case", input.name());
        assertEquals(2, input.mixture().friction(2, 1));
        assertEquals(Set.of(Format.VTK, Format.REPORT), input.formats());
        assertEquals(List.of("left"), input.boundaryNames());
        assertEquals(List.of("top"), input.probeNames());
        assertEquals(List.of(), input.notices());
        assertArrayEquals(new double[] {0.625, 0.375, 0.625, 0.375}, start(input, 2), 1e-15);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            step = | stpe = | 14: time.stpe: | did you mean "step"
            [time] | [Time] | 12: Time: | did you mean "time"
            step = 1e-4 | step = 0 | 14: time.step: | positive
            step = 1e-4 | step = "1e-4*t" | 14: time.step: | parameters alone
            step = 1e-4 | step = 0,0001 | 14: | decimal point
            step = 1e-4 | # | 12: time.step: | tolerance
            end = 1e-3 | tolerance = 1e-3 | 13: time.tolerance: | remove one
            B.C = 2.0 | # | 2: friction: | B.C is missing
            B.C = 2.0 | B.A = 2.0 | 5: friction.B.A: | friction.A.B at
            B.C = 2.0 | B.D = 2.0 | 5: friction.B.D: | A, B, C
            A.B = 0.1 | A.B = nan | 3: friction.A.B: | finite
            A.B = 0.1 | A.A = 0.1 | 3: friction.A.A: | different
            "C"] | "A"] | 1: species: | repeated
            [2, 2] | [2, 2.5] | 7: mesh.cells.2: | whole number
            [2, 2] | [2000000, 2000000] | 7: mesh.cells: | limit
            [2, 2] | [22000, 22000] | 7: mesh.cells: | CROSSDIFF_JAVA_OPTS
            cells = [2, 2] | file = "none.msh" | 7: mesh.file: | none.msh
            B = 0.25 | B = -0.25 | 10: initial.B: | negative
            B = 0.25 | B = "rest" | 11: initial.C: | only one
            B = 0.25 | # | 8: initial.B: | missing
            "0.5*x" | "0.5*coss(x)" | 9: initial.A: | did you mean "cos"
            "0.5*x" | "log(x - 2)" | 9: initial.A: | x =
            "0.5*x" | "x - 0.5" | 9: initial.A: | x =
            B = 0.25 | B = 0.9 | initial | sum
            boundary.left | boundary.lfet | 15: boundary.lfet: | did you mean "left"
            fractions = { A = 0.5, B = "0.2*y", C = "rest" } | flux = { A = 1 } | boundary.left | net molar flow
            2 C | C | 18: reaction.1.equation: | net molar flow
            2 C | 2 D | 18: reaction.1.equation: | "D" is not a species
            <-> | -> | 20: reaction.1.reverse_rate: | <->
            rate = 3 | rate = -3 | 19: reaction.1.rate: | negative
            rate = 3 | rate = "x - 0.5" | 19: reaction.1.rate: | x = 0.25
            reverse_rate = "x" | reverse_rate = "-x" | 20: reaction.1.reverse_rate: | -0.25
            B = 0.25 | B = "1 - A" | 10: initial.B: | not on the fraction of a species
            [[probe]] | [probe] | 21: probe: | [[probe]]
            y > 0.5 | y > 5 | 21: probe.top: | cell
            y > 0.5 | y > t | 23: probe.1.where: | remove t
            where = "y > 0.5" | at = [2, 0] | 23: probe.1.at: | outside
            """)
    void refusalsNameTheFileLineKeyAndRemedy(String sound, String faulty, String place, String remedy) {
        String message = refusal(CASE.replace(sound, faulty));
        assertTrue(
                message.matches("(?s).*my\\.case\\.toml:\\d+: .*")
                        && message.contains(place)
                        && message.contains(remedy),
                message);
    }

    @Test
    void aBadRateIsBlamedOnItsOwnReaction() {
        String second = CASE + "[[reaction]]\nequation = 'C -> A'\nrate = 'log(x)'\n";
        assertTrue(refusal(second).contains("my.case.toml:26: reaction.2.rate: the rate is -1.69"), refusal(second));
    }

    @Test
    void aPeriodicSideTakesNoCondition() {
        assertTrue(refusal(CASE, "mesh.periodic=x").contains("take x off mesh.periodic"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"A + B <=> 2 C", "A+B\u21cc2C", "A + B \u2194 2 C"})
    void arrowsMayBeSpeltAsElsewhere(String equation) throws IOException {
        assertArrayEquals(end(read(CASE)), end(read(CASE.replace("A + B <-> 2 C", equation))));
        String forward = CASE.replace("reverse_rate", "#");
        assertArrayEquals(end(read(forward.replace("<->", "->"))), end(read(forward.replace("<->", "=>"))));
    }

    private static double[] end(Case input) {
        try (Simulation simulation = input.build(input.builder().threads(1))) {
            simulation.run(state -> {});
            double[] fractions = new double[input.mesh().cellCount()];
            simulation.state().copyFractions(0, fractions);
            return fractions;
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            gas={temperature=25,pressure=1e5} | time.end=1 | gas.temperature: 25.0 K
            gas={temperature=300,pressure=1.013} | time.end=1 | gas.pressure: 1.013 Pa
            output.times=[0.5,2,3] | time.end=1 | output.times: 2.0 lies after time.end
            reaction.1.rate=1+sin(t) | time.end=steady | reaction.1.rate: this varies in time
            """)
    void likelySlipsGetANote(String set, String end, String note) throws IOException {
        List<String> notices = read(CASE, set, end).notices();
        assertEquals(1, notices.size(), notices::toString);
        assertTrue(notices.get(0).contains(note), notices::toString);
    }

    @Test
    void aStartTableIsListedAsAnInput() throws IOException {
        Path table = Files.writeString(folder.resolve("start.csv"), "A,B,C\n" + "1,0,0\n".repeat(4));
        Case input = read(CASE, "initial.file=start.csv");
        assertEquals(List.of(), input.notices());
        assertEquals(List.of(table.toRealPath()), input.inputFiles());
    }

    @Test
    void namesAreQuotedAsTheyWereTyped() {
        assertEquals("\"Einla\u00df CO\u2082\\\"\"", Setting.spell("Einla\u00df CO\u2082\""));
    }

    @Test
    void limitsAreRefused() {
        assertTrue(refusal("a = " + "[".repeat(5000) + "]".repeat(5000)).contains("too deep"));
        assertTrue(refusal("#".repeat(TomlText.MAX_BYTES + 1)).contains("limit"));
        assertTrue(refusal(CASE.replace("0.5*x", "(".repeat(300) + "0" + ")".repeat(300)))
                .contains("limit"));
    }

    @Test
    void overridesDisplaceWhatTheyContradict() throws IOException {
        assertEquals(0.5, read(CASE, "friction.B.A=.5").mixture().friction(0, 1));
        assertEquals(0.25, read(CASE, "diffusivity.C.\"B\"=4").mixture().friction(1, 2));
        assertTrue(read(CASE, "time.tolerance=1e-5").step().isEmpty());
        assertEquals(
                Set.of(Format.CSV, Format.VTK),
                read(CASE, "output.formats=[csv, vtk]").formats());
        assertArrayEquals(new double[] {0, 0.5, 0, 0.5}, start(read(CASE, "initial.A=0.5*(x>=0.5)"), 0));
        String text = read(CASE, "boundary.left.flux={A=1,B='rest'}", "probe.top.at=[0,0]", "reaction.1.rate=4")
                .text();
        assertTrue(!text.contains("fractions") && !text.contains("where") && text.contains("rate = 4"), text);
        Grid graded = (Grid) read(CASE, "mesh.x=[-1,0,0.5,2]").mesh();
        assertEquals(List.of(3, 2), List.of(graded.cells(0), graded.cells(1)));
        Grid uniform =
                (Grid) read(CASE, "mesh.x=[-1,0,0.5,2]", "mesh.cells=[6,2]").mesh();
        assertEquals(-0.5, uniform.node(0, 1));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time.end",
                "time.end=",
                "=1",
                "time..end=1",
                "time.end.x=1",
                "time.ned=1",
                "mesh.cells=[1,",
                "reaction.rate=1"
            })
    void badOverridesAreNamed(String set) {
        assertTrue(refusal(CASE, set).contains("--set " + set + ":"));
    }

    @Test
    void theFingerprintFollowsThePhysicsAlone() throws IOException {
        String original = read(CASE).fingerprint();
        assertEquals(original, read(read(CASE).text()).fingerprint());
        assertEquals(
                original,
                read(CASE, "time.end=steady", "output.formats=[]", "friction.B.A=0.1", "reaction.1.rate=3.0")
                        .fingerprint());
        for (String set : List.of(
                "friction.A.B=1",
                "initial.B=0.2",
                "time.order=2",
                "output.every=1e-4",
                "reaction.1.rate=4",
                "mesh.size=[1,2]")) {
            assertNotEquals(original, read(CASE, set).fingerprint(), set);
        }
    }

    @Test
    void startsFromATable() throws IOException {
        Path table =
                Files.writeString(folder.resolve("start.csv"), "x,c,b,a\n0,0,0,1\n0,0,1,0\n0,1,0,0\n0,0.5,0.25,0.25\n");
        Case input = read(CASE, "initial.file=start.csv");
        assertArrayEquals(new double[] {1, 0, 0, 0.25}, start(input, 0));
        assertTrue(refusal(CASE, "initial.file=start.csv", "mesh.cells=[3,2]").contains("4 rows, but the mesh has 6"));
        Files.writeString(table, "A,B,C\n0,0,1\n0.333,0.333,0.333\n0,0,1\n0,0,1\n");
        assertTrue(refusal(CASE, "initial.file=start.csv").contains("start.csv:3: the fractions sum to 0.999"));
        Case rounded = read(CASE, "initial.file=start.csv", "initial.C=rest");
        assertEquals(0.334, start(rounded, 2)[1], 1e-15);
        Files.writeString(table, "A,B\n0,0\n0,0\n0,0\n0,0\n");
        assertNotEquals(
                rounded.fingerprint(),
                read(CASE, "initial.file=start.csv", "initial.C=rest").fingerprint());
    }

    @Test
    void gasesFillThePairsThatAreNotGiven() throws IOException {
        Case input = read("""
                species = ["N2", "fuel", "tracer", "soot"]
                gas = { temperature = 300, pressure = 2e5, fuel.formula = "C3H8", tracer = { molar_mass = 0.1, volume = 50 } }
                diffusivity.soot = { N2 = 1, fuel = 1, tracer = 0.5 }
                mesh.cells = 1
                initial = { N2 = 1, fuel = 0, tracer = 0, soot = 0 }
                time.end = "steady"
                """);
        assertEquals(
                1 / Gas.named("propane").diffusivity(new Gas(0.1, 50), 300, 2e5),
                input.mixture().friction(1, 2),
                1e-6);
        assertEquals(2, input.mixture().friction(2, 3));
    }

    @Test
    void equationsMayHoldOddNames() {
        List<String> species = List.of("H+", "H", "2-butene", "OH-", "dry air");
        Setting table = Setting.of("", new Setting.Origin("test", 0, false), TomlText.parse("""
                equation = "H+ + OH- + H+H->2 2-butene+2*dry air"
                rate = 1
                """));
        Reaction reaction = ReactionReader.read(table, species, new Context(folder, Ranks.ONE), 1)
                .get(0);
        assertEquals(Map.of("H+", 1, "OH-", 1, "H", 2), reaction.reactants());
        assertEquals(Map.of("2-butene", 2, "dry air", 2), reaction.products());
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, true", "UTF-16LE, true", "UTF-16BE, false", "windows-1252, false"})
    void readsCasesAsPeopleSaveThem(String charset, boolean marked) throws IOException {
        String text = (marked ? "\ufeff" : "") + ("# 35 °C\n" + CASE).replace("\n", "\r\n");
        Case input = CaseFile.read(
                Files.write(folder.resolve("saved.toml"), text.getBytes(Charset.forName(charset))), List.of());
        assertEquals(read(CASE).text(), input.text());
        assertEquals(List.of(), input.notices());
    }

    @Test
    void damagedCasesAreReadOrRefusedCleanly() throws IOException {
        SplittableRandom random = new SplittableRandom(5);
        int trials = Integer.getInteger("mutations", 1000);
        int refused = 0;
        for (int trial = 0; trial < trials; trial++) {
            Path file = Files.write(folder.resolve("damaged.toml"), Mutations.of(CASE, random));
            try {
                Case input = CaseFile.read(file, List.of());
                assertEquals(input.fingerprint(), read(input.text()).fingerprint());
                start(input, 0);
            } catch (UserError e) {
                assertTrue(e.getMessage().startsWith(file + ":"), e.getMessage());
                refused++;
            }
        }
        assertTrue(refused > trials / 2 && refused < trials);
    }
}
