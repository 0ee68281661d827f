package org.crossdiff.internal.assembly;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.crossdiff.internal.layout.InnerFaces;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.internal.share.Share;
import org.crossdiff.internal.sparse.SmallMatrix;
import org.crossdiff.mesh.UnstructuredMesh;

/** Flux vectors at the centres of unstructured cells: the least-squares fit to the normal fluxes of their inner faces. */
final class GraphFluxes {
    private final MeshGeometry geometry;
    private final int dimension;

    private final int firstCell;
    private final int cells;

    /** The faces that have an own cell. */
    private final int[] listed;

    /** By listed face, its unit normal; and by own cell, the inverse of the sum of area times normal times normal. */
    private final double[] normals;

    private final double[] inverses;

    GraphFluxes(Share share) {
        geometry = ((UnstructuredMesh) share.mesh).geometry();
        dimension = geometry.centres().length;
        firstCell = share.firstOfRun(0);
        cells = share.ownCount();
        MeshGeometry.Faces faces = geometry.faces();
        listed = IntStream.range(0, faces.from().length)
                .filter(face -> share.owns(faces.from()[face]) || share.owns(faces.to()[face]))
                .toArray();
        normals = new double[dimension * listed.length];
        inverses = new double[dimension * dimension * cells];
        IntStream.range(0, listed.length).forEach(this::addFace);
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

    /** {@code positions} gives those of ghosts too. */
    void compute(Terms terms, double[][] u, Layout layout, IntUnaryOperator positions, double[][][] into) {
        MeshGeometry.Faces faces = geometry.faces();
        for (int i = 0; i < terms.sizes().flowRows(); i++) {
            for (int axis = 0; axis < dimension; axis++) {
                Arrays.fill(into[i][axis], 0);
            }
        }
        new FaceList(
                        new FaceList.Listed(
                                listed.length,
                                index -> positions.applyAsInt(faces.from()[listed[index]]),
                                index -> positions.applyAsInt(faces.to()[listed[index]]),
                                index -> layout.materials.transmissibility(faces, listed[index]) / layout.unitVolume,
                                index -> InnerFaces.forward(listed[index])),
                        layout,
                        terms.sizes())
                .evaluate(terms, u, (index, row, relative) -> {
                    double flow = relative * layout.unitVolume;
                    for (int axis = 0; axis < dimension; axis++) {
                        into[row][axis][faces.from()[listed[index]]] += flow * normals[index * dimension + axis];
                        into[row][axis][faces.to()[listed[index]]] += flow * normals[index * dimension + axis];
                    }
                });
        double[] sum = new double[dimension];
        for (int i = 0; i < terms.sizes().flowRows(); i++) {
            for (int own = 0; own < cells; own++) {
                for (int axis = 0; axis < dimension; axis++) {
                    sum[axis] = into[i][axis][firstCell + own];
                }
                for (int axis = 0; axis < dimension; axis++) {
                    into[i][axis][firstCell + own] =
                            SmallMatrix.dot(inverses, (own * dimension + axis) * dimension, sum, 0, dimension);
                }
            }
        }
    }

    private void addFace(int index) {
        MeshGeometry.Faces faces = geometry.faces();
        int face = listed[index];
        int at = index * dimension;
        for (int axis = 0; axis < dimension; axis++) {
            double[] centres = geometry.centres()[axis];
            normals[at + axis] = (centres[faces.to()[face]] - centres[faces.from()[face]]) / faces.distance()[face];
        }
        for (int side = 0; side < 2; side++) {
            int own = (side == 0 ? faces.from() : faces.to())[face] - firstCell;
            for (int entry = 0; own >= 0 && own < cells && entry < dimension * dimension; entry++) {
                inverses[own * dimension * dimension + entry] +=
                        faces.area()[face] * normals[at + entry / dimension] * normals[at + entry % dimension];
            }
        }
    }
}
