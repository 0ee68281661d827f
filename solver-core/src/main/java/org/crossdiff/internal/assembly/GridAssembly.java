package org.crossdiff.internal.assembly;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import java.util.Optional;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.DoubleOps;
import org.crossdiff.internal.lanes.Fields;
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
    private final float[][] rightSide;
    private final Kernels kernels;
    private final Workers workers;

    private final double[][][] outflow;

    GridAssembly(GridSweep sweep, GridMatrix matrix, Layout layout, TermSizes sizes, Kernels kernels, Workers workers) {
        this.sweep = sweep;
        closed = layout.fixedFaces.isEmpty();
        this.matrix = matrix;
        this.shape = matrix.shape;
        rightSide = Fields.floats(sizes.blockSize(), layout.length, workers);
        this.kernels = kernels;
        this.workers = workers;

        outflow = new double[workers.count()][][];
        for (int worker = 0; worker < outflow.length; worker++) {

            outflow[worker] = Aligned.doubles(sizes.blockSize(), BLOCK);
        }
    }

    @Override
    public double assemble(Terms terms, double[][] u, Wanted wanted) {
        matrix.setMassFactor(terms.rowFactor());
        WorkerPass[] passes = WorkerPass.forAll(workers, terms, u, wanted);
        return sweep.run(
                passes,
                wanted.jacobian() ? matrix : null,
                (j, k, below, above, worker) ->
                        finishRow(passes[worker], shape.row(j, k), below, above, outflow[worker]));
    }

    @Override
    public float[][] rightSide() {
        return rightSide;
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

    private void finishRow(WorkerPass pass, int row, double[][][] below, double[][][] above, double[][] net) {
        DoubleOps ops = kernels.doubles();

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
                pass.finishCells(row + at, net, rightSide, matrix.local, count);
            }
        }
        for (float[] component : rightSide) {
            shape.clearPadding(component, row);
        }
    }
}
