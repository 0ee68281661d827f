package org.crossdiff.internal.assembly;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import java.util.Optional;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.DoubleOps;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.linear.BlockSystem;
import org.crossdiff.internal.linear.CorrectionSolver;
import org.crossdiff.internal.linear.grid.GridMatrix;
import org.crossdiff.internal.linear.grid.GridMultigrid;
import org.crossdiff.internal.linear.grid.GridShape;
import org.crossdiff.internal.linear.grid.LineSolver;
import org.crossdiff.internal.parallel.Workers;

/** The residual and Jacobian on a grid. */
final class GridAssembly implements Domain.Assembly {
    private static final double[] ZERO = Aligned.constant(0);

    private final GridSweep sweep;
    private final GridMatrix matrix;
    private final GridShape shape;
    private final boolean closed;
    private final Equations equations;
    private final Kernels kernels;
    private final Workers workers;
    private final CellTerms[] cells;
    private final double[][][] outflow;

    GridAssembly(
            GridSweep sweep, GridMatrix matrix, Layout layout, Equations equations, Kernels kernels, Workers workers) {
        this.sweep = sweep;
        closed = layout.fixedFaces.isEmpty();
        this.matrix = matrix;
        this.shape = matrix.shape;
        this.equations = equations;
        this.kernels = kernels;
        this.workers = workers;
        cells = new CellTerms[workers.count()];
        outflow = new double[workers.count()][][];
        for (int worker = 0; worker < cells.length; worker++) {
            cells[worker] = new CellTerms(equations, layout.volume, kernels.doubles());
            outflow[worker] = Aligned.doubles(equations.unknowns, BLOCK);
        }
    }

    @Override
    public double assemble() {
        matrix.setMassFactor(equations.rowFactor());
        return sweep.run(equations.wantsJacobian ? matrix : null, this::finishRow);
    }

    @Override
    public BlockSystem newSystem() {
        return new GridMultigrid(matrix, closed, kernels, workers);
    }

    @Override
    public Optional<CorrectionSolver> elimination() {
        return matrix.isOpenLine()
                ? Optional.of(new LineSolver(matrix, closed, kernels.floats(), workers))
                : Optional.empty();
    }

    private void finishRow(int j, int k, double[][][] below, double[][][] above, int worker) {
        DoubleOps ops = kernels.doubles();
        double[][] net = outflow[worker];
        int row = shape.row(j, k);
        for (int parity = 0; parity < 2; parity++) {
            int start = shape.inRow(parity);
            int end = start + shape.run(parity);
            int toEast = shape.toNext(0, parity);
            for (int at = start; at < end; at += BLOCK) {
                int count = Math.min(BLOCK, end - at);
                for (int i = 0; i < net.length; i++) {
                    for (int axis = 0; axis < shape.dimension(); axis++) {
                        ops.addDifference(
                                net[i],
                                axis == 0 ? ZERO : net[i],
                                above[axis][i],
                                axis == 0 ? at + toEast : at,
                                below[axis][i],
                                at,
                                count);
                    }
                }
                cells[worker].finish(net, row + at, matrix.local, count);
            }
        }
        for (float[] component : equations.rhs) {
            shape.clearPadding(component, row);
        }
    }
}
