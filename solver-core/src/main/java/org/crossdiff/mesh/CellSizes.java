package org.crossdiff.mesh;

import org.crossdiff.internal.mesh.AdmissibleMesh;
import org.crossdiff.internal.mesh.MeshGeometry;

/** Measures a mesh's cells. */
final class CellSizes {
    /** A polygon with more corners is measured at about this many. */
    private static final int MOST_CORNERS = 256;

    private CellSizes() {}

    static MeshQuality quality(AdmissibleMesh mesh) {
        MeshGeometry geometry = mesh.geometry();
        boolean outlined = geometry.shapes().corners().length > 0;
        double[] diameters = new double[geometry.volumes().length];
        double smallest = Double.POSITIVE_INFINITY;
        double largest = 0;
        for (int cell = 0; cell < diameters.length; cell++) {
            diameters[cell] = outlined ? diameter(geometry.shapes(), cell) : cubeDiagonal(geometry, cell);
            smallest = Math.min(smallest, diameters[cell]);
            largest = Math.max(largest, diameters[cell]);
        }
        MeshGeometry.Faces faces = geometry.faces();
        double regularity = 1;
        for (int face = 0; face < faces.from().length; face++) {
            double diameter = Math.max(diameters[faces.from()[face]], diameters[faces.to()[face]]);
            regularity = Math.min(regularity, faces.distance()[face] / diameter);
        }
        return new MeshQuality(
                smallest, largest, regularity, Math.toDegrees(StrictMath.asin(Math.min(1, mesh.skew()))));
    }

    private static double cubeDiagonal(MeshGeometry geometry, int cell) {
        int dimension = geometry.centres().length;
        return Math.sqrt(dimension) * StrictMath.pow(geometry.volumes()[cell], 1.0 / dimension);
    }

    private static double diameter(MeshGeometry.Shapes shapes, int cell) {
        int end = shapes.start()[cell + 1];
        int stride = 1 + (end - shapes.start()[cell]) / MOST_CORNERS;
        double greatest = 0;
        for (int i = shapes.start()[cell]; i < end; i += stride) {
            for (int j = i + stride; j < end; j += stride) {
                double squared = 0;
                for (double[] axis : shapes.points()) {
                    double offset = axis[shapes.corners()[i]] - axis[shapes.corners()[j]];
                    squared += offset * offset;
                }
                greatest = Math.max(greatest, squared);
            }
        }
        return Math.sqrt(greatest);
    }
}
