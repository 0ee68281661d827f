package org.crossdiff.cli.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.UnstructuredMesh;

/**
 * Where the boundaries lie. Each face becomes a whole number, its mark, and faces that a picture cannot tell apart share
 * one, so the marks stay few however many faces there are. On a grid a mark is a side of a {@link BlockView}'s block, and on a 3D mesh of a voxel.
 * Otherwise it is a point on a line, or the two ends of a segment, rounded to a lattice over the picture.
 */
final class BoundaryMarks {
    private static final int LATTICE = 1024;

    private BoundaryMarks() {}

    /** All ranks must ask, each with the faces of its share. A boundary's marks go as the differences between them. */
    static PageData describe(Share share, int fields, List<String> names, List<Contact> faces) {
        ToLongFunction<Contact> markOf = marker(share, fields);
        List<LongStream.Builder> own =
                Stream.generate(LongStream::builder).limit(names.size()).toList();
        for (Contact face : faces) {
            own.get(face.boundary()).add(markOf.applyAsLong(face));
        }
        List<PageData> boundaries = new ArrayList<>();
        for (int boundary = 0; boundary < names.size(); boundary++) {
            double[] marks = distinct(share.ranks.join(
                    distinct(own.get(boundary).build().asDoubleStream().toArray())));
            for (int i = marks.length - 1; i > 0; i--) {
                marks[i] -= marks[i - 1];
            }
            boundaries.add(new PageData().put("name", names.get(boundary)).put("marks", marks));
        }
        return new PageData().put("lattice", LATTICE).putObjects("list", boundaries);
    }

    private static ToLongFunction<Contact> marker(Share share, int fields) {
        if (share.whole.dimension() == 1) {
            double[] ends = ProfileView.ends(share.whole);
            return face -> onLattice(face.point().x(), ends[0], ends[1]);
        }
        if (share.whole instanceof Grid) {
            BlockView blocks = new BlockView(share, View.valuesPerField(fields));
            return face -> (long) face.side() * blocks.size() + blocks.blockOf(face.cell());
        }
        if (share.whole.dimension() == 3) {
            Grid lattice = VoxelView.around(share.whole, View.valuesPerField(fields));
            return face -> VoxelView.markOf(face, lattice);
        }
        MeshGeometry geometry = ((UnstructuredMesh) share.whole).geometry();
        double[] box = RasterView.box(geometry.shapes());
        return face -> segment(geometry.boundary(), face.side(), box);
    }

    private static long segment(MeshGeometry.BoundaryFaces faces, int face, double[] box) {
        long mark = 0;
        for (double half : new double[] {-faces.area()[face] / 2, faces.area()[face] / 2}) {
            double x = faces.midpoints()[0][face] - half * faces.normal()[1][face];
            double y = faces.midpoints()[1][face] + half * faces.normal()[0][face];
            mark = (mark * LATTICE + onLattice(x, box[0], box[1])) * LATTICE + onLattice(y, box[2], box[3]);
        }
        return mark;
    }

    private static long onLattice(double position, double low, double high) {
        return Math.max(0, Math.min(LATTICE - 1, Math.round((position - low) / (high - low) * (LATTICE - 1))));
    }

    /** Sorts in place, as a stream would box millions of values. */
    private static double[] distinct(double[] values) {
        Arrays.sort(values);
        int count = 0;
        for (double value : values) {
            if (count == 0 || value != values[count - 1]) {
                values[count++] = value;
            }
        }
        return Arrays.copyOf(values, count);
    }
}
