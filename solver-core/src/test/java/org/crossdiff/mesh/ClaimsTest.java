package org.crossdiff.mesh;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.internal.mesh.Regions;
import org.crossdiff.mesh.Spelling.Trait;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Material;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How the elements of a file get their materials. */
class ClaimsTest {
    private final SplittableRandom random = new SplittableRandom(13);
    private final Sketch halves =
            Sketch.square(4, 3, 0, random).grouped(p -> p[0] < 0.25 ? 7 : 8).nameSurface(7, "felt");

    @TempDir
    Path folder;

    private static Material porous(String name) {
        return Material.porous(name, 0.5, 2);
    }

    private UnstructuredMesh read(Sketch sketch, Material... materials) throws IOException {
        return Spelling.read(folder, Spelling.bytes(sketch, Set.of()), List.of(materials));
    }

    private void assertRefused(Sketch sketch, Material material, String... words) {
        InvalidInputException fault = assertThrows(InvalidInputException.class, () -> read(sketch, material));
        assertEquals("material." + material.name(), fault.setting());
        for (String word : words) {
            assertTrue(String.valueOf(fault.getMessage()).contains(word), fault.getMessage());
        }
    }

    @Test
    void everySpellingGivesTheSameSharesBitForBit() throws IOException {
        Sketch sketch = Sketch.square(9, 3, 0.24, random)
                .grouped(p -> 7 + random.nextInt(3))
                .nameSurface(7, "felt");
        List<Material> materials =
                List.of(porous("felt"), Material.solid("8"), porous("top").where((x, y, z) -> y > 0.8));
        Regions plain = Spelling.read(folder, Spelling.bytes(sketch, Set.of()), materials)
                .regions();
        assertTrue(Arrays.stream(plain.volumes()).allMatch(volume -> volume > 0));
        for (int trial = 0; trial < 100; trial++) {
            byte[] bytes = Spelling.bytes(sketch, Spelling.traits(random.nextInt()));
            Regions other = Spelling.read(folder, bytes, materials).regions();
            assertArrayEquals(plain.volumes(), other.volumes());
            assertArrayEquals(plain.cells().material(), other.cells().material());
            assertArrayEquals(plain.cells().size(), other.cells().size());
            assertArrayEquals(plain.faces().points(), other.faces().points());
            assertArrayEquals(plain.solidBeyond(), other.solidBeyond());
        }
    }

    @Test
    void theLaterMaterialWinsAndMayLeaveNothing() throws IOException {
        Material left = porous("left").where((x, y, z) -> x < 0.5);
        assertArrayEquals(
                new double[] {0, 0.5},
                read(halves, porous("felt"), left).regions().volumes(),
                1e-15);
        assertArrayEquals(
                new double[] {0.25, 0.25},
                read(halves, left, porous("felt")).regions().volumes(),
                1e-15);
        for (Set<Trait> traits : List.of(Set.of(Trait.LISTED_TWICE), Set.of(Trait.LISTED_TWICE, Trait.VERSION_4))) {
            byte[] bytes = Spelling.bytes(halves, traits);
            Regions under = Spelling.read(folder, bytes, List.of(porous("101"), porous("felt")))
                    .regions();
            Regions over = Spelling.read(folder, bytes, List.of(porous("felt"), porous("101")))
                    .regions();
            assertArrayEquals(new double[] {0.75, 0.25}, under.volumes(), 1e-15);
            assertArrayEquals(new double[] {0, 1}, over.volumes(), 1e-15);
        }
    }

    @Test
    void aQuadrilateralGoesWholeByItsCentreOfArea() throws IOException {
        // The mean of the corners has x = 1.5, and the centroid x = 1.2.
        Sketch trapezium = Sketch.of(0, 0, 3, 0, 3, 1, 0, 4).cell(0, 1, 2, 3);
        Material strip = porous("strip").where((x, y, z) -> Math.abs(x - 1.2) < 1e-12);
        assertArrayEquals(new double[] {7.5}, read(trapezium, strip).regions().volumes());
    }

    @Test
    void oneMaterialEverywhereLeavesTheCellsAsTheyWere() throws IOException {
        Sketch sketch = Sketch.square(20, 3, 0.24, random);
        UnstructuredMesh plain = read(sketch);
        MeshGeometry filled = read(sketch, porous("100")).geometry();
        assertSame(Regions.NONE, plain.regions());
        assertArrayEquals(plain.geometry().centres(), filled.centres());
        assertArrayEquals(plain.geometry().faces().area(), filled.faces().area());
        assertArrayEquals(
                plain.geometry().boundary().members(), filled.boundary().members());
    }

    @Test
    void materialsThatCannotBePlacedAreRefused() {
        assertRefused(halves, porous("foam"), "no physical surface \"foam\"", "\"felt\", \"8\"", "where");
        assertRefused(halves, porous("outlet"), "is a physical curve, not a surface");
        assertRefused(halves, porous("felt").inCells(cell -> true), "by number");
        assertRefused(halves, Material.solid("rock").where((x, y, z) -> true), "every element is solid");
        Sketch rod = Sketch.of(0, 0, 1, 0).line(1, 0, 1);
        assertRefused(rod, Material.solid("1"), "every element is solid");
        assertRefused(rod, porous("2"), "no physical curve \"2\"");
        assertRefused(halves.nameSurface(-7, "wool"), porous("wool"), "opposite tag");
        assertRefused(halves.grouped(p -> 0), porous("felt"), "has no elements", "-save_all");
    }
}
