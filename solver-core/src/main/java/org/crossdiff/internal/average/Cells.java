package org.crossdiff.internal.average;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.UnstructuredMesh;
import org.crossdiff.model.Field;

/** The cells of a mesh. Those without outlines stand for their centres. */
final class Cells extends Places {
    private final Share share;
    private final Mesh mesh;
    private final Workers workers;
    private final boolean outlined;
    private final Interval[] box = {Interval.ZERO, Interval.ZERO, Interval.ZERO};

    Cells(Share share, Workers workers) {
        this.share = share;
        mesh = share.mesh;
        this.workers = workers;
        outlined = hasOutlines(mesh);
        for (int axis = 0; axis < mesh.dimension(); axis++) {
            if (mesh instanceof Grid grid) {
                box[axis] = new Interval(grid.node(axis, 0), grid.node(axis, grid.cells(axis)));
            } else {
                MeshGeometry geometry = ((UnstructuredMesh) mesh).geometry();
                DoubleSummaryStatistics range = Arrays.stream(
                                (outlined ? geometry.shapes().points() : geometry.centres())[axis])
                        .summaryStatistics();
                box[axis] = new Interval(range.getMin(), range.getMax());
            }
        }
    }

    static boolean hasOutlines(Mesh mesh) {
        return !(mesh instanceof UnstructuredMesh cells)
                || cells.geometry().shapes().corners().length > 0;
    }

    @Override
    public int count() {
        return mesh.cellCount();
    }

    @Override
    long total() {
        return share.whole.totalCells();
    }

    @Override
    double[] sampledCentre(long number) {
        if (!(share.whole instanceof Grid grid)) {
            return centre((int) number);
        }
        double[] centre = new double[3];
        long left = number;
        for (int axis = 0; axis < grid.dimension(); left /= grid.cells(axis++)) {
            int index = (int) (left % grid.cells(axis));
            centre[axis] = (grid.node(axis, index) + grid.node(axis, index + 1)) / 2;
        }
        return centre;
    }

    @Override
    int dimension() {
        return outlined ? mesh.dimension() : 0;
    }

    @Override
    Interval[] box() {
        return box;
    }

    @Override
    double[] centre(int cell) {
        return new double[] {mesh.centre(cell, 0), mesh.centre(cell, 1), mesh.centre(cell, 2)};
    }

    @Override
    void average(Field field, Resolution resolution, double[] into) {
        if (mesh instanceof Grid) {
            new GridAverages(share, box, resolution, into).compute(field, workers);
        } else if (mesh instanceof UnstructuredMesh file && file.solid().isPresent()) {
            new ConeAverages(file, field, workers).compute(resolution.care() == Care.ONCE, into);
            MissedDetail.inCells(file.geometry()).check(field, into, resolution.doubts());
        } else if (outlined) {
            new PolygonAverages(share, box, resolution, into).compute(field, workers);
        } else {
            for (int cell = 0; cell < count(); cell++) {
                double value = valueAt(field, centre(cell), 0);
                into[cell] = Double.isFinite(value) ? value : Double.NaN;
            }
        }
    }
}
