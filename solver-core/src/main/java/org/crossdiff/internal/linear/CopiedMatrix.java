package org.crossdiff.internal.linear;

import java.util.Arrays;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.sparse.BlockMatrix;

/** A Jacobian in compressed rows and double precision, for solvers that take its cells in order. */
public final class CopiedMatrix {
    final BlockMatrix matrix;
    final int[] positions;

    private final BlockEntries source;
    private final int[] cells;
    private final int[] anchored;

    /** Cell c, which lies at {@code positions[c]}, is joined to others by the faces {@code from}-{@code to}. One position in each closed part is {@code anchored}. */
    public CopiedMatrix(BlockEntries source, int[] positions, int[] from, int[] to, int[] anchored) {
        this.source = source;
        this.positions = positions;
        this.anchored = anchored;
        cells = new int[source.length()];
        Arrays.fill(cells, -1);
        for (int cell = 0; cell < positions.length; cell++) {
            cells[positions[cell]] = cell;
        }
        matrix = new BlockMatrix(positions.length, from, to, source.blockSize());
    }

    int unknowns() {
        return positions.length * source.blockSize();
    }

    /** Takes the entries just assembled. */
    void refresh() {
        int size = source.blockSize();
        double[] values = matrix.values();
        matrix.clear();
        source.forEachEntry(
                (row, column, entry, value) -> values[matrix.offset(cells[row], cells[column]) + entry] += value);
        for (int position : anchored) {
            for (int i = 0; i < size; i++) {
                int at = matrix.offset(cells[position], cells[position]) + i * size + i;
                values[at] = values[at] == 0 ? 1 : values[at] * (1 + source.anchor(i));
            }
        }
    }

    /** Lists a vector cell after cell. */
    void gather(float[][] vector, double[] into) {
        Arrays.setAll(into, k -> Aligned.get(vector[k % vector.length], positions[k / vector.length]));
    }
}
