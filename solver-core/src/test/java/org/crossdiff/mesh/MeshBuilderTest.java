package org.crossdiff.mesh;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.crossdiff.model.InvalidInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class MeshBuilderTest {
    private static final double[] EAST = {1, 0};

    /** The cells [0, 1] x [0, 1] and [1, 3] x [0, 1], with all their boundary faces but no face between them. */
    private static MeshBuilder twoCells(double secondVolume) {
        MeshBuilder builder = UnstructuredMesh.builder(2);
        builder.addCell(1, 0.5, 0.5);
        builder.addCell(secondVolume, 2, 0.5);
        for (int y = 0; y <= 1; y++) {
            builder.addBoundaryFace(0, 1, new double[] {0.5, y}, new double[] {0, y - 0.5});
            builder.addBoundaryFace(1, 2, new double[] {2, y}, new double[] {0, y - 0.5});
        }
        return builder.addBoundaryFace(0, 1, new double[] {0, 0.5}, new double[] {-1, 0}, "in")
                .addBoundaryFace(1, 1, new double[] {3, 0.5}, EAST, "out");
    }

    @Test
    void distancesComeFromTheCentres() {
        UnstructuredMesh mesh = twoCells(2).addFace(0, 1, 1, EAST).build();
        assertArrayEquals(new double[] {1.5}, mesh.geometry().faces().distance());
        assertArrayEquals(
                new double[] {0.5, 0.5, 0.5, 0.5, 0.5, 1},
                mesh.geometry().boundary().distance());
        assertEquals(List.of("in", "out"), mesh.boundaryNames());
        assertEquals(List.of(0, 1, -1), List.of(mesh.cellAt(0.2, 0.9), mesh.cellAt(3, 0), mesh.cellAt(3.1, 0.5)));
        assertEquals(2, mesh.quality().size(), 1e-15);
    }

    @Test
    void outlinesDecideWhereAPointLies() {
        UnstructuredMesh mesh = twoCells(2)
                .addFace(0, 1, 1, EAST)
                .outline(1, 1, 0, 3, 0, 3, 1, 1, 1)
                .outline(0, 0, 0, 1, 0, 1, 1, 0, 1)
                .build();
        assertEquals(1, mesh.cellAt(1.1, 0.5));
        assertEquals(Math.sqrt(5), mesh.quality().size(), 1e-15);
    }

    @Test
    void whatIsNotAdmissibleIsRefused() {
        assertRefused("not orthogonal", () -> twoCells(2).addFace(0, 1, 1, 1, 0.01));
        assertRefused("not orthogonal", () -> twoCells(2).addFace(1, 0, 1, EAST));
        assertRefused("positive", () -> twoCells(2).addFace(0, 1, -1, EAST));
        assertRefused("distance", () -> twoCells(2).addFace(0, 0, 1, EAST));
        assertRefused("no cell 2", () -> twoCells(2).addFace(0, 2, 1, EAST));
        assertRefused("cell 0 do not close", () -> twoCells(2).build());
        assertRefused("add up to 4", () -> twoCells(3).addFace(0, 1, 1, EAST).build());
        assertRefused("beyond", () -> twoCells(2).addBoundaryFace(1, 1, new double[] {1, 0.5}, EAST));
        assertRefused("outline of cell 0", () -> twoCells(2).outline(0, 0, 0, 0, 1, 1, 1, 1, 0));
        assertRefused(
                "all or none",
                () -> twoCells(2)
                        .addFace(0, 1, 1, EAST)
                        .outline(0, 0, 0, 1, 0, 1, 1, 0, 1)
                        .build());
        assertRefused("volume of cell 1", () -> twoCells(Double.NaN));
        assertRefused("3 finite numbers", () -> UnstructuredMesh.builder(3).addCell(1, 0, 0));
        assertRefused("no cells", () -> UnstructuredMesh.builder(1).build());
    }

    private static void assertRefused(String words, Executable step) {
        String message = assertThrows(InvalidInputException.class, step).getMessage();
        assertTrue(message.contains(words), message);
    }
}
