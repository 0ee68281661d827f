package org.crossdiff.mesh;

import static org.crossdiff.mesh.Admissibility.assertNotice;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.crossdiff.internal.mesh.DisjointSets;
import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.internal.mesh.Regions;
import org.crossdiff.mesh.Spelling.Trait;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Material;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The elements of solids leave the mesh, and their surface becomes boundary. */
class SolidsTest {
    private final SplittableRandom random = new SplittableRandom(12);

    @TempDir
    Path folder;

    private static int parts(UnstructuredMesh mesh) {
        MeshGeometry.Faces faces = mesh.geometry().faces();
        return DisjointSets.linkedBy(mesh.cellCount(), faces.from(), faces.to()).count();
    }

    private static void assertUnusable(UnstructuredMesh mesh, String name, String words) {
        assertFalse(mesh.boundaryNames().contains(name));
        String reason = mesh.geometry().boundary().unusable().getOrDefault(name, "");
        assertTrue(reason.contains(words), reason);
    }

    /** Sums the sides that a cell of the solid's group shares with one of a group up to 101. */
    private static double wetted(Sketch sketch, int group) {
        double length = 0;
        for (Sketch.Element solid : sketch.only(group).elements) {
            for (Sketch.Element other : sketch.elements) {
                List<double[]> shared = other.nodes().stream()
                        .filter(solid.nodes()::contains)
                        .map(sketch.nodes::get)
                        .toList();
                if (other.dimension() == 2 && other.group() <= 101 && shared.size() == 2) {
                    length += Math.hypot(shared.get(0)[0] - shared.get(1)[0], shared.get(0)[1] - shared.get(1)[1]);
                }
            }
        }
        return length;
    }

    @Test
    void raggedSolidsKeepTheirAreasAndSurfaces() throws IOException {
        List<Material> materials =
                List.of(Material.porous("101", 0.5, 2), Material.solid("102"), Material.solid("103"));
        for (int trial = 0; trial < 30; trial++) {
            double squeeze = Math.pow(10, -(trial % 3));
            Sketch sketch = Sketch.square(8, 7, 0.24, random)
                    .grouped(p -> 100 + random.nextInt(4))
                    .moved(p -> new double[] {p[0], squeeze * p[1], 0});
            UnstructuredMesh mesh = Sharing.check(folder, sketch, materials, 1e-11);
            assertEquals(wetted(sketch, 102), Sharing.lengthOn(mesh, 1), 1e-12);
            assertEquals(wetted(sketch, 103), Sharing.lengthOn(mesh, 2), 1e-12);
            assertArrayEquals(
                    new double[][] {{0, 1}, {0, squeeze}}, mesh.regions().box());
        }
    }

    @Test
    void nothingLeaksThroughTheCornersOfAChessboard() throws IOException {
        Sketch board = Sketch.square(4, 4, 0, random).grouped(p -> 100 + ((int) (4 * p[0]) + (int) (4 * p[1])) % 2);
        UnstructuredMesh mesh = Sharing.check(folder, board, List.of(Material.solid("101")), 1e-14);
        assertEquals(8, parts(mesh));
        assertEquals(6, Sharing.lengthOn(mesh, 0), 1e-14);
        assertNotice(mesh, "Added 9 nodes where solids leave the fluid a point only");
        assertNotice(mesh, "fluid in 8 separate parts");
    }

    @Test
    void curvesAreBoundariesWhereFluidTouchesThem() throws IOException {
        Sketch sketch = Sketch.square(4, 1, 0, random)
                .grouped(p -> p[0] < 0.5 ? 100 : 101)
                .nameSurface(101, "steel");
        sketch.line(3, 2, 7)
                .line(4, 3, 8)
                .line(5, 1, 2)
                .line(5, 2, 3)
                .line(6, 1, 6)
                .line(6, 3, 8);
        sketch.name(3, "skin").name(4, "core").name(5, "floor").name(6, "ribs");
        UnstructuredMesh mesh = Sharing.check(folder, sketch, List.of(Material.solid("steel")), 1e-14);
        assertEquals(1, Admissibility.length(mesh, "skin"), 1e-15);
        assertEquals(0.25, Admissibility.length(mesh, "floor"), 1e-15);
        assertNotice(mesh, "\"floor\" lies partly within or behind a solid");
        assertUnusable(mesh, "core", "within or behind a solid");
        assertUnusable(mesh, "outlet", "within or behind a solid");
        assertUnusable(mesh, "ribs", "partly inside the fluid");
        assertUnusable(mesh, "steel", "is a surface, not a boundary");
    }

    @Test
    void aSolidThatWasNotCutOutOfTheFluidIsAnOverlap() {
        Sketch sketch =
                Sketch.of(0, 0, 9, 0, 0, 9, 1, 1, 2, 1, 1, 2).cell(0, 1, 2).add(2, 101, 3, 4, 5);
        InvalidInputException fault = assertThrows(
                InvalidInputException.class, () -> Sharing.check(folder, sketch, List.of(Material.solid("101")), 0));
        assertEquals("mesh.file", fault.setting());
        assertTrue(fault.getMessage().contains("overlap"));
    }

    @Test
    void linesHaveOneShareEachAndEndAtSolids() throws IOException {
        Sketch rod = Sketch.of(0, 0, 1, 0, 3, 0, 4, 0, 7, 0, 9, 0)
                .name(2, "felt")
                .name(3, "plug")
                .name(8, "far");
        rod.line(1, 0, 1)
                .line(2, 1, 2)
                .line(1, 2, 1)
                .line(3, 2, 3)
                .line(1, 3, 4)
                .line(1, 4, 5);
        rod.add(15, 7, 2).add(15, 8, 5);
        List<Material> materials = List.of(
                Material.porous("felt", 0.5, 2),
                Material.solid("plug"),
                Material.solid("cap").where((x, y, z) -> x > 7.5));
        for (Trait trait : Trait.values()) {
            UnstructuredMesh mesh = Spelling.read(folder, Spelling.bytes(rod, Set.of(trait)), materials);
            Regions regions = mesh.regions();
            assertArrayEquals(new double[] {2, 1, 2}, regions.volumes());
            assertArrayEquals(new double[][] {{0, 9}}, regions.box());
            assertArrayEquals(new int[] {0, 1, 2, 3}, regions.cells().start());
            assertArrayEquals(
                    new int[] {Regions.FREE, 0, Regions.FREE}, regions.cells().material());
            assertArrayEquals(new double[] {1, 2, 3}, regions.cells().size());
            assertArrayEquals(new double[][] {{0.5, 2, 5.5}}, regions.cells().points());
            assertEquals(0, regions.faces().size().length);
            assertArrayEquals(new int[] {Regions.FREE, 1, 1, 2}, regions.solidBeyond());
            assertEquals(2, parts(mesh));
            assertEquals(List.of("7"), mesh.boundaryNames());
            assertUnusable(mesh, "far", "within or behind a solid");
        }
    }
}
