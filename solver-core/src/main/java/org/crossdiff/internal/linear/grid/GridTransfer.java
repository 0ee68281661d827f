package org.crossdiff.internal.linear.grid;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.RowSum;

/**
 * The link between a level and the next coarser one. Residuals are summed, corrections are interpolated linearly, and
 * the coarse matrix is the fine faces' blocks rescaled to the coarse distances.
 */
final class GridTransfer {
    final GridLevel fine;
    final GridLevel coarse;
    final AxisMap slabs;

    /** The coarse slabs over each rank's fine ones. */
    final Division shares;

    /** The coarse level's right side and solution. */
    final float[][] rhs;

    final float[][] x;

    private final AxisMap[] maps;
    private final RowTransfer rows;
    private final float[] same;
    private final float[] opposite;

    GridTransfer(GridLevel fine, GridLevel coarse, AxisMap[] maps) {
        this.fine = fine;
        this.coarse = coarse;
        this.maps = maps;
        slabs = maps[fine.shape.slabAxis()];
        shares = fine.shape.division.coarsened(slabs);
        rows = new RowTransfer(maps[0], fine.shape, coarse.shape);
        rhs = Aligned.floats(fine.matrix.blockSize, coarse.shape.length());
        x = Aligned.floats(fine.matrix.blockSize, coarse.shape.length());
        same = Aligned.floats(coarse.shape.rowLength());
        opposite = Aligned.floats(coarse.shape.rowLength());
        for (int face = 0; face <= coarse.shape.count(0); face++) {
            Aligned.set(same, coarse.shape.inRow(face), maps[0].same(face));
            Aligned.set(opposite, coarse.shape.inRow(face), maps[0].opposite(face));
        }
    }

    /** Where a divided level meets one that every rank holds whole, brings in the other ranks' shares of coarse fields. */
    void gather(float[][] fields) {
        if (fine.shape.isDivided() && !coarse.shape.isDivided() && fields.length > 0) {
            coarse.halo.gather(shares, fields);
        }
    }

    /** Factors the fine rows under a coarse slab and, while they are in cache, builds that slab's blocks. */
    void coarsenSlab(int slab, RowScratch scratch) {
        int k = coarse.shape.k(slab);
        for (int row = 0; row < coarse.shape.rowsInSlab(); row++) {
            int j = coarse.shape.j(slab, row);
            for (int fineK = maps[2].first[k]; fineK < maps[2].first[k + 1]; fineK++) {
                for (int fineJ = maps[1].first[j]; fineJ < maps[1].first[j + 1]; fineJ++) {
                    fine.factorRow(fineJ, fineK, 0, scratch);
                }
            }
            for (int entry = 0; entry < fine.matrix.byFrom[0].length; entry++) {
                coarsenEntry(j, k, entry, scratch);
            }
            if (fine.matrix.volumes.length > 0) {
                sumRows(scratch.sum[0], fine.matrix.volumes[0], j, k, scratch);
                rows.sumCells(scratch.sum[0], coarse.matrix.volumes[0], coarse.shape.row(j, k), scratch);
            }
        }
    }

    /** Sums the fine right side, less A x if there is an x, into a coarse slab; and measures it if asked. */
    void restrictSlab(int slab, float[][] fineRhs, float[][] fineX, boolean measure, RowScratch scratch) {
        int k = coarse.shape.k(slab);
        for (int row = 0; row < coarse.shape.rowsInSlab(); row++) {
            int j = coarse.shape.j(slab, row);
            for (int i = 0; i < rhs.length; i++) {
                sumRows(scratch.sum[i], fineRhs[i], j, k, scratch);
            }
            for (int fineK = maps[2].first[k]; fineK < maps[2].first[k + 1]; fineK++) {
                for (int fineJ = maps[1].first[j]; fineJ < maps[1].first[j + 1]; fineJ++) {
                    if (fineX.length > 0) {
                        fine.subtractProduct(fineJ, fineK, fineX, scratch);
                    }
                    if (measure) {
                        fine.measure(fineJ, fineK, fineRhs, scratch);
                    }
                }
            }
            for (int i = 0; i < rhs.length; i++) {
                rows.sumCells(scratch.sum[i], rhs[i], coarse.shape.row(j, k), scratch);
            }
        }
    }

