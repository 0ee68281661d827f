package org.crossdiff.internal.assembly;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.Contacts;
import org.crossdiff.internal.layout.GridAxes;
import org.crossdiff.internal.linear.grid.GridShape;
import org.crossdiff.mesh.Grid;

/** Flux vectors at a grid's cell centres: on each axis, the mean of the fluxes through the two faces. */
final class GridFluxes implements GridSweep.Rows {
    private final GridAxes axes;
    private final double[][][] into;

    /** By axis, end and cell: one over twice that axis's factor in the face's area, in relative units. */
    private final double[][][] perArea = new double[3][2][];

    private final double[] perExtent;

    GridFluxes(GridAxes axes, double[][][] into) {
        this.axes = axes;
        this.into = into;
        Grid grid = axes.grid;
        for (int axis = 0; axis < axes.dimension; axis++) {
            double unit = grid.extent(axes.order[axis], 0) / axes.extent[axis][0];
            for (int end = 0; end < 2; end++) {
                perArea[axis][end] = new double[axes.count(axis)];
                for (int i = 0; i < axes.count(axis); i++) {
                    double section = axes.order[axis] == 0 ? Contacts.sectionAt(grid, i, end) : 1;
                    perArea[axis][end][i] = section > 0 ? unit / (2 * section) : 0;
                }
            }
        }
        perExtent = new double[axes.count(0)];
        for (int i = 0; i < perExtent.length; i++) {
            perExtent[i] = 1 / axes.extent[0][i];
        }
    }

    @Override
    public void accept(int j, int k, double[][][] below, double[][][] above, int worker) {
        int first = axes.cell(0, j, k);
        for (int row = 0; row < below[0].length; row++) {
            along(below[0][row], 1 / (axes.extent[1][j] * axes.extent[2][k]), into[row][axes.order[0]], first);
            for (int axis = 1; axis < axes.dimension; axis++) {
                int index = axis == 1 ? j : k;
                double across = axis == 1 ? axes.extent[2][k] : axes.extent[1][j];
                across(
                        below[axis][row],
                        perArea[axis][0][index] / across,
                        above[axis][row],
                        perArea[axis][1][index] / across,
                        into[row][axes.order[axis]],
                        first);
            }
        }
    }

    static void addBoundaryFlux(Contact face, double outward, double[][] into) {
        into[face.side() / 2][face.cell()] += (face.side() % 2 - 0.5) * outward;
    }

    private void along(double[] flow, double factor, double[] out, int first) {
        GridShape shape = axes.shape;
        int stride = axes.cellStride(0);
        double[] low = perArea[0][0];
        double[] high = perArea[0][1];
        for (int i = 0; i < low.length; i++) {
            out[first + i * stride] = factor
                    * (low[i] * Aligned.get(flow, shape.inRow(i)) + high[i] * Aligned.get(flow, shape.inRow(i + 1)));
        }
    }

    private void across(double[] below, double low, double[] above, double high, double[] out, int first) {
        GridShape shape = axes.shape;
        int stride = axes.cellStride(0);
        for (int i = 0; i < perExtent.length; i++) {
            int at = shape.inRow(i);
            out[first + i * stride] = perExtent[i] * (low * Aligned.get(below, at) + high * Aligned.get(above, at));
        }
    }
}
