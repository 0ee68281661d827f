package org.crossdiff.internal.assembly;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.crossdiff.internal.formula.Expr;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Fields;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.lanes.Sketch;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.linear.BlockEntries;
import org.crossdiff.internal.linear.BlockSystem;
import org.crossdiff.internal.linear.CorrectionSolver;
import org.crossdiff.internal.linear.CycleSolver;
import org.crossdiff.internal.linear.grid.GridMatrix;
import org.crossdiff.internal.linear.grid.GridMultigrid;
import org.crossdiff.internal.linear.grid.GridShape;
import org.crossdiff.internal.linear.grid.LineSolver;
import org.crossdiff.internal.parallel.Workers;
import org.jspecify.annotations.Nullable;

/** The residual and Jacobian on a grid. */
final class GridAssembly implements Domain.Assembly {

    private final GridSweep sweep;
    private final GridMatrix matrix;
    private final GridShape shape;
    private final boolean closed;
    private final float[][] rightSide;
    private final Kernels kernels;
    private final Workers workers;

    private final double[][][] outflow;
    private final Call[] sums;
    private @Nullable GridMultigrid multigrid;

    GridAssembly(GridSweep sweep, GridMatrix matrix, Layout layout, TermSizes sizes, Kernels kernels, Workers workers) {
        this.sweep = sweep;
        closed = layout.isSealed();
        this.matrix = matrix;
        this.shape = matrix.shape;
        rightSide = Fields.floats(sizes.blockSize(), layout.length, workers);
        this.kernels = kernels;
        this.workers = workers;

        sums = kernels.calls(netOutflow(sizes.blockSize(), shape.dimension()), workers.count());
        outflow = new double[workers.count()][][];
        for (int worker = 0; worker < outflow.length; worker++) {

            outflow[worker] = Aligned.doubles(sizes.blockSize(), BLOCK);
        }
    }

    @Override
    public double assemble(Terms terms, double[][] u, Wanted wanted) {
        matrix.setStorage(terms.storage());
        WorkerPass[] passes = WorkerPass.forAll(workers, terms, u, wanted);
        return sweep.run(passes, wanted.jacobian() ? matrix : null, new Finisher(passes));
    }

    @Override
    public float[][] rightSide() {
        return rightSide;
    }

    @Override
    public BlockEntries jacobian() {
        return matrix;
    }

    @Override
    public BlockSystem newSystem() {
        multigrid = new GridMultigrid(matrix, closed, kernels, workers);
        return multigrid;
    }

    @Override
    public Optional<CorrectionSolver> ownSolver() {
        return matrix.isOpenLine()
                ? Optional.of(new LineSolver(matrix, closed, kernels, workers))
                : matrix.form.convects()
                        ? Optional.of(CycleSolver.forFlow(newSystem(), kernels, workers))
                        : Optional.empty();
    }

    /** Sums over the axes the flows above a cell less those below it. */
    static Routine netOutflow(int size, int dimension) {
        return Routine.inDoubles(List.of("net outflow", size, dimension), sketch -> {
            Expr[][] flows = new Expr[2 * dimension][];
            Arrays.setAll(flows, side -> sketch.doubles().first(size));
            Sketch.Port net = sketch.doubles();
            for (int row = 0; row < size; row++) {
                int i = row;
                sketch.cut();
                net.set(i, Expr.sum(dimension, axis -> flows[2 * axis][i].minus(flows[2 * axis + 1][i])));
            }
        });
    }

    /** Completes the cells' equations. */
    private final class Finisher implements GridSweep.Rows {
        private final WorkerPass[] passes;

        Finisher(WorkerPass[] passes) {
            this.passes = passes;
        }

        @Override
        public void accept(int j, int k, double[][][] below, double[][][] above, int worker) {
            int row = shape.row(j, k);
            if (shape.runsInRow() == 1) {
                sumFlows(0, 0, shape.run(0), below, above, worker);
                sumFlows(1, shape.inRow(1), shape.run(1), below, above, worker);
                passes[worker].finishCells(row, outflow[worker], rightSide, matrix.local, shape.endOfRun(0));
            } else {
                finish(row, 0, shape.rowLength(), below, above, worker);
            }
        }

        @Override
        public void stored(int j, int k, int firstJ, int firstK, int worker) {
            if (multigrid != null && passes[worker].wanted().jacobian()) {
                multigrid.takeRow(j, k, firstJ, firstK, worker);
            }
        }

        @Override
        public void acceptStretch(int first, int count, double[][][] flows, int worker) {
            if (shape.runsInRow() == 1) {
                accept(0, 0, flows, flows, worker);
            } else {
                finish(0, first, count, flows, flows, worker);
            }
        }

        private void finish(int row, int first, int most, double[][][] below, double[][][] above, int worker) {
            for (int parity = 0; parity < 2; parity++) {
                int start = shape.inRow(parity) + first;
                int end = Math.min(start + most, shape.endOfRun(parity));
                for (int at = start; at < end; at += BLOCK) {
                    int count = Math.min(BLOCK, end - at);
                    sumFlows(parity, at, count, below, above, worker);
                    passes[worker].finishCells(row + at, outflow[worker], rightSide, matrix.local, count);
                }
            }
        }
    }

    private void sumFlows(int parity, int at, int count, double[][][] below, double[][][] above, int worker) {
        Call sum = sums[worker];
        for (int axis = 0; axis < shape.dimension(); axis++) {
            sum.with(above[axis], axis == 0 ? at + shape.toNext(0, parity) : at).with(below[axis], at);
        }
        sum.with(outflow[worker], shape.runsInRow() == 1 ? at : 0).run(count);
    }
}
