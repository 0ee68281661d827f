package org.crossdiff.internal.linear.grid;

import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;

/**
 * The link between a level and the next coarser one. Residuals are summed, corrections are interpolated linearly, and
 * the coarse matrix is the fine faces' blocks rescaled to the coarse distances.
 */
final class GridTransfer {
    private static final int NO_AXIS = -1;

    final GridLevel fine;
    final GridLevel coarse;

    /** The coarse slabs over each rank's fine ones. */
    final Division shares;

    /** The coarse level's right side and solution. */
    final float[][] rhs;

    final float[][] x;

    final AxisMap[] maps;
    private final RowTransfer rows;

    /** Between the shares and the ranks that own the coarse slabs. */
    private final SlabMove rhsToOwners;

    private final SlabMove blocksToOwners;
    private final SlabMove solutionToShares;

    GridTransfer(GridLevel fine, GridLevel coarse, AxisMap[] maps) {
        this.fine = fine;
        this.coarse = coarse;
        this.maps = maps;
        shares = coarse.shape.shares;
        rhsToOwners = SlabMove.toOwners(coarse.shape, false);
        blocksToOwners = SlabMove.toOwners(coarse.shape, true);
        solutionToShares = SlabMove.toShares(coarse.shape);
        rows = new RowTransfer(maps[0], fine.shape, coarse.shape);
        rhs = Aligned.floats(fine.matrix.blockSize, coarse.shape.length());
        x = Aligned.floats(fine.matrix.blockSize, coarse.shape.length());
    }

    boolean halvesAllAxes() {
        return coarse.shape.cells() * ((1 << fine.shape.dimension()) - 1) <= fine.shape.cells();
    }

    /** Follows the restriction of all rows. */
    void sendRightSide() {
        rhsToOwners.apply(rhs);
    }

    /** Follows {@link #coarsenRow} for all rows. */
    void sendBlocks() {
        coarse.matrix.forEachField(blocksToOwners::apply);
    }

    /** Precedes {@link #prolongRow}. */
    void fetchSolution() {
        solutionToShares.apply(x);
    }

    /** Factors the fine rows under a coarse row and, while they are in cache, builds that row's blocks. */
    void coarsenRow(int j, int k, RowScratch scratch) {
        for (int fineK = maps[2].first[k]; fineK < maps[2].first[k + 1]; fineK++) {
            for (int fineJ = maps[1].first[j]; fineJ < maps[1].first[j + 1]; fineJ++) {
                fine.factorRow(fineJ, fineK, 0, scratch);
            }
        }
        for (int axis = 0; axis < fine.shape.dimension(); axis++) {
            coarsenFaces(axis, j, k, scratch);
            if (axis > 0
                    && (axis == 1 ? j : k) + 1
                            == (axis == coarse.shape.slabAxis() ? shares.end() : coarse.shape.count(axis))) {
                coarsenFaces(axis, axis == 1 ? j + 1 : j, axis == 2 ? k + 1 : k, scratch);
            }
        }
        sumCells(fine.matrix.local, coarse.matrix.local, j, k, scratch);
        sumCells(fine.matrix.volumes, coarse.matrix.volumes, j, k, scratch);
    }

    /** Sums the fine right side into a coarse row, and measures it if asked. */
    void restrictRow(int j, int k, float[][] fineRhs, boolean measure, RowScratch scratch) {
        if (measure) {
            for (int fineK = maps[2].first[k]; fineK < maps[2].first[k + 1]; fineK++) {
                int at = fine.shape.row(maps[1].first[j], fineK);
                fine.measure(
                        at, fineRhs, at, (maps[1].first[j + 1] - maps[1].first[j]) * fine.shape.rowLength(), scratch);
            }
        }
        sumCells(fineRhs, rhs, j, k, scratch);
    }

    /** Sums the fine level's {@linkplain GridLevel#bindResidual bound} residual into a coarse row, and measures it if asked. */
    void restrictResidual(int j, int k, float[][] fineRhs, boolean measure, RowScratch scratch) {
        int earlier = 0;
        for (int fineK = maps[2].first[k]; fineK < maps[2].first[k + 1]; fineK++) {
            for (int fineJ = maps[1].first[j]; fineJ < maps[1].first[j + 1]; fineJ++) {
                for (int parity = 0; parity < 2; parity++) {
                    int place = rows.placeInSum(parity);
                    int at = fine.shape.row(fineJ, fineK) + fine.shape.inRow(parity);
                    Call call = scratch.residual.with(1).with(fineRhs, at);
                    call.with(scratch.rows, measure ? 0 : earlier + place);
                    fine.residual(
                            fineJ,
                            fineK,
                            parity,
                            call.with(scratch.rows, measure ? scratch.inOrder : scratch.sum + place));
                    if (measure) {
                        fine.measure(at, scratch.rows, scratch.inOrder, fine.shape.run(parity), scratch);
                        addResidual(earlier + place, scratch.sum + place, fine.shape.run(parity), scratch);
                    }
                    earlier = rows.folds() == 2 || parity == 1 ? scratch.sum : earlier;
                }
            }
        }
        for (int i = 0; i < rhs.length; i++) {
            rows.storeCells(i, rhs[i], coarse.shape.row(j, k), scratch);
        }
    }

