package org.crossdiff.cli.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Coordinates;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;

/** A 2D or 3D grid as volume averages over blocks of whole cells. A small grid keeps every cell. */
final class BlockView implements View {
    static final int MAX_BLOCKS_ON_AXIS = 1024;

    private final Share held;
    private final Grid grid;
    /** By axis: the first cell of each block, then the number of cells. */
    private final int[][] starts = new int[3][];
    /** By axis: each cell's share of its block. */
    private final double[][] shares = new double[3][];

    BlockView(Share held, int limit) {
        this.held = held;
        grid = (Grid) held.whole;
        int perAxis = MAX_BLOCKS_ON_AXIS;
        while ((long) Math.min(perAxis, grid.cells(0))
                        * Math.min(perAxis, grid.cells(1))
                        * Math.min(perAxis, grid.cells(2))
                > limit) {
            perAxis--;
        }
        for (int axis = 0; axis < 3; axis++) {
            double[] centres = new double[grid.cells(axis)];
            if (axis < grid.dimension()) {
                for (int i = 0; i < centres.length; i++) {
                    centres[i] = (grid.node(axis, i) + grid.node(axis, i + 1)) / 2;
                }
            }
            starts[axis] = groupStarts(centres, perAxis);
            shares[axis] = shares(axis);
        }
    }

    /**
     * Splits rising positions into at most {@code limit} groups of equal length, and drops the empty ones. Returns
     * the first index of each group, then the number of positions.
     */
    static int[] groupStarts(double[] positions, int limit) {
        int count = positions.length;
        double length = positions[count - 1] - positions[0];
        int[] starts = new int[Math.min(count, limit) + 1];
        int groups = 0;
        int previous = -1;
        for (int i = 0; i < count; i++) {
            int group =
                    count <= limit ? i : Math.min(limit - 1, (int) ((positions[i] - positions[0]) / length * limit));
            if (group != previous) {
                starts[groups++] = i;
                previous = group;
            }
        }
        starts[groups] = count;
        return Arrays.copyOf(starts, groups + 1);
    }

    static boolean isRadial(Mesh mesh) {
        return mesh instanceof Grid grid && grid.coordinates() != Coordinates.CARTESIAN;
    }

    private double[] shares(int axis) {
        double[] share = new double[grid.cells(axis)];
        for (int block = 0; block < blocks(axis); block++) {
            double total = 0;
            for (int i = starts[axis][block]; i < starts[axis][block + 1]; i++) {
                total += grid.extent(axis, i);
            }
            for (int i = starts[axis][block]; i < starts[axis][block + 1]; i++) {
                share[i] = grid.extent(axis, i) / total;
            }
        }
        return share;
    }

    private int blocks(int axis) {
        return starts[axis].length - 1;
    }

    @Override
    public int size() {
        return blocks(0) * blocks(1) * blocks(2);
    }

    /** Returns the block of one of the share's own cells. */
    int blockOf(int cell) {
        long rest = held.number(cell);
        int block = 0;
        for (int axis = 0, stride = 1; axis < 3; stride *= blocks(axis++)) {
            int found = Arrays.binarySearch(starts[axis], (int) (rest % grid.cells(axis)));
            block += stride * (found >= 0 ? found : -found - 2);
            rest /= grid.cells(axis);
        }
        return block;
    }

    @Override
    public void sample(IntToDoubleFunction byCell, double[] zeros) {
        for (int layer = 0; layer < blocks(2); layer++) {
            for (int k = first(2, layer); k < end(2, layer); k++) {
                for (int row = 0; row < blocks(1); row++) {
                    for (int j = first(1, row); j < end(1, row); j++) {
                        addRow(
                                byCell,
                                rowStart(j, k),
                                shares[1][j] * shares[2][k],
                                zeros,
                                (layer * blocks(1) + row) * blocks(0));
                    }
                }
            }
        }
    }

    private void addRow(IntToDoubleFunction byCell, int firstCell, double weight, double[] into, int firstBlock) {
        double[] share = shares[0];
        for (int block = 0; block < blocks(0); block++) {
            double sum = 0;
            for (int i = first(0, block), end = end(0, block); i < end; i++) {
                sum += share[i] * byCell.applyAsDouble(firstCell + i);
            }
            into[firstBlock + block] += weight * sum;
        }
    }

    /** Returns the first of a block's indices that this rank owns. */
    private int first(int axis, int block) {
        return Math.max(starts[axis][block], held.first(axis));
    }

    private int end(int axis, int block) {
        return Math.min(starts[axis][block + 1], held.end(axis));
    }

    /** Returns what to add to an index along x for the share's cell. */
    private int rowStart(int j, int k) {
        Grid window = (Grid) held.mesh;
        return (held.local(2, k) * window.cells(1) + held.local(1, j)) * window.cells(0)
                + held.local(0, held.first(0))
                - held.first(0);
    }

    @Override
    public void pick(IntToDoubleFunction byCell, double[] zeros) {
        for (int value = 0; value < zeros.length; value++) {
            int row = value / blocks(0);
            int i = middle(0, value % blocks(0));
            int j = middle(1, row % blocks(1));
            int k = middle(2, row / blocks(1));
            if (owns(0, i) && owns(1, j) && owns(2, k)) {
                zeros[value] = byCell.applyAsDouble(rowStart(j, k) + i);
            }
        }
    }

    private boolean owns(int axis, int index) {
        return index >= held.first(axis) && index < held.end(axis);
    }

    private int middle(int axis, int block) {
        return (starts[axis][block] + starts[axis][block + 1]) / 2;
    }

    @Override
    public PageData describe() {
        List<PageData> axes = new ArrayList<>();
        for (int axis = 0; axis < grid.dimension(); axis++) {
            double[] edges = new double[starts[axis].length];
            for (int i = 0; i < edges.length; i++) {
                edges[i] = grid.node(axis, starts[axis][i]);
            }
            axes.add(new PageData().put("cells", grid.cells(axis)).put("edges", edges));
        }
        return new PageData()
                .put("kind", "blocks")
                .put("size", size())
                .put("radial", isRadial(grid))
                .putObjects("axes", axes);
    }
}
