package org.crossdiff.internal.layout;

import java.util.DoubleSummaryStatistics;
import java.util.function.ToDoubleFunction;
import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.UnstructuredMesh;

/** An unstructured mesh's inner faces. */
final class PolygonFaces implements InnerFaces {
    /** A corner lies on a face if it is this near its plane, in shares of the distance between the centres. */
    private static final double ON_FACE = 1e-6;

    private final Share own;
    private final MeshGeometry geometry;
    private final MeshGeometry.Faces faces;
    private final MaterialMap materials;

    /** To the centroids, in a 3D file. */
    private final float[][] offsets;

    PolygonFaces(Share own, MaterialMap materials) {
        this.own = own;
        geometry = ((UnstructuredMesh) own.mesh).geometry();
        faces = geometry.faces();
        offsets = ((UnstructuredMesh) own.mesh)
                .solid()
                .map(solid -> solid.faceOffsets)
                .orElse(new float[0][]);
        this.materials = materials;
    }

    @Override
    public int count() {
        return faces.from().length;
    }

    @Override
    public int from(int face) {
        return own.owns(faces.from()[face]) || own.owns(to(face)) ? faces.from()[face] : -1;
    }

    @Override
    public int to(int face) {
        return faces.to()[face];
    }

    @Override
    public double area(int face) {
        return faces.area()[face];
    }

    @Override
    public double transmissibility(int face) {
        return materials.transmissibility(faces, face);
    }

    @Override
    public double resistanceShare(int face) {
        double near = distanceShare(face) * materials.resistivity(from(face), 0);
        return near / (near + (1 - distanceShare(face)) * materials.resistivity(to(face), 0));
    }

    /** Only on a line is a face not halfway. */
    @Override
    public double distanceShare(int face) {
        double[] volumes = geometry.volumes();
        return geometry.centres().length == 1 ? volumes[from(face)] / (volumes[from(face)] + volumes[to(face)]) : 0.5;
    }

    @Override
    public double normal(int face, int axis) {
        double[] centres = geometry.centres()[axis];
        return (centres[to(face)] - centres[from(face)]) / faces.distance()[face];
    }

    @Override
    public double mean(int face, ToDoubleFunction<Point> function) {
        double[] at = new double[3];
        double share = distanceShare(face);
        for (int axis = 0; axis < geometry.centres().length; axis++) {
            at[axis] = (1 - share) * geometry.centres()[axis][from(face)] + share * geometry.centres()[axis][to(face)];
        }
        for (int axis = 0; axis < offsets.length; axis++) {
            at[axis] = geometry.centres()[axis][from(face)] + offsets[axis][face];
        }
        DoubleSummaryStatistics ends =
                geometry.centres().length == 2 && geometry.shapes().corners().length > 0
                        ? ends(face, at)
                        : new DoubleSummaryStatistics();
        if (ends.getCount() < 2) {
            return function.applyAsDouble(new Point(at[0], at[1], at[2]));
        }
        double sum = 0;
        for (int sign = -1; sign <= 1; sign += 2) {
            double aside = ends.getMin() + (0.5 + sign * GAUSS) * (ends.getMax() - ends.getMin());
            sum += function.applyAsDouble(
                    new Point(at[0] - aside * normal(face, 1), at[1] + aside * normal(face, 0), 0));
        }
        return sum / 2;
    }

    @Override
    public Pores pores(int face, int side) {
        return materials.pores(faces, face, side);
    }

    /** Returns how far to the left of a point in its plane the face's corners lie, by the first cell's outline. */
    private DoubleSummaryStatistics ends(int face, double[] at) {
        MeshGeometry.Shapes shapes = geometry.shapes();
        DoubleSummaryStatistics ends = new DoubleSummaryStatistics();
        for (int corner = shapes.start()[from(face)]; corner < shapes.start()[from(face) + 1]; corner++) {
            double x = shapes.points()[0][shapes.corners()[corner]] - at[0];
            double y = shapes.points()[1][shapes.corners()[corner]] - at[1];
            if (Math.abs(x * normal(face, 0) + y * normal(face, 1)) <= ON_FACE * faces.distance()[face]) {
                ends.accept(y * normal(face, 0) - x * normal(face, 1));
            }
        }
        return ends;
    }
}
