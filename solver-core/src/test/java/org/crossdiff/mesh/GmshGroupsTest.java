package org.crossdiff.mesh;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.crossdiff.mesh.Admissibility.assertNotice;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.crossdiff.internal.layout.Contacts;
import org.crossdiff.mesh.Spelling.Trait;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.InvalidInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Physical groups, partitions, and what a file leaves out. */
class GmshGroupsTest {
    /** A 3 by 4 triangle on surface 1, after the sections that list the entities. */
    private static final String TRIANGLE_4 = """
            $MeshFormat
            4.1 0 8
            $EndMeshFormat
            %s
            $Nodes
            1 3 1 3
            2 1 0 3
            1 2 3
            0 0 0  3 0 0  0 4 0
            $EndNodes
            $Elements
            1 1 1 1
            2 1 2 1
            1 1 2 3
            $EndElements
            """;

    private final Sketch triangle = Sketch.of(0, 0, 3, 0, 0, 4).cell(0, 1, 2);

    @TempDir
    Path folder;

    private UnstructuredMesh read(String text) throws IOException {
        return Spelling.read(folder, text.getBytes(UTF_8));
    }

    private String refusal(String text) {
        return assertThrows(InvalidInputException.class, () -> read(text)).getMessage();
    }

    private static void assertNoCondition(Mesh mesh, String name, String reason) {
        List<Boundary> condition = List.of(Boundary.flux(name, Map.of()));
        String message = assertThrows(InvalidInputException.class, () -> Contacts.find(mesh, condition))
                .getMessage();
        assertTrue(message.contains(reason), message);
    }

    @Test
    void namedTagsOfOppositeSignStayApart() throws IOException {
        triangle.line(2, 0, 1).line(-2, 0, 2).name(2, "floor").name(-2, "wall");
        for (Trait trait : List.of(Trait.VERSION_4, Trait.BINARY, Trait.CRLF)) {
            UnstructuredMesh mesh = Spelling.read(folder, triangle, trait);
            assertEquals(3, Admissibility.length(mesh, "floor"), 1e-15);
            assertEquals(4, Admissibility.length(mesh, "wall"), 1e-15);
            assertNotice(mesh, "reversed member");
        }
    }

    @Test
    void aReversedCurveIsNotGivenToTheGroupOfOppositeSign() throws IOException {
        triangle.line(-2, 0, 1).line(-2, 0, 2).name(2, "floor").name(-2, "wall");
        UnstructuredMesh mesh = Spelling.read(folder, triangle, Trait.VERSION_4);
        assertNoCondition(mesh, "wall", "cannot be told from \"floor\"");
        assertNoCondition(mesh, "floor", "more than the sign");
    }

    @Test
    void anUnnamedSignIsAnOrientation() throws IOException {
        triangle.line(2, 0, 1).line(-2, 0, 2).line(5, 1, 2).name(2, "legs").name(-5, "slope");
        UnstructuredMesh mesh = Spelling.read(folder, triangle, Trait.VERSION_4);
        assertEquals(7, Admissibility.length(mesh, "legs"), 1e-15);
        assertEquals(5, Admissibility.length(mesh, "slope"), 1e-15);
    }

    @Test
    void groupsThatVersionTwoHasMergedTakeNoCondition() throws IOException {
        triangle.line(2, 0, 1).line(2, 0, 2).name(2, "floor").name(-2, "wall");
        UnstructuredMesh mesh = Spelling.read(folder, triangle);
        assertNoCondition(mesh, "floor", "cannot be told from \"wall\"");
        assertNoCondition(mesh, "wall", "version 4.1");
    }

    @Test
    void aGroupOffTheBoundaryIsRefusedForItsReason() throws IOException {
        Sketch square = Sketch.of(0, 0, 1, 0, 1, 1, 0, 1, 2, 0).cell(0, 1, 2).cell(0, 2, 3);
        square.line(1, 0, 2).name(1, "baffle").line(2, 1, 4).name(2, "far");
        UnstructuredMesh mesh = Spelling.read(folder, square);
        assertNoCondition(mesh, "baffle", "inside the mesh");
        assertNoCondition(mesh, "far", "Physical Surface");
        assertNotice(mesh, "Physical Surface");
        Sketch rod = Sketch.of(0, 0, 1, 0, 2, 0).line(9, 0, 1).line(9, 1, 2);
        assertNoCondition(Spelling.read(folder, rod.add(15, 1, 1).name(1, "middle")), "middle", "inside the mesh");
    }

    @Test
    void namesOfVersionTwoPointZeroHaveNoDimension() throws IOException {
        UnstructuredMesh mesh = read("""
                $MeshFormat
                2 0 8
                $EndMeshFormat
                $PhysicalNames
                3
                1 "2 inlets"
                2 outlet
                3 "gas"
                $EndPhysicalNames
                $Nodes
                3
                1 0 0 0
                2 3 0 0
                3 0 4 0
                $EndNodes
                $Elements
                3
                1 1 3 1 1 0 1 2
                2 1 3 2 2 0 2 3
                3 2 3 3 1 0 1 2 3
                $EndElements
                """);
        assertEquals(List.of("2 inlets", "outlet"), mesh.boundaryNames());
        assertEquals(5, Admissibility.length(mesh, "outlet"), 1e-15);
    }

    @Test
    void aSurfaceWithoutElementsGetsANote() throws IOException {
        String first = "\n1 0 0 0 3 4 0 1 1 0\n";
        String both = "$Entities\n0 0 2 0" + first + "7 3 0 0 6 4 0 0 0\n$EndEntities";
        assertNotice(read(TRIANGLE_4.formatted(both)), "1 surface of the geometry (7)");
        UnstructuredMesh whole = read(TRIANGLE_4.formatted("$Entities\n0 0 1 0" + first + "$EndEntities"));
        assertFalse(whole.notices().toString().contains("Physical Surface"));
    }

    @Test
    void somePartitionsAreNotTheWhole() throws IOException {
        String section = TRIANGLE_4.formatted("$PartitionedEntities\n%d\n0\n%s\n$EndPartitionedEntities");
        String first = "\n1 2 9 1 1 0 0 0 3 4 0 0 0";
        String second = "\n2 2 9 1 2 0 0 0 3 4 0 0 0";
        String cut = "\n5 2 9 2 2 3 0 0 0 3 4 0 0 0";
        assertEquals(3, read(section.formatted(1, "0 0 1 0" + first)).cellCount());
        assertTrue(refusal(section.formatted(3, "0 0 1 0" + first)).contains("only partition 1 of"));
        assertTrue(
                refusal(section.formatted(3, "0 1 2 0" + cut + first + second)).contains("only partitions 1, 2 of"));
    }

    @Test
    void aPieceInVersionTwoIsKnownByItsNodeNumbers() throws IOException {
        String piece = """
                $MeshFormat
                2.2 0 8
                $EndMeshFormat
                $Nodes
                3
                1 0 0 0
                2 3 0 0
                %1$d 0 4 0
                $EndNodes
                $Elements
                1
                1 2 4 1 1 1 1 1 2 %1$d
                $EndElements
                """;
        assertTrue(refusal(piece.formatted(8)).contains("only partition 1 of"));
        assertNotice(read(piece.formatted(3)), "All elements are in partition 1");
    }
}
