package org.crossdiff.internal.linear.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Routine;
import org.crossdiff.internal.linear.Blocks;
import org.crossdiff.internal.linear.CorrectionSolver;
import org.crossdiff.internal.parallel.Workers;

/**
 * Block-tridiagonal elimination for a 1D grid of two or more cells that is not periodic. A long line is first halved
 * again and again in lanes, unless it has local blocks or a pressure, which can swamp the mass in single precision.
 */
public final class LineSolver implements CorrectionSolver {
    /** On fewer cells, compiling the halving takes longer than it saves in a thousand steps. */
    private static final int LEAST_HALVED_CELLS = 1024;

    private static final int MOST_CELLS_LEFT = 48;

    /** So many positions usually show that a right side is too large to be judged without solving. */
    private static final int GLANCE = 256;

    private final Call norm;
    private final GridMatrix matrix;
    private final List<Halving> halvings = new ArrayList<>();
    private final TwoHalves rest;
    private final double smallestVolume;
    private boolean solved;

    /** A line is {@code closed} if neither end has a fixed value. */
    public LineSolver(GridMatrix matrix, boolean closed, Kernels kernels, Workers workers) {
        norm = kernels.call(Blocks.largest(1));
        this.matrix = matrix;
        int cells = matrix.shape.count(0);
        GridMatrix left = matrix;
        if (cells >= LEAST_HALVED_CELLS && matrix.local.length == 0 && !matrix.form.hasPressure()) {
            Halving.Scratch[] scratch = Halving.scratch(matrix.blockSize, kernels, workers);
            while (left.shape.count(0) > MOST_CELLS_LEFT) {
                halvings.add(new Halving(left, scratch, workers));
                left = halvings.get(halvings.size() - 1).coarse;
            }
        }
        rest = new TwoHalves(left, closed, workers);
        smallestVolume = IntStream.range(0, cells)
                .mapToDouble(i -> matrix.volume(i, 0, 0))
                .min()
                .orElseThrow();
    }

    /** Lists the routines of a line without reactions. */
    public static List<Routine> usualRoutines(int blockSize, int cells) {
        HalvingRoutines halving = new HalvingRoutines(blockSize);
        return cells < LEAST_HALVED_CELLS
                ? List.of(Blocks.largest(1))
                : List.of(Blocks.largest(1), halving.eliminate(), halving.merge(), halving.substitute());
    }

    @Override
    public boolean isDirect() {
        return true;
    }

    @Override
    public void prepare(double reach) {
        rest.forgetFactors();
    }

    @Override
    public double estimate(float[][] rhs, double enough) {
        double bound = bound(rhs, Math.min(GLANCE, matrix.shape.rowLength()));
        if (bound <= enough) {
            bound = bound(rhs, matrix.shape.rowLength());
        }
        solved = !(bound <= enough);
        return solved ? substitute(rhs, 0) : bound;
    }

    @Override
    public Result solve(float[][] rhs, float[][] x, Target target) {
        if (!solved) {
            substitute(rhs, 0);
        }
        copySolution(x);
        return new Result(true, 1, 0, 1, Evidence.ESTIMATE);
    }

    /** Returns what the mass alone would make of the right side in the first positions. */
    private double bound(float[][] rhs, int count) {
        if (matrix.form.hasPressure()) {
            return Double.POSITIVE_INFINITY;
        }
        double sum = 0;
        for (float[] component : rhs) {
            sum += norm.with(component, 0).run(count);
        }
        return sum / (matrix.storage().species() * smallestVolume);
    }

    /** Solves the line that has been halved so many times, and returns the solution's maximum norm. */
    private double substitute(float[][] rhs, int level) {
        if (level == halvings.size()) {
            return rest.solve(rhs);
        }
        Halving halving = halvings.get(level);
        halving.eliminate(rhs);
        substitute(halving.coarseRhs, level + 1);
        if (level + 1 == halvings.size()) {
            rest.copySolution(halving.coarseX);
        }
        return halving.substitute(level == 0 ? halving.ownX() : halvings.get(level - 1).coarseX);
    }

    private void copySolution(float[][] x) {
        if (halvings.isEmpty()) {
            rest.copySolution(x);
        } else {
            halvings.get(0).copyOwnX(x);
        }
    }
}
