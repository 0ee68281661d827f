package org.crossdiff.mesh;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.SplittableRandom;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Mixture;
import org.crossdiff.simulation.Simulation;
import org.crossdiff.simulation.State;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs on meshes that are not admissible as given. With equal friction against B and C, A obeys the heat equation. */
class UnstructuredRunTest {
    private static final Mixture MIXTURE = Mixture.of("A", "B", "C")
            .friction("A", "B", 1)
            .friction("A", "C", 1)
            .friction("B", "C", 5)
            .build();

    private final SplittableRandom random = new SplittableRandom(17);

    @TempDir
    Path folder;

    @Test
    void aLinearProfileIsSteadyOnAShearedMeshWithHoles() throws IOException {
        Sketch sketch = Sketch.square(24, 10, 0.24, random).moved(p -> new double[] {p[0] + 0.8 * p[1], p[1], 0});
        sketch.elements.removeIf(element -> random.nextInt(15) == 0);
        Field linear = (x, y, z, t) -> 0.1 + 0.2 * x + 0.3 * y;
        Boundary all = Boundary.fractions("all", Map.of("A", linear, "B", Field.constant(0.2)))
                .where((x, y, z) -> true);
        assertSteady(Spelling.read(folder, sketch), linear, all);
    }

    @Test
    void namedEndsGiveALinearProfileBetweenWalls() throws IOException {
        assertSteady(
                Spelling.read(folder, Sketch.square(20, 5, 0.24, random)),
                (x, y, z, t) -> 0.8 - 0.7 * x,
                fixed("gas inlet", 0.8),
                fixed("outlet", 0.1));
    }

    @Test
    void aCallersOwnCellsGiveALinearProfile() {
        MeshBuilder rod = UnstructuredMesh.builder(1);
        int a = rod.addCell(1.0, 0.5);
        int b = rod.addCell(2.0, 2.0);
        rod.addFace(a, b, 1.0, 1.0);
        rod.addBoundaryFace(a, 1.0, new double[] {0}, new double[] {-1}, "inlet");
        rod.addBoundaryFace(b, 1.0, new double[] {3}, new double[] {1}, "outlet");
        assertSteady(rod.build(), (x, y, z, t) -> 0.7 - 0.2 * x, fixed("inlet", 0.7), fixed("outlet", 0.1));
    }

    @Test
    void theErrorIsOfSecondOrderOnShakenMeshes() throws IOException {
        double order = Math.log(cosineError(12) / cosineError(96)) / Math.log(8);
        assertTrue(order > 1.7, "order " + order);
    }

    @Test
    void crossDiffusionBetweenOpenEndsConvergesToTheExactProfile() throws IOException {
        double fine = crossDiffusionError(48);
        double order = Math.log(crossDiffusionError(12) / fine) / Math.log(4);
        assertTrue(order > 1.7 && fine < 1e-5, "order " + order + ", error " + fine);
    }

    /** With steady fluxes N the fractions obey u_i' = Σ c_ij (u_i N_j - u_j N_i), whose Taylor series is summed. */
    private double crossDiffusionError(int columns) throws IOException {
        UnstructuredMesh mesh = Spelling.read(folder, Sketch.square(columns, columns / 2, 0.24, random));
        double[] inlet = {0.5, 0.3, 0.2};
        double[] flux = {0.2, -0.15, -0.05};
        try (Simulation simulation = Simulation.builder(MIXTURE, mesh)
                .initial("A", 0.5)
                .initial("B", 0.1)
                .boundary(Boundary.fractions("gas inlet", bySpecies(inlet)))
                .boundary(Boundary.flux("outlet", bySpecies(flux)))
                .untilSteady()
                .build()) {
            State end = simulation.run();
            assertEquals(-flux[1], end.flow(0, 1), 1e-9);
            double error = 0;
            for (int cell = 0; cell < mesh.cellCount(); cell++) {
                double exact = 0;
                double[] term = inlet;
                for (int power = 1; power < 30; power++) {
                    exact += term[1];
                    double[] next = new double[3];
                    for (int pair = 0; pair < 9; pair++) {
                        int i = pair / 3;
                        int j = pair % 3;
                        double friction = i == j ? 0 : MIXTURE.friction(i, j);
                        next[i] += friction * (term[i] * flux[j] - term[j] * flux[i]) * mesh.centre(cell, 0) / power;
                    }
                    term = next;
                }
                error += mesh.volume(cell) * Math.abs(end.fraction(1, cell) - exact);
            }
            return error;
        }
    }

    private static Map<String, Field> bySpecies(double[] values) {
        return Map.of("A", Field.constant(values[0]), "B", Field.constant(values[1]), "C", Field.constant(values[2]));
    }

    private double cosineError(int columns) throws IOException {
        UnstructuredMesh mesh = Spelling.read(folder, Sketch.square(columns, columns / 2, 0.24, random));
        Field wave = (x, y, z, t) -> 0.2 * Math.cos(Math.PI * x) * Math.cos(Math.PI * y);
        double step = 5e-3;
        double decay = Math.pow(1 + step * 2 * Math.PI * Math.PI, -10);
        try (Simulation simulation = Simulation.builder(MIXTURE, mesh)
                .initial("A", (x, y, z, t) -> 0.3 + wave.at(x, y, z, t))
                .initial("B", (x, y, z, t) -> 0.2 + 0.1 * x)
                .step(step)
                .end(10 * step)
                .build()) {
            double mass = simulation.state().mass(0);
            State end = simulation.run();
            assertEquals(mass, end.mass(0), 1e-13);
            double error = 0;
            for (int cell = 0; cell < mesh.cellCount(); cell++) {
                error += mesh.volume(cell) * Math.abs(end.fraction(0, cell) - 0.3 - decay * at(wave, mesh, cell));
            }
            return error;
        }
    }

    private static void assertSteady(Mesh mesh, Field exact, Boundary... boundaries) {
        Simulation.Builder builder =
                Simulation.builder(MIXTURE, mesh).initial("A", 0.5).initial("B", 0.1);
        for (Boundary boundary : boundaries) {
            builder.boundary(boundary);
        }
        try (Simulation simulation = builder.step(1e3).end(1e4).build()) {
            State end = simulation.run();
            for (int cell = 0; cell < mesh.cellCount(); cell++) {
                assertEquals(at(exact, mesh, cell), end.fraction(0, cell), 1e-9);
            }
        }
    }

    private static Boundary fixed(String name, double fraction) {
        return Boundary.fractions(name, Map.of("A", Field.constant(fraction), "B", Field.constant(0.1)));
    }

    private static double at(Field field, Mesh mesh, int cell) {
        return field.at(mesh.centre(cell, 0), mesh.centre(cell, 1), 0, 0);
    }
}
