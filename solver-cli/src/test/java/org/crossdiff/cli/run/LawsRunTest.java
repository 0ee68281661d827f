package org.crossdiff.cli.run;

import static org.crossdiff.cli.run.Runs.column;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LawsRunTest {
    private static final String CASE = """
            species = ["A", "dry air"]
            concentration = "2*n"
            parameters = { L = "n/2", n = 4, k = 24, theta = "1/(1 + 0*A)" }
            diffusivity.A."dry air" = "L*(A + fraction('dry air'))"
            mesh = { cells = ["n"], size = ["L"] }
            initial = { A = "0.1*L", "dry air" = "rest" }
            boundary.left.fractions = { A = 0.9, "dry air" = "rest" }
            time = { end = "10*L", step = "L/2" }
            output.formats = ["csv"]
            [[reaction]]
            equation = "A -> dry air"
            molar_rate = "k*theta"
            on = "right"
            """;

    @TempDir
    Path folder;

    private void assertSeries(double rate, Path out) throws IOException {
        assertEquals(-0.9 / (1 + 1 / rate), column(out.resolve("history.csv"), "flow_left.A")[20], 1e-7);
        assertArrayEquals(new double[21], column(out.resolve("history.csv"), "flow_right.A"));
    }

    @Test
    void parametersStandForAnyNumberAndCanBeSet() throws IOException {
        Runs runs = Runs.of(folder, CASE);
        runs.expect(0, folder.resolve("first"));
        assertSeries(3, folder.resolve("first"));
        runs.expect(0, folder.resolve("second"), "parameters.k=2*n^2");
        assertSeries(4, folder.resolve("second"));
    }

    @Test
    void aRunResumesOnlyWithItsOwnLaws() throws IOException {
        Runs runs = Runs.of(folder, CASE);
        Path out = folder.resolve("out");
        runs.expect(0, folder.resolve("whole"));
        runs.expect(0, out, "time.end=5");
        assertTrue(runs.expect(2, out, "--resume", "parameters.k=1").contains("parameters.k"));
        assertTrue(runs.expect(2, out, "--resume", "diffusivity.A.dry air=4*A").contains("diffusivity"));
        runs.expect(0, out, "--resume");
        Runs.assertSameResults(folder.resolve("whole"), out);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            parameters.n=2*L              | 2 | circular: L needs n needs L
            parameters.k=kk               | 2 | unknown name 'kk'
            parameters.kay=3              | 2 | no formula names this parameter
            parameters.A=1                | 2 | taken by a species
            parameters.pi=3               | 2 | taken by formulas
            parameters.k=log(0)           | 2 | finite
            mesh.size=x                   | 2 | parameters alone
            initial.A=theta               | 2 | not on the fraction
            diffusivity.A.dry air=1+A*x   | 2 | remove x, y, z and t
            reaction.1.on=left            | 2 | fractions are fixed
            reaction.1.on=rigth           | 2 | right
            reaction.1.equation=A->2 A    | 2 | reaction.1.equation
            activity.model=nrtl           | 2 | alpha
            activity.excess=A*t           | 2 | fractions alone
            activity.excess=9*A*(1-A)     | 3 | two phases
            parameters.theta=0.3-A        | 3 | reaction.1.molar_rate
            diffusivity.A.dry air=0.5-A   | 3 | where A = 0.
            """)
    void mistakesAreNamed(String set, int status, String words) throws IOException {
        String message = Runs.of(folder, CASE).expect(status, folder.resolve("out"), set);
        assertTrue(message.contains(words), message);
    }

    @Test
    void aRateThatRepeatsItsReactantGetsANote() throws IOException {
        assertTrue(Runs.of(folder, CASE)
                .expect(0, folder.resolve("out"), "parameters.theta=A")
                .contains("rate constant alone"));
    }
}
