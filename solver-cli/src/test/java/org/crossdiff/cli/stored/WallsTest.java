package org.crossdiff.cli.stored;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.crossdiff.cli.Invocation;
import org.crossdiff.cli.Squares;
import org.crossdiff.cli.stored.Samples.Places;
import org.crossdiff.mesh.UnstructuredMesh;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reading a mesh's values beside its walls. */
class WallsTest {
    private static final String CASE = """
            species = ["A", "B"]
            friction = { A.B = 1.0 }
            initial = { A = "x < 0.5", B = "rest" }
            time = { end = 1e-14, step = 1e-14 }
            """;

    private final SplittableRandom random = new SplittableRandom(5);

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.02})
    void pointsTakeTheirOwnSide(double thickness) throws IOException {
        StringBuilder rows = new StringBuilder("x,y,A\n");
        for (int i = 0; i < 200; i++) {
            double gap = thickness / 2 + Math.pow(10, random.nextDouble(-5, -0.5));
            rows.append(0.5 + (i % 2 == 0 ? gap : -gap) + "," + random.nextDouble(0.5) + "," + i % 2 + "\n");
        }
        Path points = Files.writeString(folder.resolve("points.csv"), rows);
        Path mesh = Squares.withBaffle(folder.resolve("baffle.msh"), 8, thickness);
        Path tables = run(mesh, "'csv'");
        Path both = run(mesh, "'csv','vtk'");
        Invocation.of("compare", tables, points, "--tolerance", 1e-9).expect(0);
        Files.delete(mesh);
        for (Path side : List.of(both, both.resolve("final.csv"), both.resolve("fields-0000.vtu"))) {
            Invocation.of("compare", points, side, "--tolerance", 1e-9).expect(0);
        }
        Invocation.of("compare", tables, points).expect(0, "does not show where its walls are");
        Invocation.of("compare", both, Files.writeString(points, "x,y,A\n0.5,0.3,1\n0.2,0.3,1\n"))
                .expect(2, "1 of the 2 values of A lie outside");
    }

    @Test
    void cellsOnASlitTakeTheirOwnSide() throws IOException {
        UnstructuredMesh fine = UnstructuredMesh.readGmsh(Squares.withBaffle(folder.resolve("fine.msh"), 20, 0));
        UnstructuredMesh coarse = UnstructuredMesh.readGmsh(Squares.withBaffle(folder.resolve("coarse.msh"), 8, 0));
        double[] expected = brokenPlane(coarse);
        double[] found = Alignment.of(samples(fine), samples(coarse)).first().apply(brokenPlane(fine));
        for (int cell = 0; cell < found.length; cell++) {
            if (coarse.centre(cell, 1) < 0.7) {
                assertEquals(expected[cell], found[cell], 1e-9);
            }
        }
    }

    @Test
    void planesAreExactUpToACurvedRim() throws IOException {
        UnstructuredMesh disc = UnstructuredMesh.readGmsh(Path.of("../meshes/disc.msh"));
        double[][] points = new double[2][600];
        for (int i = 0; i < 600; i++) {
            double radius = i < 200 ? 1 : i < 400 ? random.nextDouble() : 1.1;
            points[0][i] = radius * Math.cos(i);
            points[1][i] = radius * Math.sin(i);
        }
        double[] plane = new double[disc.cellCount()];
        Arrays.setAll(plane, cell -> 2 * disc.centre(cell, 0) - disc.centre(cell, 1));
        Places places = new Places(List.of("x", "y"), 600, points, null, null);
        Samples other = new Samples(folder, places, List.of(), column -> plane, List.of());
        double[] found = Alignment.of(samples(disc), other).first().apply(plane);
        for (int i = 0; i < 600; i++) {
            assertEquals(i < 400 ? 2 * points[0][i] - points[1][i] : Alignment.OUTSIDE, found[i], 1e-9);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.5", "0.52"})
    void aLineInTwoPartsHasAWallToo(String restart) throws IOException {
        Path mesh = Files.writeString(
                folder.resolve("line.msh"),
                "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n6\n1 0 0 0\n2 0.2 0 0\n3 0.5 0 0\n4 " + restart
                        + " 0 0\n5 0.7 0 0\n6 1 0 0\n$EndNodes\n"
                        + "$Elements\n4\n1 1 0 1 2\n2 1 0 2 3\n3 1 0 4 5\n4 1 0 5 6\n$EndElements\n");
        Path points = Files.writeString(folder.resolve("points.csv"), "x,A\n0.49,1\n0.53,0\n");
        for (String format : List.of("'csv'", "'vtk'")) {
            Invocation.of("compare", run(mesh, format), points, "--tolerance", 1e-9)
                    .expect(0);
        }
    }

    private static double[] brokenPlane(UnstructuredMesh mesh) {
        double[] centroids = new Outlines(mesh.geometry().shapes()).centroids()[0];
        double[] values = new double[mesh.cellCount()];
        Arrays.setAll(
                values, cell -> mesh.centre(cell, 0) + 2 * mesh.centre(cell, 1) + (centroids[cell] < 0.5 ? 1 : 0));
        return values;
    }

    private Samples samples(UnstructuredMesh mesh) {
        Places cells = new Places(
                List.of("x", "y"),
                mesh.cellCount(),
                mesh.geometry().centres(),
                mesh.geometry().volumes(),
                null);
        return new Samples(folder, cells, List.of(), column -> new double[0], List.of())
                .outlinedBy(() -> Optional.of(new Outlines(mesh.geometry().shapes())));
    }

    private Path run(Path mesh, String formats) throws IOException {
        Path out = Files.createTempDirectory(folder, "run");
        String text = CASE + "mesh.file = '" + mesh + "'\noutput.formats = [" + formats + "]\n";
        Invocation.of("run", Files.writeString(folder.resolve("case.toml"), text), "--out", out)
                .expect(0);
        return out;
    }
}
