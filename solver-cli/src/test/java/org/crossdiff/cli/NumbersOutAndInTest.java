package org.crossdiff.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Lines, boundary tables and arrays out of a run, and a run as the start of another. */
class NumbersOutAndInTest {
    private static final String PLANE = "fractions = { A = \"0.3 + 0.2*x + 0.1*y\", B = \"rest\" }";
    private static final String PAIR = """
         species = ["A", "B"]
         diffusivity.A.B = 2
         initial = { A = 0.3, B = "rest" }
         output.formats = ["csv", "vtk", "npz"]
         time.end = "steady"
         """;
    private static final String DISC =
            "mesh.file = '" + Path.of("../meshes/disc.msh").toAbsolutePath() + "'\n";
    private static final String FRONTS = """
         species = ["A", "B", "C"]
         friction = { A.B = 0.1, A.C = 0.2, B.C = 2 }
         initial = { A = "0.9*(x < 0.3)", B = "(x >= 0.3)*(y < 0.4)", C = "rest" }
         output.formats = ["csv", "vtk"]
         time = { end = 1e-3, step = 1e-3 }
         """;

    @TempDir
    Path folder;

    private Studies studies;

    @BeforeEach
    void open() {
        studies = new Studies(folder);
    }

    @Test
    void aPlaneOnAMeshIsExactAlongALineAndOnTheRim() throws IOException {
        studies.call("run", PAIR + DISC + "[boundary.all]\nwhere = \"x > -2\"\n" + PLANE)
                .expect(0);
        double[] x = studies.column("out/boundary-all.csv", "x");
        double[] y = studies.column("out/boundary-all.csv", "y");
        assertArrayEquals(
                IntStream.range(0, x.length)
                        .mapToDouble(face -> -2 * (0.2 * x[face] + 0.1 * y[face]))
                        .toArray(),
                studies.column("out/boundary-all.csv", "A_flux"),
                0.02);
        assertEquals(
                2 * Math.PI,
                Arrays.stream(studies.column("out/boundary-all.csv", "area")).sum(),
                0.01);
        String printed = Invocation.of("sample", folder.resolve("out"), "--from=-0.5,0", "--to=1.5,0", "--points=5")
                .expect(0, "1 of the 5 points")
                .printed();
        studies.write("line.csv", printed.replaceAll("note.*\\R", ""));
        assertArrayEquals(new double[] {0.2, 0.3, 0.4, 0.5, Double.NaN}, studies.column("line.csv", "A"), 1e-8);
        Invocation.of("sample", folder.resolve("out"), "--from=0", "--to=1").expect(2, "x,y");
    }

    @Test
    void aFaceWithAGivenFluxHasTheFractionsThatDriveIt() throws IOException {
        studies.call(
                        "run",
                        PAIR
                                + "mesh.cells = [4, 3]\nboundary.left.fractions = { A = 0.7, B = 0.3 }\nboundary.right.flux = { A = 1, B = -1 }")
                .expect(0);
        assertArrayEquals(new double[] {0.2, 0.2, 0.2}, studies.column("out/boundary-right.csv", "A"), 1e-9);
        assertArrayEquals(new double[] {1, 1, 1}, studies.column("out/boundary-left.csv", "B_flux"), 1e-9);
    }

    @Test
    void eachFaceOfAPoreHasItsOwnFlux() throws IOException {
        studies.call("run", PAIR + """
         mesh.cells = [4, 3]
         material.wall = { where = "abs(y - 0.5) < 0.1", solid = true }
         material.felt = { where = "y > 0.7", porosity = 0.1 }
         boundary.left.fractions = { A = 1, B = 0 }
         boundary."a/b" = { where = "x > 0.999", fractions = { A = 0, B = 1 } }
         """).expect(0);
        assertArrayEquals(new double[] {2, 0.2}, studies.column("out/boundary-a%2Fb.csv", "A_flux"), 1e-8);
        try (ZipFile arrays = new ZipFile(folder.resolve("out/final.npz").toFile())) {
            byte[] bytes = arrays.getInputStream(arrays.getEntry("A.npy")).readAllBytes();
            assertTrue(new String(bytes, StandardCharsets.ISO_8859_1).contains("'shape': (3,4,)"));
            ByteBuffer values = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
            assertArrayEquals(
                    new double[] {0.625, Double.NaN, 0.625},
                    IntStream.of(1, 5, 9)
                            .mapToDouble(cell -> values.getDouble(128 + 8 * cell))
                            .toArray(),
                    1e-8);
        }
    }

