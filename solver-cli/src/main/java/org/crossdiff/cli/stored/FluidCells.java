package org.crossdiff.cli.stored;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.crossdiff.mesh.Mesh;

/**
 * Where the rows of a field lie in a grid whose solid cells have no row.
 *
 * @param nodes of the whole grid, by axis
 * @param cells by row, rising
 */
record FluidCells(double[][] nodes, int[] cells) {
    /** The share of a cell's width by which a centre may be off. */
    private static final double SLACK = 1e-6;

    /** Finds the rows among a grid's cells, if they are its centres in its order. */
    static Optional<FluidCells> locate(double[][] nodes, double[][] centres) {
        if (nodes.length != centres.length) {
            return Optional.empty();
        }
        int[] cells = new int[centres[0].length];
        for (int row = 0; row < cells.length; row++) {
            for (int axis = nodes.length - 1; axis >= 0; axis--) {
                double[] along = nodes[axis];
                int index = indexOf(along, centres[axis][row]);
                double miss = Math.abs(centres[axis][row] - (along[index] + along[index + 1]) / 2);
                if (miss > SLACK * (along[index + 1] - along[index])) {
                    return Optional.empty();
                }
                cells[row] = cells[row] * (along.length - 1) + index;
            }
            if (row > 0 && cells[row] <= cells[row - 1]) {
                return Optional.empty();
            }
        }
        return Optional.of(new FluidCells(nodes, cells));
    }

    /** Recovers the least box of equal cells, such as voxels, that has these among them. */
    static Optional<FluidCells> amongEqualCells(double[][] centres, double[] volumes) {
        if (Arrays.stream(volumes).anyMatch(volume -> Math.abs(volume / volumes[0] - 1) > SLACK)) {
            return Optional.empty();
        }
        double[][] nodes = new double[centres.length][];
        double cells = 1;
        double volume = 1;
        for (int axis = 0; axis < nodes.length; axis++) {
            double[] sorted = centres[axis].clone();
            Arrays.sort(sorted);
            double span = sorted[sorted.length - 1] - sorted[0];
            double least = IntStream.range(1, sorted.length)
                    .mapToDouble(i -> sorted[i] - sorted[i - 1])
                    .filter(step -> step > 0)
                    .min()
                    .orElse(1);
            double steps = Math.rint(span / least);
            cells *= steps + 1;
            if (cells > Mesh.MAX_CELLS) {
                return Optional.empty();
            }
            // A lone cell's width is unknown, and is given as 0.
            double width = steps == 0 ? 0 : span / steps;
            volume *= width;
            nodes[axis] = new double[(int) steps + 2];
            Arrays.setAll(nodes[axis], i -> sorted[0] + (i - 0.5) * width);
        }
        return volume == 0 || Math.abs(volume / volumes[0] - 1) < SLACK ? locate(nodes, centres) : Optional.empty();
    }

    /** Returns the cell between two nodes that holds a position, or the nearest. */
    static int indexOf(double[] nodes, double position) {
        int found = Arrays.binarySearch(nodes, position);
        return Math.max(0, Math.min(nodes.length - 2, found >= 0 ? found : -found - 2));
    }

    boolean hasSolids() {
        return cells.length < gridCells();
    }

    /** Returns a cell's row, which is negative in a solid. */
    int rowOf(int cell) {
        return Arrays.binarySearch(cells, cell);
    }

    /** Returns a value for every cell of the grid, with 0 in solids. */
    double[] spread(double[] byRow) {
        double[] byCell = new double[gridCells()];
        for (int row = 0; row < cells.length; row++) {
            byCell[cells[row]] = byRow[row];
        }
        return byCell;
    }

    int gridCells() {
        return Arrays.stream(nodes).mapToInt(axis -> axis.length - 1).reduce(1, Math::multiplyExact);
    }
}
