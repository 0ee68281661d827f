package org.crossdiff.mesh;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.crossdiff.mesh.Admissibility.assertNotice;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.mesh.Spelling.Trait;
import org.crossdiff.model.InvalidInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GmshFormatTest {
    private final SplittableRandom random = new SplittableRandom(5);
    private final Sketch square = Sketch.square(4, 3, 0.24, random);

    @TempDir
    Path folder;

    @Test
    void everySpellingGivesTheSameCellsBitForBit() throws IOException {
        Sketch sketch = Sketch.square(12, 3, 0.24, random);
        MeshGeometry plain = Spelling.read(folder, sketch).geometry();
        for (int trial = 0; trial < 300; trial++) {
            byte[] bytes = Spelling.bytes(sketch, Spelling.traits(random.nextInt()));
            MeshGeometry other = Spelling.read(folder, bytes).geometry();
            assertArrayEquals(plain.centres(), other.centres());
            assertArrayEquals(plain.volumes(), other.volumes());
            assertArrayEquals(plain.faces().area(), other.faces().area());
            assertEquals(List.of("gas inlet", "outlet"), other.boundary().names());
            assertArrayEquals(plain.boundary().members(), other.boundary().members());
        }
    }

    @Test
    void decimalsAreRoundedCorrectly() throws IOException {
        StringBuilder nodes = new StringBuilder();
        StringBuilder lines = new StringBuilder();
        double[] expected = new double[5000];
        for (int i = 0; i < expected.length; i++) {
            String format = "%." + random.nextInt(5, 20) + (i % 9 == 0 ? "e" : "f");
            String number = String.format(Locale.ROOT, format, i - 2500 + random.nextDouble(0.5));
            expected[i] = Double.parseDouble(number);
            nodes.append(i).append(' ').append(number).append(" 0 0\n");
            lines.append(i == 0 ? "" : i + " 1 0 " + (i - 1) + " " + i + "\n");
        }
        String file = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n5000\n" + nodes + "$EndNodes\n$Elements\n4999\n"
                + lines + "$EndElements";
        assertArrayEquals(
                expected,
                Spelling.read(folder, file.getBytes(UTF_8)).geometry().shapes().points()[0]);
    }

    @Test
    void higherOrderElementsAreReadByTheirCorners() throws IOException {
        Sketch curved = Sketch.of(0, 0, 1, 0, 0, 1, 0.5, -0.2, 0.6, 0.6, 0, 0.5)
                .add(9, 100, 0, 1, 2, 3, 4, 5)
                .add(8, 7, 0, 1, 3);
        UnstructuredMesh mesh = Spelling.read(folder, curved, Trait.VERSION_4, Trait.BINARY);
        Admissibility.check(mesh, 0.5);
        assertEquals(1, Admissibility.length(mesh, "7"), 1e-15);
        assertNotice(mesh, "2 higher-order elements");
    }

    @Test
    void namesMayOverlapRepeatAndBeInLatin1() throws IOException {
        square.line(3, 0, 5)
                .line(4, 0, 1)
                .name(3, "entrée")
                .name(4, "entrée")
                .line(5, 6, 7)
                .name(5, "baffle");
        UnstructuredMesh mesh = Spelling.read(folder, Spelling.text(square).getBytes(ISO_8859_1));
        assertEquals(List.of("gas inlet", "outlet", "entrée"), mesh.boundaryNames());
        assertEquals(1, Admissibility.length(mesh, "gas inlet"), 1e-15);
        assertEquals(square.nodes.get(5)[1] + square.nodes.get(1)[0], Admissibility.length(mesh, "entrée"), 1e-15);
        assertNotice(mesh, "\"baffle\" is not on the boundary");
    }

    @Test
    void linesAlongXAreCellsOfOneDimension() throws IOException {
        Sketch rod = Sketch.of(3, 2, 0, 2, 1, 2)
                .line(9, 0, 2)
                .line(9, 1, 2)
                .add(15, 1, 0)
                .name(1, "tip");
        UnstructuredMesh mesh = Spelling.read(folder, rod, Trait.LISTED_TWICE);
        MeshGeometry geometry = mesh.geometry();
        assertArrayEquals(new double[][] {{0.5, 2}}, geometry.centres());
        assertArrayEquals(new double[] {1, 2}, geometry.volumes());
        assertArrayEquals(new double[] {1.5}, geometry.faces().distance());
        assertArrayEquals(new double[] {0.5, 1}, geometry.boundary().distance());
        assertArrayEquals(new double[][] {{-1, 1}}, geometry.boundary().normal());
        assertArrayEquals(new int[][] {{1}}, geometry.boundary().members());
        assertEquals(List.of(0, 1, -1), List.of(mesh.cellAt(0), mesh.cellAt(1.1), mesh.cellAt(3.1)));
        assertRefused(Spelling.text(rod.line(9, 0, 1)), "overlap");
    }

    @Test
    void unusableFilesAreRefusedWithTheCause() {
        String text = Spelling.text(square);
        assertRefused("", "not a Gmsh mesh");
        assertRefused("Point(1) = {0, 0, 0};\n", ".geo");
        assertRefused(text.getBytes(UTF_16), "UTF-16");
        assertRefused(text.replace("2.2 0 8", "4 0 8"), "line 2: version 4.0");
        assertRefused(text.replace("$Nodes\n20", "$Nodes\n2000000000"), "line 12: the count of 2000000000 nodes");
        assertRefused(text.replace("1 0.0 0.0 0.0", "1 0,0 0.0 0.0"), "line 13: expected a number");
        assertRefused(text.replace("1 0.0 0.0 0.0", "1 NaN 0.0 0.0"), "node 1 has the coordinate NaN");
        assertRefused(text.replace("\n1 0.0 0.0 0.0", "\n21 0.0 0.0 0.0"), "uses node 1,");
        assertRefused(text.replace("\n1 0.0 0.0 0.0", "\n2 0.0 0.0 0.0"), "have the number 2");
        assertRefused(text + text, "a second mesh");
        assertRefused(Spelling.text(Sketch.of(0, 0, 1, 0, 0, 1).line(1, 0, 1).line(1, 1, 2)), "Physical Surface");
        assertRefused(Spelling.text(Sketch.of(0, 0)), "Physical Surface");
        assertRefused(Spelling.text(Sketch.of(0, 0, 1, 0, 0, 1, 1, 1).add(140, 1, 0, 1, 2, 3)), "not known");
        assertRefused(Spelling.text(square.moved(p -> new double[] {p[0], p[1], p[0] * p[1]})), "not planar");
    }

    @Test
    void aFileCutAnywhereIsRefused() {
        Sketch small = Sketch.square(1, 1, 0, random);
        for (int versionAndEncoding = 0; versionAndEncoding < 4; versionAndEncoding++) {
            byte[] whole = Spelling.bytes(small, Spelling.traits(versionAndEncoding));
            for (int length = 0; length < whole.length - 1; length++) {
                assertRefused(Arrays.copyOf(whole, length), "drawn.msh");
            }
        }
    }

    @Test
    void mutatedFilesGiveASoundMeshOrACleanRefusal() throws IOException {
        int accepted = 0;
        int trials = Integer.getInteger("mesh.trials", 4000);
        for (int trial = 0; trial < trials; trial++) {
            byte[] bytes = Spelling.bytes(square, Spelling.traits(random.nextInt()));
            for (int edits = random.nextInt(1, 4); edits > 0; edits--) {
                mutate(bytes);
            }
            try {
                MeshGeometry mesh = Spelling.read(folder, bytes).geometry();
                for (double[] values : List.of(
                        mesh.volumes(), mesh.faces().area(), mesh.faces().distance())) {
                    assertTrue(Arrays.stream(values).allMatch(value -> value > 0 && Double.isFinite(value)));
                }
                accepted++;
            } catch (InvalidInputException refusal) {
                assertTrue(refusal.getMessage().contains("drawn.msh")
                        && refusal.getMessage().contains("; "));
            }
        }
        assertTrue(accepted > trials / 20 && accepted < trials * 0.9, "accepted " + accepted);
    }

    private void mutate(byte[] bytes) {
        int at = random.nextInt(bytes.length - 8);
        switch (random.nextInt(5)) {
            case 0 -> bytes[at] = (byte) random.nextInt(256);
            case 1 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
            case 2 -> bytes[at] = (byte) "0123456789-e. \n$".charAt(random.nextInt(16));
            case 3 -> Arrays.fill(bytes, at, at + 8, (byte) (random.nextBoolean() ? '9' : -1));
            default -> System.arraycopy(bytes, random.nextInt(bytes.length - 8), bytes, at, 8);
        }
    }

    private void assertRefused(String text, String words) {
        assertRefused(text.getBytes(UTF_8), words);
    }

    private void assertRefused(byte[] bytes, String words) {
        InvalidInputException refusal = assertThrows(InvalidInputException.class, () -> Spelling.read(folder, bytes));
        assertEquals("mesh.file", refusal.setting());
        assertTrue(refusal.getMessage().contains(words), refusal.getMessage());
    }
}