    @Test
    void overwritingRemovesARunsTablesAndNotTheUsers() throws IOException {
        studies.call("run", Studies.SLAB, "--set=output.formats=[csv,npz]").expect(0);
        studies.write("out/boundary-notes.csv", "x,A\n0,1\n");
        studies.call("run", Studies.SLAB, "--overwrite", "--set=output.fluxes=false")
                .expect(0);
        assertTrue(Files.exists(folder.resolve("out/boundary-notes.csv")));
        assertFalse(Files.exists(folder.resolve("out/boundary-right.csv"))
                || Files.exists(folder.resolve("out/final.npz")));
        assertFalse(Files.readString(folder.resolve("out/fields-0001.vtr"), StandardCharsets.ISO_8859_1)
                .contains("A_flux"));
        Invocation.of("compare", folder.resolve("out"), folder.resolve("out/fields-0001.vtr"), "--json")
                .expect(0, "\"max\" : 0.0", "\"l2\"");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "mesh.cells = [30, 20]",
                "mesh = { cells = [30, 20], coordinates = \"cylindrical\" }",
                "mesh.cells = [30, 20]\nmaterial.felt = { where = \"x > 0\", porosity = 0.4 }"
            })
    void aStartFromAnotherGridKeepsEachAmount(String mesh) throws IOException {
        studies.call("run", FRONTS + mesh).expect(0);
        for (String source : List.of("out", "out/final.csv", "out/fields-0001.vtr")) {
            for (String cells : List.of("[47,31]", "[7,9]", "[30,20]")) {
                studies.into(
                                "next",
                                "run",
                                FRONTS + mesh,
                                "--overwrite",
                                "--set=initial.file=" + source,
                                "--set=mesh.cells=" + cells)
                        .expect(0);
                for (String mass : List.of("mass_A", "mass_B", "mass_C")) {
                    assertEquals(
                            studies.column("out/history.csv", mass)[1],
                            studies.column("next/history.csv", mass)[0],
                            1e-13);
                }
                Invocation.of(
                                "compare",
                                folder.resolve("out"),
                                folder.resolve("next/fields-0000.csv"),
                                "--norm=l1",
                                "--tolerance=0.02")
                        .expect(0);
            }
        }
        studies.into("far", "run", FRONTS + mesh, "--set=initial.file=out", "--set=mesh.size=[1,1000]")
                .expect(2, "another domain");
    }

    @Test
    void betweenAMeshAndAGridTheCompositionIsKept() throws IOException {
        String grid =
                "mesh = { cells = [90, 90], size = [2, 2], origin = [-1, -1] }\nmaterial.rim = { where = \"x^2 + y^2 > 1\", solid = true }";
        studies.call("run", FRONTS + DISC).expect(0);
        studies.into("grid", "run", FRONTS + grid, "--set=initial.file=out").expect(0, "more fluid");
        studies.into("back", "run", FRONTS + DISC, "--set=initial.file=grid/fields-0000.vtr")
                .expect(0);
        assertEquals(
                studies.column("out/history.csv", "mass_B")[1], studies.column("back/history.csv", "mass_B")[0], 1e-13);
        Invocation.of(
                        "compare",
                        folder.resolve("out"),
                        folder.resolve("back/fields-0000.csv"),
                        "--norm=l1",
                        "--tolerance=0.01")
                .expect(0);
    }

    @Test
    void otherPoresKeepTheFractionsAndSaySo() throws IOException {
        studies.call("run", FRONTS + "mesh.cells = [10, 10]").expect(0);
        studies.into(
                        "next",
                        "run",
                        FRONTS + "mesh.cells = [20, 20]",
                        "--set=initial.file=out",
                        "--set=material.m={where=\"x<0.3\",porosity=0.1}")
                .expect(0, "not the amounts");
        Invocation.of("compare", folder.resolve("out"), folder.resolve("next/fields-0000.csv"), "--tolerance=1e-13")
                .expect(0);
    }

    @Test
    void aDustyGasKeepsItsMoles() throws IOException {
        String plug = """
         species = ["H2", "N2"]
         gas = { temperature = 300, pressure = 1e5 }
         flow = { model = "dusty-gas", viscosity = 2e-5 }
         mesh = { cells = [20], size = [1e-3] }
         material.plug = { where = "x > 0", porosity = 0.4, pore_diameter = 1e-7 }
         initial = { H2 = "x < 5e-4", N2 = "rest" }
         time = { end = 1e-3, step = 1e-3 }
         """;
        studies.call("run", plug).expect(0);
        studies.into("next", "run", plug, "--set=initial.file=out", "--set=mesh.cells=[13]")
                .expect(0);
        for (String mass : List.of("mass_H2", "mass_N2")) {
            assertEquals(
                    studies.column("out/history.csv", mass)[1], studies.column("next/history.csv", mass)[0], 1e-17);
        }
    }
}
