package org.crossdiff.internal.sparse;

import java.util.Arrays;
import no.uib.cipr.matrix.BandLU;
import no.uib.cipr.matrix.DenseMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Direct solves of a {@link BlockMatrix} by banded LU with partial pivoting. Construction only orders the cells, so the
 * cost can be asked for first; the band is allocated by the first {@link #factor} and then reused.
 */
public final class BandSolver {
    private final BlockMatrix matrix;
    private final int[] position;
    private final long size;
    private final long halfWidth;
    private @Nullable Storage storage;

    private record Storage(BandLU lu, DenseMatrix column) {}

    public BandSolver(BlockMatrix matrix) {
        BandOrdering ordering = BandOrdering.of(matrix.pattern);
        this.matrix = matrix;
        this.position = ordering.position();
        this.size = (long) matrix.cells() * matrix.blockSize;
        this.halfWidth = (ordering.width() + 1L) * matrix.blockSize - 1;
    }

    /** The heap that factoring takes. */
    public long bytes() {
        return size * (8 * (3 * halfWidth + 1) + 12);
    }

    /** Whether one Java array can hold the band. */
    public boolean isAddressable() {
        return size * (3 * halfWidth + 1) < Integer.MAX_VALUE - 8;
    }

    /** The operations of one factorisation when few rows are exchanged. */
    public double flops() {
        return 2.0 * size * halfWidth * halfWidth;
    }

    /** Factors the matrix as it is now, leaving it unchanged; returns false if it is singular. */
    public boolean factor() {
        BandLU lu = storage().lu();
        double[] band = lu.getLU().getData();
        Arrays.fill(band, 0);
        Pattern pattern = matrix.pattern;
        int block = matrix.blockSize;
        int half = (int) halfWidth;
        for (int cell = 0; cell < pattern.cells; cell++) {
            for (int slot = pattern.rowStart[cell]; slot < pattern.rowStart[cell + 1]; slot++) {
                // LAPACK keeps entry (i, j) at 2 half + i - j in a column of 3 half + 1.
                int corner = 2 * half + position[cell] * block + position[pattern.column[slot]] * block * 3 * half;
                for (int i = 0; i < block; i++) {
                    for (int j = 0; j < block; j++) {
                        band[corner + i + j * 3 * half] = matrix.values[(slot * block + i) * block + j];
                    }
                }
            }
        }
        return !lu.factor(lu.getLU()).isSingular();
    }

    /** Solves with the last factors, which must not be singular. The two arrays may be the same. */
    public void solve(double[] rightSide, double[] solution) {
        Storage held = storage();
        double[] column = held.column().getData();
        int block = matrix.blockSize;
        for (int cell = 0; cell < position.length; cell++) {
            System.arraycopy(rightSide, cell * block, column, position[cell] * block, block);
        }
        held.lu().solve(held.column());
        for (int cell = 0; cell < position.length; cell++) {
            System.arraycopy(column, position[cell] * block, solution, cell * block, block);
        }
    }

    private Storage storage() {
        if (storage == null) {
            if (!isAddressable()) {
                throw new IllegalStateException("the band of " + size + " unknowns is too large for one array");
            }
            Netlib.preferJava();
            storage = new Storage(
                    new BandLU((int) size, (int) halfWidth, (int) halfWidth), new DenseMatrix((int) size, 1));
        }
        return storage;
    }
}
