package org.crossdiff.internal.assembly;

import java.util.Arrays;
import org.crossdiff.internal.layout.InnerFaces;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.internal.sparse.SmallMatrix;

/** Flux vectors at the centres of unstructured cells: the least-squares fit to the normal fluxes of their inner faces. */
final class GraphFluxes {
    private final MeshGeometry geometry;
    private final int dimension;

    /** By face, its unit normal; and by cell, the inverse of the sum of area times normal times normal. */
    private final double[] normals;

    private final double[] inverses;

    GraphFluxes(MeshGeometry geometry) {
        this.geometry = geometry;
        dimension = geometry.centres().length;
        MeshGeometry.Faces faces = geometry.faces();
        normals = new double[dimension * faces.from().length];
        inverses = new double[dimension * dimension * geometry.volumes().length];
        for (int face = 0; face < faces.from().length; face++) {
            addFace(face, faces.from()[face], faces.to()[face], faces.area()[face]);
        }
        for (int at = 0; at < inverses.length; at += dimension * dimension) {
            double trace = Double.MIN_NORMAL;
            for (int axis = 0; axis < dimension; axis++) {
                trace += inverses[at + axis * (dimension + 1)];
            }
            // A cell whose faces are all parallel gets no flux along them.
            for (int axis = 0; axis < dimension; axis++) {
                inverses[at + axis * (dimension + 1)] += 1e-9 * trace;
            }
            SmallMatrix.invert(inverses, at, dimension);
        }
    }

    void compute(Terms terms, double[][] u, Layout layout, double[][][] into) {
        int[] positions = layout.positions;
        MeshGeometry.Faces faces = geometry.faces();
        for (int i = 0; i < terms.sizes().flowRows(); i++) {
            for (int axis = 0; axis < dimension; axis++) {
                Arrays.fill(into[i][axis], 0);
            }
        }
        new FaceList(
                        new FaceList.Listed(
                                faces.from().length,
                                face -> positions[faces.from()[face]],
                                face -> positions[faces.to()[face]],
                                face -> layout.materials.transmissibility(faces, face) / layout.unitVolume,
                                InnerFaces::forward),
                        layout,
                        terms.sizes())
                .evaluate(terms, u, (face, row, relative) -> {
                    double flow = relative * layout.unitVolume;
                    for (int axis = 0; axis < dimension; axis++) {
                        into[row][axis][faces.from()[face]] += flow * normals[face * dimension + axis];
                        into[row][axis][faces.to()[face]] += flow * normals[face * dimension + axis];
                    }
                });
        double[] sum = new double[dimension];
        for (int i = 0; i < terms.sizes().flowRows(); i++) {
            for (int cell = 0; cell < positions.length; cell++) {
                for (int axis = 0; axis < dimension; axis++) {
                    sum[axis] = into[i][axis][cell];
                }
                for (int axis = 0; axis < dimension; axis++) {
                    into[i][axis][cell] =
                            SmallMatrix.dot(inverses, (cell * dimension + axis) * dimension, sum, 0, dimension);
                }
            }
        }
    }

    private void addFace(int face, int from, int to, double area) {
        int at = face * dimension;
        for (int axis = 0; axis < dimension; axis++) {
            normals[at + axis] = (geometry.centres()[axis][to] - geometry.centres()[axis][from])
                    / geometry.faces().distance()[face];
        }
        for (int entry = 0; entry < dimension * dimension; entry++) {
            double term = area * normals[at + entry / dimension] * normals[at + entry % dimension];
            inverses[from * dimension * dimension + entry] += term;
            inverses[to * dimension * dimension + entry] += term;
        }
    }
}
