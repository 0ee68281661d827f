package org.crossdiff.internal.average;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.crossdiff.internal.mesh.Clipper;
import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.internal.mesh.SolidCells;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.mesh.UnstructuredMesh;
import org.crossdiff.model.Field;

/**
 * Averages over the cells of a 3D file, as sums of cones from their centres. The points depend on the mesh alone, so fields that
 * sum to 1 still do. All rules are exact for linear fields, and the smaller the mesh the more points it can afford.
 */
final class ConeAverages {
    private static final int TILE = 1 << 12;
    /** Up to so many cells, each triangle of their surfaces has a cone; and up to so many, with a rule of degree 2. */
    private static final int MOST_BY_TRIANGLES = 20_000;

    private static final int MOST_IN_DEGREE_TWO = 4_000;
    /** Barycentric weights of the apex and the base's corners. */
    private static final double[][] CENTROID = {{0.25, 0.25, 0.25, 0.25}};

    private static final double NEAR = (5 + 3 * Math.sqrt(5)) / 20;
    private static final double FAR = (1 - NEAR) / 3;
    private static final double[][] DEGREE_TWO = {
        {NEAR, FAR, FAR, FAR}, {FAR, NEAR, FAR, FAR}, {FAR, FAR, NEAR, FAR}, {FAR, FAR, FAR, NEAR}
    };

    private final MeshGeometry geometry;
    private final SolidCells solid;
    private final double[][] centres;
    private final Field field;
    private final Workers workers;
    private final double[] volumes;
    /** Of the excess over the cell's first sample, so that a constant is exact. */
    private final double[] amounts;

    private final double[] firsts;
    private final double[] least;
    private final double[] most;

    ConeAverages(UnstructuredMesh mesh, Field field, Workers workers) {
        geometry = mesh.geometry();
        solid = mesh.solid().orElseThrow();
        centres = geometry.centres();
        this.field = field;
        this.workers = workers;
        volumes = new double[mesh.cellCount()];
        amounts = new double[volumes.length];
        firsts = new double[volumes.length];
        least = new double[volumes.length];
        most = new double[volumes.length];
    }

    /** Fills in every cell; with NaN where the field is not finite. */
    void compute(boolean isDoneOnce, double[] into) {
        if (!field.variesInSpace()) {
            IntStream.range(0, volumes.length).forEach(cell -> add(cell, 1, valueAt(cell, 0, 0, 0)));
        } else if (isDoneOnce && volumes.length <= MOST_BY_TRIANGLES) {
            byTriangles(volumes.length <= MOST_IN_DEGREE_TWO ? DEGREE_TWO : CENTROID);
        } else {
            byFaces();
        }
        for (int cell = 0; cell < volumes.length; cell++) {
            // On a curved wall some cones count negatively.
            double mean = Math.max(least[cell], Math.min(most[cell], firsts[cell] + amounts[cell] / volumes[cell]));
            into[cell] = Double.isFinite(mean) ? mean : Double.NaN;
        }
    }

    private void byFaces() {
        MeshGeometry.Faces faces = geometry.faces();
        int count = faces.from().length;
        double[] values = new double[2 * Math.min(count, 64 * TILE)];
        for (int next = 0; next < count; next += values.length / 2) {
            int first = next;
            int end = Math.min(count, first + values.length / 2);
            workers.forEach((end - first - 1) / TILE + 1, (tile, worker) -> {
                for (int face = first + tile * TILE; face < Math.min(end, first + (tile + 1) * TILE); face++) {
                    values[2 * (face - first)] = towardFace(faces.from()[face], face);
                    values[2 * (face - first) + 1] = towardFace(faces.to()[face], face);
                }
            });
            for (int face = first; face < end; face++) {
                double volume = faces.area()[face] * faces.distance()[face] / 6;
                add(faces.from()[face], volume, values[2 * (face - first)]);
                add(faces.to()[face], volume, values[2 * (face - first) + 1]);
            }
        }
        MeshGeometry.BoundaryFaces boundary = geometry.boundary();
        double[] offset = new double[3];
        for (int face = 0; face < boundary.cell().length; face++) {
            int cell = boundary.cell()[face];
            double depth = 0;
            for (int axis = 0; axis < 3; axis++) {
                offset[axis] = boundary.midpoints()[axis][face] - centres[axis][cell];
                depth += offset[axis] * boundary.normal()[axis][face];
            }
            if (counts(cell, boundary.area()[face] * depth)) {
                add(
                        cell,
                        boundary.area()[face] * depth / 3,
                        valueAt(cell, 0.75 * offset[0], 0.75 * offset[1], 0.75 * offset[2]));
            }
        }
    }

    private double towardFace(int cell, int face) {
        int from = geometry.faces().from()[face];
        float[][] offsets = solid.faceOffsets;
        return valueAt(
                cell,
                0.75 * (centres[0][from] - centres[0][cell] + offsets[0][face]),
                0.75 * (centres[1][from] - centres[1][cell] + offsets[1][face]),
                0.75 * (centres[2][from] - centres[2][cell] + offsets[2][face]));
    }

    private void byTriangles(double[][] rule) {
        Clipper clipper = solid.clippers().get();
        Clipper.Visitor face = (one, other) -> {
            double depth = Math.sqrt(Arrays.stream(centres)
                            .mapToDouble(along -> Math.pow(along[one] - along[other], 2))
                            .sum())
                    / 2;
            addCones(clipper, one, depth, rule);
            addCones(clipper, other, depth, rule);
        };
        for (int tetrahedron = 0; tetrahedron < solid.count(); tetrahedron++) {
            clipper.load(tetrahedron);
            clipper.forEachFace(face);
            for (int side = 0; side < 4; side++) {
                if (solid.isBoundary(tetrahedron, side)) {
                    clipper.forEachPart(
                            side, (cell, facet) -> addCones(clipper, cell, clipper.depth(cell, facet), rule));
                }
            }
        }
    }

    private void addCones(Clipper polygon, int cell, double depth, double[][] rule) {
        double[] offset = new double[3];
        for (int triangle = 0; triangle < polygon.triangles(); triangle++) {
            double volume = polygon.areaOf(triangle) * depth / 3;
            for (int point = 0; point < rule.length && counts(cell, volume); point++) {
                for (int axis = 0; axis < 3; axis++) {
                    offset[axis] = rule[point][1] * polygon.vertex(0, axis, cell)
                            + rule[point][2] * polygon.vertex(triangle + 1, axis, cell)
                            + rule[point][3] * polygon.vertex(triangle + 2, axis, cell);
                }
                add(cell, volume / rule.length, valueAt(cell, offset[0], offset[1], offset[2]));
            }
        }
    }

    /** A flat cone would sample the wall itself. */
    private boolean counts(int cell, double volume) {
        return Math.abs(volume) > 1e-12 * geometry.volumes()[cell];
    }

    private double valueAt(int cell, double x, double y, double z) {
        return field.at(centres[0][cell] + x, centres[1][cell] + y, centres[2][cell] + z, 0);
    }

    private void add(int cell, double volume, double value) {
        if (volumes[cell] == 0) {
            firsts[cell] = value;
            least[cell] = value;
            most[cell] = value;
        }
        volumes[cell] += volume;
        amounts[cell] += volume * (value - firsts[cell]);
        least[cell] = Math.min(least[cell], value);
        most[cell] = Math.max(most[cell], value);
    }
}
