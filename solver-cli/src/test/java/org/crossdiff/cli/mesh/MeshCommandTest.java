package org.crossdiff.cli.mesh;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.crossdiff.cli.Main;
import org.crossdiff.mesh.UnstructuredMesh;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;

class MeshCommandTest {
    private static final String SQUARE = "0,0 1,0 1,1 0,1";

    @TempDir
    Path folder;

    @Test
    void infoDescribesAndDrawsAMesh() throws IOException {
        Path picture = folder.resolve("new/disc.png");
        String printed = mesh(0, "info", "../meshes/disc.msh", "--draw", picture.toString());
        for (String words : List.of("1152 in 2D", "3.13982", "regularity", "orthogonality", "\"rim\": 216 faces")) {
            assertTrue(printed.contains(words), printed);
        }
        BufferedImage image = ImageIO.read(picture.toFile());
        assertEquals(0xD55E00, image.getRGB(20, 520) & 0xFFFFFF, "the rim");
        assertEquals(0xFFFFFF, image.getRGB(40, 40) & 0xFFFFFF, "outside");
    }

    @Test
    void voronoiKeepsTheShapeAndItsNames() throws IOException {
        String printed = voronoi(
                0, "-1,0 -1,1 2,1 2,0 -1,0", "--sides=gas inlet,wall,outlet,wall", "--hole=0,0.25 1,0.25 0.5,0.75");
        UnstructuredMesh mesh = UnstructuredMesh.readGmsh(out());
        assertEquals(List.of("gas inlet", "wall", "outlet", "hole1"), mesh.boundaryNames());
        assertEquals(2.75, area(mesh), 1e-13);
        assertEquals(1000, mesh.cellCount(), 50);
        assertEquals(-1, mesh.cellAt(0.5, 0.5));
        assertTrue(mesh.quality().regularity() > 0.5, printed);
        assertTrue(printed.matches("(?s).*\"wall\": \\d+ faces, length 6\\.0000.*"), printed);
    }

    @Test
    void voronoiFillsSpikyPolygonsAtAnyScale() throws IOException {
        SplittableRandom random = new SplittableRandom(2);
        for (int trial = 0; trial < Integer.getInteger("mesh.trials", 25); trial++) {
            double scale = Math.pow(10, random.nextInt(-9, 9));
            double[] radii =
                    random.doubles(random.nextInt(3, 30), 0.03 * scale, scale).toArray();
            double step = 2 * Math.PI / radii.length;
            StringBuilder corners = new StringBuilder();
            double area = 0;
            for (int i = 0; i < radii.length; i++) {
                corners.append(radii[i] * Math.cos(i * step) + "," + radii[i] * Math.sin(i * step) + " ");
                area += radii[i] * radii[(i + 1) % radii.length] * Math.sin(step) / 2;
            }
            voronoi(0, corners.toString(), "--overwrite", "--smooth=3", "--cells=" + random.nextInt(1, 300));
            assertEquals(area, area(UnstructuredMesh.readGmsh(out())), 1e-12 * area);
        }
    }

    @Test
    void cornersMayBeBracketed() throws IOException {
        for (String corners : List.of("(0,0) (3,0) (0,1)", "(0, 0), (3, 0), (0, 1)", "[[0, 0], [3, 0], [0, 1]]")) {
            voronoi(0, corners, "--overwrite", "--cells=10");
            assertEquals(1.5, area(UnstructuredMesh.readGmsh(out())), 1e-12);
        }
    }

    @Test
    void aNameStaysTextInAPicture() throws Exception {
        Path picture = folder.resolve("square.svg");
        voronoi(0, SQUARE, "--sides=<script>&é", "--cells=20", "--draw=" + picture);
        Document svg = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(picture.toFile());
        assertEquals("<script>&é", svg.getElementsByTagName("text").item(0).getTextContent());
    }

    @Test
    void badInputIsRefusedBeforeAnythingIsWritten() throws IOException {
        assertRefused("crosses", "0,0 1,1 1,0 0,1");
        assertRefused("touches", "0,0 1,0 2,0");
        assertRefused("touches", "0,0 1,0 1,0 0,1");
        assertRefused("three corners", "0,0 1,0");
        assertRefused("\"1,x\" is not a corner", "0,0 1,x 0,1");
        assertRefused("lies outside", SQUARE, "--hole=2,2 3,2 2,3");
        assertRefused("lies inside", SQUARE, "--hole=.1,.1 .9,.1 .1,.9", "--hole=.2,.2 .3,.2 .2,.3");
        assertRefused("2 names for 4 sides", SQUARE, "--sides=a,b");
        assertRefused("quotation mark", SQUARE, "--sides=a\"b");
        assertRefused("--cells is 0", SQUARE, "--cells=0");
        assertRefused(".png or .svg", SQUARE, "--draw=mesh.jpg");
        assertTrue(mesh(2, "info", out().toString()).contains("there is no file"));
        Files.writeString(out(), "precious");
        assertTrue(voronoi(2, SQUARE).contains("--overwrite"));
        assertTrue(mesh(2, "info", out().toString()).contains("not a Gmsh mesh"));
        assertEquals("precious", Files.readString(out()));
    }

    private void assertRefused(String words, String polygon, String... options) {
        String printed = voronoi(2, polygon, options);
        assertTrue(printed.contains(words), printed);
        assertFalse(Files.exists(out()));
    }

    private Path out() {
        return folder.resolve("polygon.msh");
    }

    private String voronoi(int status, String polygon, String... options) {
        List<String> words = new ArrayList<>(List.of("voronoi", "--polygon", polygon, "--out", out().toString()));
        words.addAll(Arrays.asList(options));
        return mesh(status, words.toArray(String[]::new));
    }

    private static String mesh(int status, String... words) {
        List<String> line = new ArrayList<>(List.of("mesh"));
        line.addAll(Arrays.asList(words));
        StringWriter printed = new StringWriter();
        PrintWriter writer = new PrintWriter(printed);
        assertEquals(status, Main.execute(writer, writer, line.toArray(String[]::new)), () -> line + "\n" + printed);
        return printed.toString();
    }

    private static double area(UnstructuredMesh mesh) {
        return IntStream.range(0, mesh.cellCount()).mapToDouble(mesh::volume).sum();
    }
}
