package org.crossdiff.internal.average;

import java.util.AbstractList;
import java.util.List;
import java.util.function.IntFunction;
import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.UnstructuredMesh;

/** A boundary face or a point, as the image of a box of parameters. */
record Patch(Chart chart, Interval[] parameters) {
    private static final int MOST_KEPT = 50_000;
    private static final Interval[] UNIT_SEGMENT = {new Interval(0, 1), Interval.ZERO, Interval.ZERO};

    /** Returns so many patches. Each takes a kilobyte, so those of a long list are made anew whenever they are read. */
    static List<Patch> list(int count, IntFunction<Patch> maker) {
        List<Patch> made = new AbstractList<>() {
            @Override
            public Patch get(int index) {
                return maker.apply(index);
            }

            @Override
            public int size() {
                return count;
            }
        };
        return count <= MOST_KEPT ? List.copyOf(made) : made;
    }

    static Patch point(double[] at) {
        Interval[] box = {Interval.of(at[0]), Interval.of(at[1]), Interval.of(at[2])};
        return new Patch(new AxisChart(3, box, x -> 1), box);
    }

    /** See {@link Places#faces}. A face of a mesh without outlines stands for its midpoint. */
    static Patch face(Mesh mesh, int cell, int side) {
        if (mesh instanceof Grid grid) {
            return gridFace(grid, cell, side);
        }
        MeshGeometry.BoundaryFaces faces = ((UnstructuredMesh) mesh).geometry().boundary();
        double[] middle = new double[3];
        for (int axis = 0; axis < mesh.dimension(); axis++) {
            middle[axis] = faces.midpoints()[axis][side];
        }
        if (mesh.dimension() != 2 || !Cells.hasOutlines(mesh)) {
            return point(middle);
        }
        double alongX = -faces.normal()[1][side] * faces.area()[side];
        double alongY = faces.normal()[0][side] * faces.area()[side];
        return new Patch(
                new SegmentChart(middle[0] - alongX / 2, middle[1] - alongY / 2, alongX, alongY), UNIT_SEGMENT);
    }

    Interval[] image() {
        return chart.image(parameters);
    }

    int dimension() {
        int dimension = 0;
        for (Interval side : parameters) {
            dimension += side.isPoint() ? 0 : 1;
        }
        return dimension;
    }

    private static Patch gridFace(Grid grid, int cell, int side) {
        Interval[] box = {Interval.ZERO, Interval.ZERO, Interval.ZERO};
        int rest = cell;
        for (int axis = 0; axis < grid.dimension(); axis++) {
            int index = rest % grid.cells(axis);
            rest /= grid.cells(axis);
            box[axis] = axis == side / 2
                    ? Interval.of(grid.node(axis, index + side % 2))
                    : new Interval(grid.node(axis, index), grid.node(axis, index + 1));
        }
        return new Patch(new AxisChart(3, box, side < 2 ? x -> 1 : grid::crossSection), box);
    }
}
