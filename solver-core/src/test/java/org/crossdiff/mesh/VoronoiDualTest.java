package org.crossdiff.mesh;

import static org.crossdiff.mesh.Admissibility.assertNotice;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.crossdiff.model.InvalidInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VoronoiDualTest {
    private static final int TRIALS = Integer.getInteger("mesh.trials", 300);

    private final SplittableRandom random = new SplittableRandom(11);

    @TempDir
    Path folder;

    @Test
    void squaresGiveTheFivePointStencil() throws IOException {
        UnstructuredMesh mesh = admissible(Sketch.square(10, 10, 1e-11, random), 1e-12);
        assertEquals(121, mesh.cellCount());
        assertEquals(220, mesh.geometry().faces().from().length);
        assertEquals(4 * 121, mesh.geometry().shapes().corners().length, 40);
        assertNotice(mesh, "Dropped 100 faces");
        assertEquals(Math.sqrt(0.02), mesh.quality().size(), 1e-9);
        assertEquals(Math.sqrt(0.5), mesh.quality().regularity(), 1e-9);
        assertEquals(0, mesh.quality().worstOrthogonality(), 1e-9);
    }

    @Test
    void stretchedShearedAndTurnedMeshesKeepTheirAreaAndNames() throws IOException {
        for (int trial = 0; trial < TRIALS; trial++) {
            double height = Math.pow(10, -random.nextDouble(5));
            double shear = random.nextBoolean() ? 0 : height * random.nextDouble(-20, 20);
            double angle = random.nextBoolean() ? 0 : random.nextDouble(7);
            Sketch sketch = Sketch.square(random.nextInt(1, 9), random.nextInt(1, 9), trial % 2 * 0.24, random)
                    .moved(p -> turned(p[0] + shear * p[1], height * p[1], angle));
            UnstructuredMesh mesh = admissible(sketch, 1e-13 / height);
            assertEquals(Math.hypot(shear, height), Admissibility.length(mesh, "gas inlet"), 1e-13);
            assertEquals(2 + 2 * Math.hypot(shear, height), Admissibility.perimeter(mesh), 1e-12);
            assertTrue(mesh.cellCount() <= 4 * sketch.nodes.size(), "cells: " + mesh.cellCount());
            assertFalse(mesh.notices().toString().contains("slit"));
        }
    }

    @Test
    void splittingEndsAtSharpCorners() throws IOException {
        for (int trial = 0; trial < TRIALS; trial++) {
            int spikes = random.nextInt(3, 40);
            double flattening = Math.pow(10, -random.nextDouble(3));
            Sketch star = Sketch.of(0, 0);
            for (int i = 0; i < spikes; i++) {
                double angle = 2 * Math.PI * (i + random.nextDouble(0.4)) / spikes;
                double[] tip = turned(Math.pow(10, -random.nextDouble(2)), 0, angle);
                star.nodes.add(turned(tip[0], flattening * tip[1], trial));
                star.cell(0, 1 + i, 1 + (i + 1) % spikes);
            }
            UnstructuredMesh mesh = admissible(star, 1e-12 / flattening);
            assertTrue(mesh.cellCount() <= 10 * spikes, mesh.cellCount() + " cells for " + spikes);
        }
    }

    @Test
    void randomHolesPinchesAndIslandsAreKept() throws IOException {
        for (int trial = 0; trial < TRIALS; trial++) {
            Sketch sketch = Sketch.square(7, 7, 0.24, random);
            sketch.elements.removeIf(element -> random.nextInt(3) == 0);
            admissible(sketch, 1e-12);
        }
    }

    @Test
    void anyScaleAndOriginGiveTheSameShape() throws IOException {
        int cells = admissible(Sketch.square(9, 2, 0.24, new SplittableRandom(3)), 1e-12)
                .cellCount();
        for (double[] map : new double[][] {{1e-90, 0}, {1e-9, 0}, {1e90, 0}, {1, 5e6}, {1e-3, -1e3}}) {
            Sketch sketch = Sketch.square(9, 2, 0.24, new SplittableRandom(3)).moved(p ->
                    new double[] {map[1] + map[0] * p[0], map[1] + map[0] * p[1], 7 * map[0]});
            UnstructuredMesh mesh = admissible(sketch, 1e-8);
            assertEquals(cells, mesh.cellCount());
            assertEquals(1, IntStream.range(0, cells).mapToDouble(mesh::volume).sum() / sketch.area(), 1e-13);
        }
    }

    @Test
    void aSlitStaysShut() throws IOException {
        Sketch slit = Sketch.of(0, 0, 1, 0, 1, 1, -1, 1, -1, -1, 1, -1, 1, 0);
        slit.cell(0, 1, 2)
                .cell(0, 2, 3)
                .cell(0, 3, 4)
                .cell(0, 4, 5)
                .cell(0, 5, 6)
                .line(1, 0, 1)
                .name(1, "upper");
        UnstructuredMesh mesh = admissible(slit, 1e-15);
        assertEquals(10, Admissibility.perimeter(mesh), 1e-14);
        assertEquals(1, Admissibility.length(mesh, "upper"), 1e-15);
        assertTrue(mesh.cellAt(0.9, 0.01) != mesh.cellAt(0.9, -0.01));
        assertNotice(mesh, "Kept 2 boundary edges");
    }

    @Test
    void nothingPassesThroughAPoint() throws IOException {
        UnstructuredMesh mesh = admissible(
                Sketch.of(0, 0, 1, 0, 0, 1, -1, 0, 0, -1).cell(0, 1, 2).cell(0, 3, 4), 0);
        assertEquals(6, mesh.cellCount());
        assertNotice(mesh, "2 separate parts");
    }

    @Test
    void oddQuadrilateralsAreSplitInside() throws IOException {
        admissible(Sketch.of(0, 0, 2, 1, 0, 2, 1.5, 1).cell(0, 1, 2, 3), 1e-15);
        admissible(Sketch.of(0, 0, 1, 0, 2, 0, 1, 1).cell(0, 1, 2, 3), 1e-15);
        admissible(Sketch.of(0, 0, 1, 0, 0, 1).cell(0, 1, 1, 2).cell(0, 1, 1), 1e-15);
    }

    @Test
    void flatTrianglesLeaveNoSlitAndLoseNoName() throws IOException {
        for (double height : new double[] {0, 1e-16, 1e-13}) {
            Sketch inner = Sketch.of(0, 0, 1, 0, 0.3, height, 0.5, 1, 0.5, -1);
            inner.cell(0, 1, 2).cell(0, 2, 3).cell(2, 1, 3);
            UnstructuredMesh onBoundary = admissible(inner.line(1, 0, 1), 1e-12);
            assertEquals(1, Admissibility.length(onBoundary, "1"), 1e-15);
            UnstructuredMesh inside = admissible(inner.cell(0, 1, 4), 1e-15);
            assertEquals(4 * Math.hypot(0.5, 1), Admissibility.perimeter(inside), 1e-14);
            assertNotice(inside, "Removed 1 triangle of no area");
        }
    }

    @Test
    void sliversOfEveryThinnessAreMended() throws IOException {
        for (double height = 1e-1; height > 1e-17; height /= 1.7) {
            double angle = random.nextDouble(7);
            Sketch sketch = Sketch.of(0, 0, 1, 0, random.nextDouble(0.1, 0.9), height, 0.5, 1)
                    .moved(p -> turned(p[0], p[1], angle));
            admissible(sketch.cell(0, 1, 2).cell(0, 2, 3).cell(2, 1, 3), 1e-12);
        }
    }

    @Test
    void overlapsAndCrossingsAreRefused() {
        assertRefused(Sketch.of(0, 0, 1, 0, 0, 1, 1, 1).cell(0, 1, 2).cell(0, 1, 3), "overlap");
        assertRefused(
                Sketch.of(0, 0, 9, 0, 0, 9, 1, 1, 2, 1, 1, 2).cell(0, 1, 2).cell(3, 4, 5), "overlap");
        assertRefused(Sketch.of(0, 0, 1, 0, 0, 1, 1, 1).cell(0, 1, 2, 3), "crosses itself");
        assertRefused(Sketch.of(0, 0, 1, 0, 1, 0).cell(0, 1, 2), "too thin");
    }

    @Test
    void aPointLiesInTheCellOfTheNearestNode() throws IOException {
        UnstructuredMesh mesh = admissible(Sketch.square(30, 20, 0.24, random), 1e-13);
        for (int trial = 0; trial < 1000; trial++) {
            double x = trial % 10 == 0 ? 1 : random.nextDouble();
            double y = random.nextDouble();
            double least = IntStream.range(0, mesh.cellCount())
                    .mapToDouble(cell -> Math.hypot(mesh.centre(cell, 0) - x, mesh.centre(cell, 1) - y))
                    .min()
                    .orElseThrow();
            int found = mesh.cellAt(x, y);
            assertEquals(least, Math.hypot(mesh.centre(found, 0) - x, mesh.centre(found, 1) - y), 1e-9);
        }
        assertEquals(
                List.of(-1, -1, -1), List.of(mesh.cellAt(1.001, 0.5), mesh.cellAt(0.5), mesh.cellAt(Double.NaN, 0)));
    }

    @Test
    void theShippedMeshesHaveTheirShapes() throws IOException {
        UnstructuredMesh disc = UnstructuredMesh.readGmsh(Path.of("../meshes/disc.msh"));
        Admissibility.check(disc, 54 * Math.sin(2 * Math.PI / 108));
        UnstructuredMesh channel = UnstructuredMesh.readGmsh(Path.of("../meshes/channel.msh"));
        Admissibility.check(channel, 3 - 5 * 14 * 0.15 * 0.15 * Math.sin(2 * Math.PI / 28));
        assertEquals(-1, channel.cellAt(1.5, 0.5));
        UnstructuredMesh airway = UnstructuredMesh.readGmsh(Path.of("../meshes/airway.msh"));
        assertEquals(1e-3, Admissibility.length(airway, "inlet"), 1e-15);
        assertEquals(8 * 0.4e-3, Admissibility.length(airway, "alveoli"), 1e-15);
    }

    private UnstructuredMesh admissible(Sketch sketch, double rounding) throws IOException {
        UnstructuredMesh mesh = Spelling.read(folder, sketch, Spelling.Trait.BINARY);
        Admissibility.check(mesh, sketch.area(), rounding);
        return mesh;
    }

    private void assertRefused(Sketch sketch, String words) {
        String message = assertThrows(InvalidInputException.class, () -> Spelling.read(folder, sketch))
                .getMessage();
        assertTrue(message.contains(words), message);
    }

    private static double[] turned(double x, double y, double angle) {
        return new double[] {x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle), 0};
    }
}
