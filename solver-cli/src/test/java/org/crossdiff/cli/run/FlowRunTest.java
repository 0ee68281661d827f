package org.crossdiff.cli.run;

import static org.crossdiff.cli.run.Runs.column;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.crossdiff.cli.Invocation;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FlowRunTest {
    private static final String CHANNEL = """
            species = ["A", "B", "C"]
            friction = { A.B = 0.1, A.C = 0.2, B.C = 2.0 }
            mesh.cells = [4, 2]
            initial = { A = 0.2, B = 0.3, C = "rest" }
            boundary.left.fractions = { A = 0.5, B = 0.25, C = "rest" }
            boundary.right.outflow = true
            time = { end = 0.01, step = 0.001 }
            output = { every = 0.004, formats = ["vtk", "csv", "report"] }
            """;
    private static final String[] BLOWN = {"flow.model=stefan", "flow.viscosity=2", "boundary.left.inflow_velocity=3"};

    @TempDir
    Path folder;

    private Runs runs;
    private Path out;

    @BeforeEach
    void writeCase() throws IOException {
        runs = Runs.of(folder, CHANNEL);
        out = folder.resolve("out");
    }

    @Test
    void everyOutputHasThePressure() throws IOException {
        assertTrue(runs.expect(0, out, "flow.model=stefan", "flow.viscosity=2", "boundary.left.inflow_velocity=30")
                .contains("Peclet"));
        assertArrayEquals(
                new double[] {52.5, 37.5, 22.5, 7.5},
                Arrays.copyOf(column(out.resolve("final.csv"), "pressure"), 4),
                1e-7);
        assertEquals(30 * 0.25 * 2, Double.parseDouble(Runs.summary(out, "largest_cell_peclet")), 1e-7);
        Map<String, String> files = Runs.files(out);
        assertTrue(files.get("fields-0001.vtr").contains("Name=\"pressure\"")
                && files.get("fields-0001.vtr").contains("Name=\"velocity\""));
        assertTrue(files.get("report.html").replaceAll("\\s", "").contains("\"flowFields\":[\"pressure\",\"speed\"]"));
    }

    @Test
    void withoutAViscosityItIsAPotential() throws IOException {
        runs.expect(0, out, "flow.model=stefan");
        assertEquals(
                "x,y,volume,A,B,C,potential",
                Files.readAllLines(out.resolve("final.csv")).get(0));
    }

    @Test
    void aResumedRunIsTheUnbrokenOne() throws IOException {
        Path whole = folder.resolve("whole");
        runs.expect(0, whole, BLOWN);
        runs.expect(0, out, blown("time.end=0.005"));
        runs.expect(0, out, blown("--resume"));
        Runs.assertSameResults(whole, out);
        assertTrue(runs.expect(2, out, "--resume", BLOWN[0], BLOWN[2], "flow.viscosity=5")
                .contains("flow"));
    }

    @Test
    void aTableOfVelocitiesActsLikeItsFormula() throws IOException {
        StringBuilder table = new StringBuilder("y,x,U:0,U:1\n");
        for (int cell = 7; cell >= 0; cell--) {
            table.append(cell < 4 ? 0.25 : 0.75)
                    .append(',')
                    .append((cell % 4 + 0.5) / 4)
                    .append(cell < 4 ? ",1,0\n" : ",3,0\n");
        }
        Files.writeString(folder.resolve("velocity.csv"), table);
        Path formula = folder.resolve("formula");
        runs.expect(0, formula, "flow.model=given", "flow.velocity=['4*y', 0]");
        assertFalse(runs.expect(0, out, "flow.model=given", "flow.file=velocity.csv")
                .contains("project"));
        assertArrayEquals(column(formula.resolve("final.csv"), "A"), column(out.resolve("final.csv"), "A"), 1e-10);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            flow.model=darcy     | flow.viscosity=1   | dusty-gas
            flow.model=given     | flow.viscosity=1   | has no use
            flow.model=given     | flow.velocity=[1]  | axes
            flow.model=stefan    | flow.viscosity=0   | positive
            flow.model=dusty-gas | flow.viscosity=1   | [gas]
            flow.model=stefan    | boundary.right.inflow_velocity=1 | inflow_velocity
            """)
    void mistakesAreNamed(String first, String second, String words) {
        String message = runs.expect(2, out, first, second);
        assertTrue(message.contains(words), message);
    }

    private static String[] blown(String word) {
        return Stream.concat(Arrays.stream(BLOWN), Stream.of(word)).toArray(String[]::new);
    }

    @Test
    void anAxialVelocityIsNotDroppedFromAPipe() throws IOException {
        String[] pipe = {
            "flow.model=given",
            "flow.file=v.csv",
            "mesh.coordinates=cylindrical",
            "boundary={ bottom.outflow = true, top.outflow = true }"
        };
        Files.writeString(folder.resolve("v.csv"), "vx,vy,vz\n" + "0,0,2\n".repeat(8));
        assertTrue(runs.expect(2, out, pipe).contains("velocity_r, velocity_z"));
        Files.writeString(folder.resolve("v.csv"), "vr,vz\n" + "0,2\n".repeat(8));
        runs.expect(0, out, pipe);
        assertEquals(2 * Math.PI * 0.2, column(out.resolve("history.csv"), "flow_top.A")[1], 1e-9);
    }

    @Test
    void compareTakesThePressureRelativeToItself() {
        Path other = folder.resolve("other");
        runs.expect(0, out, blown("boundary.right.pressure=1e5"));
        runs.expect(0, other, blown("boundary.right.pressure=100001"));
        Invocation.of("compare", out, other, "--tolerance", "2e-5").expect(0, "greatest magnitude");
        Invocation.of("compare", out, other, "--tolerance", "5e-6").expect(1, "in pressure");
    }
}
