package org.crossdiff.cli.report;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.mesh.SolidCells;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.UnstructuredMesh;

/** A 3D mesh as the voxels of a grid around it, each showing the cell at its centre. One outside the mesh is NaN. */
final class VoxelView implements View {
    private static final int LEAST_ON_AXIS = 12;

    private final Share share;
    private final Grid lattice;
    /** By voxel, its cell or -1. */
    private final int[] cells;

    VoxelView(Share share, int limit) {
        this.share = share;
        SolidCells solid = ((UnstructuredMesh) share.whole).solid().orElseThrow();
        lattice = around(share.whole, limit);
        cells = IntStream.range(0, lattice.cellCount())
                .parallel()
                .map(voxel -> solid.cellHolding(
                        new double[] {lattice.centre(voxel, 0), lattice.centre(voxel, 1), lattice.centre(voxel, 2)}))
                .toArray();
    }

    /** Returns the finest grid of at most so many voxels, which are cubes unless the mesh is thin. */
    static Grid around(Mesh mesh, int limit) {
        List<DoubleSummaryStatistics> ranges = Arrays.stream(
                        ((UnstructuredMesh) mesh).geometry().centres())
                .map(along -> Arrays.stream(along).summaryStatistics())
                .toList();
        double[] sizes = ranges.stream()
                .mapToDouble(range -> range.getMax() - range.getMin())
                .toArray();
        double longest = Arrays.stream(sizes).max().orElseThrow();
        IntFunction<int[]> counts = most -> Arrays.stream(sizes)
                .mapToInt(size -> (int) Math.max(LEAST_ON_AXIS, most * size / longest))
                .toArray();
        int most = BlockView.MAX_BLOCKS_ON_AXIS;
        while (most > LEAST_ON_AXIS
                && Arrays.stream(counts.apply(most)).asLongStream().reduce(1, (a, b) -> a * b) > limit) {
            most--;
        }
        return Grid.uniform(
                counts.apply(most),
                sizes,
                ranges.stream().mapToDouble(DoubleSummaryStatistics::getMin).toArray());
    }

    /** Returns the mark of a boundary face: the side that it looks to most, of the voxel behind it. */
    static long markOf(Contact face, Grid lattice) {
        double[] point = face.midpoint();
        int across = IntStream.range(0, 3)
                .reduce((a, b) -> Math.abs(face.normal(b)) > Math.abs(face.normal(a)) ? b : a)
                .orElseThrow();
        point[across] -= Math.signum(face.normal(across)) * lattice.extent(across, 0) / 2;
        Arrays.setAll(
                point,
                axis -> Math.max(
                        lattice.node(axis, 0), Math.min(lattice.node(axis, lattice.cells(axis)), point[axis])));
        return (2L * across + (face.normal(across) > 0 ? 1 : 0)) * lattice.cellCount() + lattice.cellAt(point);
    }

    @Override
    public int size() {
        return cells.length;
    }

    @Override
    public void sample(IntToDoubleFunction byCell, double[] zeros) {
        pick(byCell, zeros);
        for (int voxel = 0; voxel < cells.length && share.ranks.isLead(); voxel++) {
            zeros[voxel] = cells[voxel] < 0 ? Double.NaN : zeros[voxel];
        }
    }

    @Override
    public void pick(IntToDoubleFunction byCell, double[] zeros) {
        for (int voxel = 0; voxel < cells.length; voxel++) {
            if (cells[voxel] >= 0 && share.owns(cells[voxel])) {
                zeros[voxel] = byCell.applyAsDouble(cells[voxel]);
            }
        }
    }

    @Override
    public PageData describe() {
        byte[] outside = new byte[cells.length];
        for (int voxel = 0; voxel < cells.length; voxel++) {
            outside[voxel] = (byte) (cells[voxel] < 0 ? 1 : 0);
        }
        return new BlockView(Share.whole(lattice), cells.length)
                .describe()
                .putBinary("outside", PageData.deflate(outside));
    }
}
