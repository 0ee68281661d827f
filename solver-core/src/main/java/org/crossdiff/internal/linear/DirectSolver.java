package org.crossdiff.internal.linear;

import java.util.Arrays;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.sparse.BandSolver;
import org.crossdiff.internal.sparse.BlockMatrix;

/** Copies a system into MTJ's banded LU. */
public final class DirectSolver implements CorrectionSolver {
    private final BlockSystem system;
    private final int[] positions;
    private final int[] cells;
    private final int[] anchored;
    private final BlockMatrix matrix;
    private final BandSolver band;
    private final double[] solution;
    private boolean factored;

    /** Cell c, which lies at {@code positions[c]}, is joined to others by the faces {@code from}-{@code to}. One position in each closed part is {@code anchored}. */
    public DirectSolver(BlockSystem system, int[] positions, int[] from, int[] to, int[] anchored) {
        this.anchored = anchored;
        this.system = system;
        this.positions = positions;
        cells = new int[system.length()];
        Arrays.fill(cells, -1);
        for (int cell = 0; cell < positions.length; cell++) {
            cells[positions[cell]] = cell;
        }
        matrix = new BlockMatrix(positions.length, from, to, system.blockSize());
        band = new BandSolver(matrix);
        solution = new double[positions.length * system.blockSize()];
    }

    /** Returns the heap that the factors take, or {@link Long#MAX_VALUE} if no array can hold them. */
    public long bytes() {
        return band.isAddressable() ? band.bytes() : Long.MAX_VALUE;
    }

    @Override
    public boolean isDirect() {
        return true;
    }

    @Override
    public void prepare(double reach) {
        int size = system.blockSize();
        double[] values = matrix.values();
        matrix.clear();
        system.forEachEntry(
                (row, column, entry, value) -> values[matrix.offset(cells[row], cells[column]) + entry] += value);
        for (int position : anchored) {
            for (int i = 0; i < size; i++) {
                values[matrix.offset(cells[position], cells[position]) + i * size + i] *= 1 + BlockSystem.ANCHOR;
            }
        }
        factored = positions.length == 0 || band.factor();
    }

    @Override
    public double estimate(float[][] rhs, double enough) {
        if (!factored) {
            return Double.NaN;
        }
        for (int k = 0; k < solution.length; k++) {
            solution[k] = Aligned.get(rhs[k % rhs.length], positions[k / rhs.length]);
        }
        if (positions.length > 0) {
            band.solve(solution, solution);
        }
        return CellSolution.largest(solution);
    }

    @Override
    public Result solve(float[][] rhs, float[][] x, Target target) {
        return CellSolution.deliver(solution, positions, x);
    }
}
