package org.crossdiff.cli.compare;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.crossdiff.cli.Invocation;
import org.crossdiff.cli.stored.Samples;
import org.crossdiff.cli.stored.Stored;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompareSolidsTest {
    /** The start is linear on each side of a wall, and jumps across it. */
    private static final String CASE = """
            species = ["A", "B"]
            diffusivity.A.B = 1
            mesh.cells = [8, 4]
            material.felt = { where = "x > 0.75", porosity = 0.25 }
            material.wall = { where = "abs(x - 0.375) < 0.125", solid = true }
            initial = { A = "0.1*x + 0.2*y + 0.5*(x > 0.375)", B = "rest" }
            time = { end = 0.01, step = 0.005 }
            output.formats = ["csv", "vtk"]
            """;

    private static final String CSV = "fields-0000.csv";
    private static final String VTK = "fields-0000.vtr";

    @TempDir
    Path folder;

    @Test
    void aTableAndAFrameOfOneRunAgree() throws IOException {
        Path run = run("run");
        Invocation both = Invocation.of("compare", run, run.resolve("fields.pvd"), "--tolerance", 0)
                .expect(0, "24 cells, one to one");
        assertFalse(both.printed().matches("(?s).*(note|porosity|material|Ghost).*"), both.printed());
    }

    @Test
    void gridsAreAveragedOverTheirFluid() throws IOException {
        Path coarse = run("coarse");
        Path fine = run("fine", "mesh.cells=[24,8]", "output.formats=[\"csv\"]");
        Path alone = Files.copy(fine.resolve(CSV), folder.resolve("alone.csv"));
        for (Path side : List.of(coarse.resolve(CSV), coarse.resolve(VTK))) {
            for (Path other : List.of(fine.resolve(CSV), alone)) {
                Invocation.of("compare", side, other, "--tolerance", 1e-12).expect(0, "averaged onto 8 x 4 cells");
            }
        }
    }

    @Test
    void theCaseTellsOfPlanesThatATableLacks() throws IOException {
        String[] sets = {"material.wall.where=\"x < 0.5\"", "output.formats=[\"csv\"]"};
        Path graded = run(
                "graded",
                sets[0],
                sets[1],
                "mesh={x=[0,0.5,0.5625,0.625,0.75,0.8,0.875,0.9,0.95,0.99,1],y=[0,0.25,0.5,0.75,1]}");
        Invocation.of("compare", run("even", sets).resolve(CSV), graded.resolve(CSV), "--tolerance", 1e-12)
                .expect(0, "averaged onto 8 x 4 cells");
    }

    @Test
    void normsAreMeansOverTheFluid() throws IOException {
        Path other = run("other", "initial.A=\"0.1*x + 0.2*y + 0.5*(x > 0.375) + 0.09*(x > 0.75)\"");
        List<Samples> sides = Sources.open(run("run").resolve(VTK), other.resolve(CSV));
        Difference difference =
                Comparison.of(sides.get(0), sides.get(1)).differences().get(0);
        assertEquals(0.09 * 0.0625 / 0.5625, difference.l1(), 1e-12);
    }

    @Test
    void solidsThatDifferAreToldOf() throws IOException {
        Path run = run("run").resolve(CSV);
        Path moved =
                run("moved", "material.wall.where=\"abs(x - 0.5) < 0.125\"").resolve(CSV);
        Invocation.of("compare", run, moved).expect(2, "the solids differ: of 32 cells, 4 hold fluid only in");
        Invocation.of("compare", run, moved, "--partial", "--tolerance", 1e-12).expect(0);
    }

    @Test
    void pointsBesideASolidTakeNothingFromIt() throws IOException {
        Path frame = run("run").resolve(VTK);
        String rows = "x,y,A\n0.24,0.3,0.084\n0.25,0.5,0.125\n0.51,1,0.751\n";
        Path points = Files.writeString(folder.resolve("points.csv"), rows);
        Invocation.of("compare", frame, points, "--tolerance", 1e-12).expect(0);
        Files.writeString(points, rows + "0.3,0.5,0.1\n");
        Invocation.of("compare", frame, points).expect(2, "1 of the 4 values of A lie in the other side's solids");
    }

    @Test
    void aSpeciesMayBeNamedPorosity() throws IOException {
        for (String[] table :
                new String[][] {{"porosity,B", "0.25,0.75"}, {"cell_porosity,porosity,B", "0.5,0.25,0.75"}}) {
            Path file = Files.writeString(folder.resolve("field.csv"), "x,volume," + table[0] + "\n0.5,1," + table[1]);
            assertEquals(List.of("porosity", "B"), Stored.open(file).names());
        }
    }

    @Test
    void convergenceIsOfSecondOrderWhereGridsFollowTheSolids() throws IOException {
        Path file = Files.writeString(
                folder.resolve("case.toml"), CASE.replace("[8, 4]", "[8]").replace(" + 0.2*y", ""));
        Path out = folder.resolve("study");
        Invocation study = Invocation.of("converge", file, "--cells", "32,64", "--reference-cells", 1024, "--out", out)
                .expect(0);
        assertFalse(study.printed().contains("solids differ"), study.printed());
        assertEquals(
                2,
                Double.parseDouble(Files.readAllLines(out.resolve("convergence.csv"))
                        .get(2)
                        .split(",", -1)[2]),
                0.1);
        Invocation.of("converge", file, "--cells", "9,16", "--reference-cells", 64, "--out", out, "--overwrite")
                .expect(0, "the solids differ from the reference's with [9] cells");
        assertFalse(Files.readString(out.resolve("convergence.csv")).contains("NaN"));
    }

    private Path run(String name, String... sets) throws IOException {
        Path out = folder.resolve(name);
        List<Object> words =
                new ArrayList<>(List.of("run", Files.writeString(folder.resolve("case.toml"), CASE), "--out", out));
        for (String set : sets) {
            words.add("--set=" + set);
        }
        Invocation.of(words.toArray()).expect(0);
        return out;
    }
}
