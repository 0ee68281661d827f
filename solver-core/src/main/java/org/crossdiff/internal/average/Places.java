package org.crossdiff.internal.average;

import java.util.List;
import java.util.stream.LongStream;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.UnstructuredMesh;
import org.crossdiff.model.Field;

/**
 * Cells, boundary faces or points, over each of which a field is averaged. A rank has its own, but the box and the probes
 * are those of all ranks, which must therefore make them together.
 */
public abstract class Places {
    Places() {}

    /** Returns the cells of a share's mesh. Only the own ones get a mean. */
    public static Places cells(Share share, Workers workers) {
        return new Cells(share, workers);
    }

    /**
     * Returns boundary faces, each given by its cell and its side. On a grid the side is twice the axis plus 1 at the
     * upper end; on other meshes it is the number of the boundary face.
     */
    public static Places faces(Mesh mesh, int[] cells, int[] sides, Workers workers) {
        return new Patches(
                Patch.list(cells.length, face -> Patch.face(mesh, cells[face], sides[face])),
                mesh instanceof UnstructuredMesh file && file.solid().isPresent()
                        ? MissedDetail.onFaces(file.geometry().boundary(), sides)
                        : null,
                workers);
    }

    /** Returns points, each given by its x, y and z. */
    public static Places points(List<double[]> points, Workers workers) {
        return new Patches(Patch.list(points.size(), place -> Patch.point(points.get(place))), null, workers);
    }

    public abstract int count();

    /** Returns the number of places on all ranks. */
    abstract long total();

    /** Returns the number of directions in which each place extends. */
    abstract int dimension();

    /** Returns a box that holds all places. */
    abstract Interval[] box();

    abstract double[] centre(int place);

    /** Fills {@code into} with the means at t = 0, or with NaN where the field is not finite. */
    abstract void average(Field field, Resolution resolution, double[] into);

    /** Returns the centre of one of all ranks' places, which is among the {@link Lookout#PROBES} that are sampled. */
    abstract double[] sampledCentre(long place);

    /** Returns the centres of at most this many places. */
    final List<double[]> probes(int most) {
        return sample(total(), most).mapToObj(this::sampledCentre).toList();
    }

    static LongStream sample(long total, int most) {
        // The golden ratio spreads a sample over rows and columns alike.
        return LongStream.range(0, Math.min(total, most))
                .map(k -> total <= most ? k : (long) ((k * 0.6180339887498949 % 1) * total));
    }

    static double valueAt(Field field, double[] point, double time) {
        return field.at(point[0], point[1], point[2], time);
    }
}