    /** Writes A x, for the x of the bound residual, in the fine rows under a coarse one. */
    void multiplyUnder(int j, int k, float[][] product, RowScratch scratch) {
        for (int fineK = maps[2].first[k]; fineK < maps[2].first[k + 1]; fineK++) {
            for (int fineJ = maps[1].first[j]; fineJ < maps[1].first[j + 1]; fineJ++) {
                fine.residualRow(fineJ, fineK, GridLevel.NO_RIGHT_SIDE, product, scratch);
            }
        }
    }

    private void addResidual(int from, int to, int count, RowScratch scratch) {
        for (int i = 0; i < rhs.length; i++) {
            float[] row = scratch.rows[i];
            scratch.rowSum.plus(row, from).plus(row, scratch.inOrder).into(row, to, count);
        }
    }

    /** Adds a multiple of the coarse solution to a fine row, or to zero. */
    void prolongRow(int j, int k, float[][] fineX, boolean fromZero, float factor, RowScratch scratch) {
        GridShape shape = coarse.shape;
        AxisMap ys = maps[1];
        AxisMap zs = maps[2];
        Call call = scratch.blendRows;
        for (int side = 0; side < (shape.dimension() == 3 ? 2 : 1); side++) {
            float weight = factor * (side == 0 ? zs.own[k] : zs.other[k]);
            int plane = side == 0 ? zs.parent[k] : zs.neighbour[k];
            call.with(weight * ys.own[j]).with(x, shape.row(ys.parent[j], plane));
            call.with(weight * ys.other[j]).with(x, shape.row(ys.neighbour[j], plane));
        }
        call.with(scratch.rows, scratch.sum).run(shape.rowLength());
        rows.interpolate(fineX, fine.shape.row(j, k), fromZero, scratch);
    }

    /** Builds the blocks of the coarse faces across an axis that have the positions of a row. */
    private void coarsenFaces(int axis, int j, int k, RowScratch scratch) {
        int parts = listParts(axis, j, k, scratch.parts);
        int row = coarse.shape.row(j, k);
        Call call = scratch.mixFaces;
        if (axis == 0) {
            call.with(1).with(rows.same, 0).with(1).with(rows.opposite, 0);
        } else {
            int face = axis == 1 ? j : k;
            call.with(maps[axis].same(face)).with(scratch.ones, 0);
            call.with(maps[axis].opposite(face)).with(scratch.ones, 0);
        }
        call.with(scratch.rows, scratch.sum);
        for (int entry = 0; entry < fine.matrix.byFrom[axis].length; entry++) {
            call.from(TransferRoutines.FIRST_PART_PORT, 0);
            supplyParts(fine.matrix.byFrom[axis][entry], parts, scratch);
            supplyParts(fine.matrix.byTo[axis][entry], parts, scratch);
            call.run(axis == 0 ? rows.facesInSum() : rows.cellsInSum());
            if (axis == 0) {
                rows.storeFaces(0, coarse.matrix.byFrom[0][entry], row, scratch);
                rows.storeFaces(1, coarse.matrix.byTo[0][entry], row, scratch);
            } else {
                rows.storeCells(0, coarse.matrix.byFrom[axis][entry], row, scratch);
                rows.storeCells(1, coarse.matrix.byTo[axis][entry], row, scratch);
            }
        }
    }

    private static void supplyParts(float[] field, int parts, RowScratch scratch) {
        for (int part = 0; part < scratch.parts.length / 2; part++) {
            scratch.mixFaces.with(part < parts ? field : scratch.rows[0], part < parts ? scratch.parts[part] : 0);
        }
    }

    /** Sums fields that are zero off the cells. Every sum has the same number of terms, so that one loop serves. */
    private void sumCells(float[][] fields, float[][] sums, int j, int k, RowScratch scratch) {
        if (fields.length == 0) {
            return;
        }
        int parts = listParts(NO_AXIS, j, k, scratch.parts);
        for (int i = 0; i < fields.length; i++) {
            for (int part = 0; part < scratch.parts.length; part++) {
                scratch.rowSum.plus(part < parts ? fields[i] : scratch.rows[0], part < parts ? scratch.parts[part] : 0);
            }
            scratch.rowSum.into(scratch.rows[0], scratch.sum, rows.cellsInSum());
            rows.storeCells(0, sums[i], coarse.shape.row(j, k), scratch);
        }
    }

    /** Lists where the fine runs start that add up to a coarse row of faces across an axis, or of cells; returns how many. */
    private int listParts(int axis, int j, int k, int[] starts) {
        int firstJ = maps[1].first[j];
        int firstK = maps[2].first[k];
        int endJ = axis == 1 ? firstJ + 1 : maps[1].first[j + 1];
        int endK = axis == 2 ? firstK + 1 : maps[2].first[k + 1];
        int count = 0;
        for (int fineK = firstK; fineK < endK; fineK++) {
            for (int fineJ = firstJ; fineJ < endJ; fineJ++) {
                for (int parity = 0; parity < (axis == 0 ? 1 : rows.folds()); parity++) {
                    starts[count++] = fine.shape.row(fineJ, fineK) + fine.shape.inRow(parity);
                }
            }
        }
        return count;
    }
}
