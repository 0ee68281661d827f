package org.crossdiff.mesh;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.crossdiff.internal.mesh.MeshGeometry;

/** What the scheme needs of a planar mesh, worked out from its arrays alone. */
final class Admissibility {
    private Admissibility() {}

    static void check(UnstructuredMesh mesh, double area) {
        check(mesh, area, 1e-12);
    }

    /** {@code rounding} is the relative error that the coordinates themselves allow. */
    static void check(UnstructuredMesh mesh, double area, double rounding) {
        MeshGeometry geometry = mesh.geometry();
        assertEquals(area, Arrays.stream(geometry.volumes()).sum(), rounding * area, "area");
        double[][] imbalance = new double[mesh.cellCount()][2];
        double[] perimeter = new double[mesh.cellCount()];
        MeshGeometry.Faces faces = geometry.faces();
        for (int face = 0; face < faces.from().length; face++) {
            int from = faces.from()[face];
            int to = faces.to()[face];
            double transmissibility = faces.area()[face] / faces.distance()[face];
            assertTrue(transmissibility > 0 && Double.isFinite(transmissibility), "transmissibility");
            for (int axis = 0; axis < 2; axis++) {
                double flux = transmissibility * (mesh.centre(to, axis) - mesh.centre(from, axis));
                imbalance[from][axis] += flux;
                imbalance[to][axis] -= flux;
            }
            perimeter[from] += faces.area()[face];
            perimeter[to] += faces.area()[face];
        }
        MeshGeometry.BoundaryFaces boundary = geometry.boundary();
        for (int face = 0; face < boundary.cell().length; face++) {
            assertEquals(0, boundary.distance()[face]);
            for (int axis = 0; axis < 2; axis++) {
                imbalance[boundary.cell()[face]][axis] += boundary.area()[face] * boundary.normal()[axis][face];
            }
            perimeter[boundary.cell()[face]] += boundary.area()[face];
        }
        double tolerance = Math.max(2e-9, 100 * rounding);
        for (int cell = 0; cell < perimeter.length; cell++) {
            double miss = Math.hypot(imbalance[cell][0], imbalance[cell][1]);
            assertEquals(0, miss / perimeter[cell], tolerance, "net flux of a linear profile");
            checkOutline(mesh, cell, tolerance * perimeter[cell] * perimeter[cell]);
        }
    }

    static double length(UnstructuredMesh mesh, String name) {
        MeshGeometry.BoundaryFaces boundary = mesh.geometry().boundary();
        return Arrays.stream(boundary.members()[boundary.names().indexOf(name)])
                .mapToDouble(face -> boundary.area()[face])
                .sum();
    }

    static double perimeter(UnstructuredMesh mesh) {
        return Arrays.stream(mesh.geometry().boundary().area()).sum();
    }

    static void assertNotice(UnstructuredMesh mesh, String words) {
        assertTrue(mesh.notices().stream().anyMatch(notice -> notice.contains(words)), mesh.notices()::toString);
    }

    private static void checkOutline(UnstructuredMesh mesh, int cell, double tolerance) {
        MeshGeometry.Shapes shapes = mesh.geometry().shapes();
        double area = 0;
        int end = shapes.start()[cell + 1];
        for (int i = shapes.start()[cell], before = end - 1; i < end; before = i++) {
            double[] x = shapes.points()[0];
            double[] y = shapes.points()[1];
            int a = shapes.corners()[before];
            int b = shapes.corners()[i];
            double doubled = (x[a] - mesh.centre(cell, 0)) * (y[b] - mesh.centre(cell, 1))
                    - (y[a] - mesh.centre(cell, 1)) * (x[b] - mesh.centre(cell, 0));
            assertTrue(doubled >= -tolerance, "star-shaped");
            area += doubled / 2;
        }
        assertTrue(mesh.volume(cell) > 0);
        assertEquals(mesh.volume(cell), area, tolerance, "area of the outline");
    }
}