    /** Adds the coarse solution to a fine row. */
    void prolongRow(int j, int k, float[][] fineX, RowScratch scratch) {
        GridShape shape = coarse.shape;
        AxisMap ys = maps[1];
        AxisMap zs = maps[2];
        for (int i = 0; i < x.length; i++) {
            RowSum sum = scratch.rowSum;
            sum.plus(zs.own[k] * ys.own[j], x[i], shape.row(ys.parent[j], zs.parent[k]));
            sum.plus(zs.own[k] * ys.other[j], x[i], shape.row(ys.neighbour[j], zs.parent[k]));
            if (zs.own[k] != 1) {
                sum.plus(zs.other[k] * ys.own[j], x[i], shape.row(ys.parent[j], zs.neighbour[k]));
                sum.plus(zs.other[k] * ys.other[j], x[i], shape.row(ys.neighbour[j], zs.neighbour[k]));
            }
            sum.into(scratch.picked, 0, shape.rowLength());
            rows.interpolate(scratch.picked, fineX[i], fine.shape.row(j, k), scratch);
        }
    }

    private void coarsenEntry(int j, int k, int entry, RowScratch scratch) {
        int row = coarse.shape.row(j, k);
        int length = coarse.shape.rowLength();
        float[] sum = scratch.sum[0];
        sumRows(sum, fine.matrix.byFrom[0][entry], j, k, scratch);
        rows.pickFaces(sum, scratch.picked, scratch);
        sumRows(sum, fine.matrix.byTo[0][entry], j, k, scratch);
        rows.pickFaces(sum, scratch.pickedOpposite, scratch);
        scratch.rowSum
                .plus(same, 0, scratch.picked, 0)
                .plus(opposite, 0, scratch.pickedOpposite, 0)
                .into(coarse.matrix.byFrom[0][entry], row, length);
        scratch.rowSum
                .plus(same, 0, scratch.pickedOpposite, 0)
                .plus(opposite, 0, scratch.picked, 0)
                .into(coarse.matrix.byTo[0][entry], row, length);
        for (int axis = 1; axis < fine.shape.dimension(); axis++) {
            coarsenCrossFaces(j, k, axis, entry, scratch);
            if ((axis == 1 ? j : k) == coarse.shape.end(axis) - 1) {
                coarsenCrossFaces(axis == 1 ? j + 1 : j, axis == 2 ? k + 1 : k, axis, entry, scratch);
            }
        }
        if (fine.matrix.local.length > 0) {
            sumRows(sum, fine.matrix.local[entry], j, k, scratch);
            rows.sumCells(sum, coarse.matrix.local[entry], row, scratch);
        }
    }

    private void coarsenCrossFaces(int j, int k, int axis, int entry, RowScratch scratch) {
        int row = coarse.shape.row(j, k);
        float[] from = fine.matrix.byFrom[axis][entry];
        float[] to = fine.matrix.byTo[axis][entry];
        mixFaces(from, to, j, k, axis, scratch);
        rows.sumCells(scratch.sum[0], coarse.matrix.byFrom[axis][entry], row, scratch);
        mixFaces(to, from, j, k, axis, scratch);
        rows.sumCells(scratch.sum[0], coarse.matrix.byTo[axis][entry], row, scratch);
    }

    /** Sums one block of the fine faces that make up a row of coarse ones, with its share of the opposite block. */
    private void mixFaces(float[] own, float[] other, int j, int k, int axis, RowScratch scratch) {
        int face = axis == 1 ? j : k;
        AxisMap across = maps[3 - axis];
        int group = axis == 1 ? k : j;
        for (int index = across.first[group]; index < across.first[group + 1]; index++) {
            int plane = maps[axis].first[face];
            int at = axis == 1 ? fine.shape.row(plane, index) : fine.shape.row(index, plane);
            scratch.rowSum.plus(maps[axis].same(face), own, at).plus(maps[axis].opposite(face), other, at);
        }
        scratch.rowSum.into(scratch.sum[0], 0, fine.shape.rowLength());
    }

    /** Sums the fine rows under a coarse row. */
    private void sumRows(float[] sum, float[] field, int j, int k, RowScratch scratch) {
        for (int fineK = maps[2].first[k]; fineK < maps[2].first[k + 1]; fineK++) {
            for (int fineJ = maps[1].first[j]; fineJ < maps[1].first[j + 1]; fineJ++) {
                scratch.rowSum.plus(field, fine.shape.row(fineJ, fineK));
            }
        }
        scratch.rowSum.into(sum, 0, fine.shape.rowLength());
    }
}
