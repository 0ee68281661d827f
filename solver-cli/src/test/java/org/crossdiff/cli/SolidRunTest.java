package org.crossdiff.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A 3D mesh with the other features. But for its facets the pellet is a prism along z, so what varies along z alone has the solution of a line. */
class SolidRunTest {
    private static final double HEIGHT = 0.01;
    private static final String PELLET =
            "mesh.file = '" + Path.of("../meshes/pellet.msh").toAbsolutePath() + "'\n" + """
         species = ["A", "B"]
         diffusivity.A.B = 1e-4
         initial = { A = 0.3, B = "rest" }
         output.formats = ["csv", "vtk", "report"]
         time.end = "steady"
         boundary.top = { where = "z > 0.01 - 1e-9", fractions = { A = 0.1, B = 0.9 } }
         probe = [{ name = "p", at = [0, 0, 0.005] }]
         [boundary.floor]
         where = "z < 1e-9"
         """;
    private static final String FIXED = "fractions = { A = 0.6, B = 0.4 }\n";

    @TempDir
    Path folder;

    private Studies studies;

    @BeforeEach
    void open() {
        studies = new Studies(folder);
    }

    @Test
    void detailBetweenTheSampledPointsGetsANote() throws IOException {
        String note = ": it has a jump, kink or narrow peak";
        String reaction = FIXED + "[[reaction]]\nequation = 'A -> B'\nrate = '%s'\n";
        String flux = "flux = { A = '-1e-3*%s', B = 'rest' }\n";
        List<String> rough = List.of("(x*x + y*y < 1e-9)", "exp(-((x - 1e-4)^2 + (y - 2e-4)^2)/1e-9)");
        for (String shape : rough) {
            studies.into("rough", "run", PELLET + reaction.formatted(shape), "--overwrite")
                    .expect(0, "rate" + note);
            studies.into("rough", "run", PELLET + flux.formatted(shape), "--overwrite")
                    .expect(0, "floor.flux.A" + note);
        }
        for (String table : List.of(reaction, flux)) {
            Invocation smooth =
                    studies.into("smooth", "run", PELLET + table.formatted("(x < 1)*(2 + sin(300*x))"), "--overwrite");
            smooth.expect(0);
            assertFalse(smooth.printed().contains(note), smooth.printed());
        }
    }

    @Test
    void framesAreReadBackAndSampled() throws IOException {
        studies.call("run", PELLET + FIXED).expect(0);
        Invocation.of(
                        "compare",
                        folder.resolve("out/fields-0001.vtu"),
                        folder.resolve("out/final.csv"),
                        "--tolerance=0")
                .expect(0, "one to one");
        for (String source : List.of("out", "out/fields-0001.vtu")) {
            studies.write(
                    "line.csv",
                    Invocation.of("sample", folder.resolve(source), "--from=0,0,0", "--to=0.007,0,0.01", "--points=5")
                            .printed()
                            .replaceAll("note.*\\R", ""));
            assertArrayEquals(
                    new double[] {0.6, 0.475, Double.NaN, 0.225},
                    Arrays.copyOf(studies.column("line.csv", "A"), 4),
                    5e-4);
        }
        assertEquals(
                0.35,
                studies.column("out/probes.csv", "p.A")[studies.column("out/probes.csv", "p.A").length - 1],
                0.03);
        assertTrue(Arrays.stream(studies.column("out/boundary-top.csv", "A_flux"))
                .allMatch(flux -> Math.abs(flux / 5e-3 - 1) < 0.1));
        studies.into("next", "run", PELLET + FIXED, "--set=initial.file=out/fields-0001.vtu")
                .expect(0);
        Invocation.of("compare", folder.resolve("out"), folder.resolve("next/fields-0000.vtu"), "--tolerance=1e-12")
                .expect(0);
        Invocation.of("mesh", "info", "../meshes/pellet.msh").expect(0, "in 3D", "volume", "\"surface\"", "area");
    }

    @Test
    void aGivenVelocityBendsTheProfile() throws IOException {
        studies.call("run", PELLET + FIXED + "[flow]\nmodel = \"given\"\nvelocity = [0, 0, 0.02]")
                .expect(0);
        requireProfile(s -> 0.6 - 0.5 * Math.expm1(2 * s) / Math.expm1(2), 2e-3);
    }

    @Test
    void aVapourCrossesAStagnantGas() throws IOException {
        studies.call("run", PELLET + "fractions = { A = 0.6 }\nflux = { B = 0 }\n[flow]\nmodel = \"stefan\"")
                .expect(0);
        requireProfile(s -> 1 - 0.4 * Math.pow(0.9 / 0.4, s), 2e-3);
    }

    @Test
    void aWallConsumesWhatAVaryingDiffusivityBrings() throws IOException {
        studies.call("run", PELLET + "flux = { A = \"0.01*A\", B = \"rest\" }", "--set=diffusivity.A.B=1e-4*(1 + A)")
                .expect(0);
        // With A + A²/2 linear, the wall has A² + 4 A = 0.21.
        double wall = Math.sqrt(4.21) - 2;
        requireProfile(s -> Math.sqrt(1 + 2 * (0.105 - wall * (1 - s))) - 1, 2e-4);
    }

    private void requireProfile(DoubleUnaryOperator exact, double tolerance) {
        assertArrayEquals(
                Arrays.stream(studies.column("out/final.csv", "z"))
                        .map(z -> exact.applyAsDouble(z / HEIGHT))
                        .toArray(),
                studies.column("out/final.csv", "A"),
                tolerance);
    }
}
