package org.crossdiff.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.mesh.UnstructuredMesh;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TriangleMeshesTest {
    @Test
    void theMeshFillsTheSquareWithCellsOfVaryingNeighbours(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("square.msh");
        TriangleMeshes.write(file, 2500, 1);
        MeshGeometry mesh = UnstructuredMesh.readGmsh(file).geometry();
        assertEquals(2500, mesh.volumes().length);
        assertEquals(1, Arrays.stream(mesh.volumes()).sum(), 1e-14);
        assertEquals(List.of("left", "right", "bottom", "top"), mesh.boundary().names());
        int[] neighbours = new int[2500];
        Arrays.stream(mesh.faces().from()).forEach(cell -> neighbours[cell]++);
        Arrays.stream(mesh.faces().to()).forEach(cell -> neighbours[cell]++);
        assertTrue(Arrays.stream(neighbours).filter(count -> count == 6).count() < 1500);
    }
}
