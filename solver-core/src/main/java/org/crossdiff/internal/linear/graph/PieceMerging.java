package org.crossdiff.internal.linear.graph;

import java.util.Arrays;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.linear.graph.GraphMatrix.Scratch;
import org.crossdiff.internal.linear.graph.RunLayout.Run;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.sparse.Cycle;
import org.jspecify.annotations.Nullable;

/** The merging of {@link Pieces}. A correction is constant on each, so it crosses no wall and no jump of the medium. */
final class PieceMerging extends Merging {
    private static final Regimen REGIMEN = new Regimen(Cycle.W, new float[][] {{1.3f, 1.2f}});

    /** By fine position, the {@link #summed} one; that of the fixed node, where x is 0, if there is none. */
    final int[] parent;

    private final RunLayout fine;
    private final int[] fineTiles;

    /** By fine entry, which link of its piece it is part of. */
    private final SlotMap slots;

    /** A level that has been laid out, the graph below it, and by entry the slot that it takes there. */
    record Stage(GraphShape shape, PieceGraph below, SlotMap slots) {}

    PieceMerging(Stage stage, GraphShape coarse, float[] ratio, @Nullable Handover handover, Workers workers) {
        super(coarse, ratio, handover, workers);
        PieceGraph pieces = stage.below;
        fine = stage.shape.layout;
        slots = stage.slots;
        fineTiles = pieces.fineTiles;
        parent = new int[fine.firstGhost];
        workers.forEach(fine.tiles.length, (tile, worker) -> {
            Arrays.fill(parent, fine.tilePositions[tile], fine.tilePositions[tile + 1], summed.firstFixed);
            for (int cell = pieces.fineCells.first(tile); cell < pieces.fineCells.end(tile); cell++) {
                if (pieces.parent[cell] != Pieces.NONE) {
                    parent[fine.position[cell]] = summed.position[pieces.parent[cell]];
                }
            }
        });
    }

    @Override
    void sumCells(int tile, float[][] rows, float[][] sums) {
        int first = summed.tilePositions[tile];
        int end = summed.tilePositions[tile + 1];
        for (int row = 0; row < rows.length; row++) {
            Aligned.fill(sums[row], first, end - first, 0);
            addCells(
                    rows[row], sums[row], fine.tilePositions[fineTiles[tile]], fine.tilePositions[fineTiles[tile + 1]]);
        }
    }

    private void addCells(float[] row, float[] sums, int from, int to) {
        int none = summed.firstFixed;
        for (int at = from; at < to; at++) {
            if (parent[at] != none) {
                Aligned.add(sums, parent[at], Aligned.get(row, at));
            }
        }
    }

    @Override
    void sumLinks(int tile, float[][] rows, float[][] sums) {
        int first = summed.tileEntries[tile];
        for (float[] row : sums) {
            Aligned.fill(row, first, summed.tileEntries[tile + 1] - first, 0);
        }
        int[] entries = new int[RunLayout.LONGEST + 1];
        int[] targets = new int[entries.length];
        for (int child = fineTiles[tile]; child < fineTiles[tile + 1]; child++) {
            for (Run run : fine.tiles[child]) {
                for (int slot = 0; slot + 1 < run.slots.length; slot++) {
                    int count = slots.listOuter(run.slots[slot], run.slots[slot + 1], entries, targets);
                    aim(run.at - run.slots[slot], entries, targets, count);
                    for (int row = 0; row < rows.length; row++) {
                        addLinks(rows[row], entries, sums[row], targets, count);
                    }
                }
            }
        }
    }

    /** Turns slots into coarse entries. */
    private void aim(int entryToPosition, int[] entries, int[] targets, int count) {
        for (int k = 0; k < count; k++) {
            targets[k] = summed.entry(parent[entries[k] + entryToPosition], targets[k]);
        }
    }

    private static void addLinks(float[] row, int[] entries, float[] sums, int[] targets, int count) {
        for (int k = 0; k < count; k++) {
            Aligned.add(sums, targets[k], Aligned.get(row, entries[k]));
        }
    }

    @Override
    void interpolate(GraphTransfer from, float[][] x, boolean keep, Run run, Scratch scratch) {
        from.gatherSolution(scratch.work, parent, run.at, run.count, scratch);
        for (int i = 0; i < x.length; i++) {
            if (keep) {
                scratch.rowSum.plus(x[i], run.at).plus(scratch.work[i], 0).into(x[i], run.at, run.count);
            } else {
                Aligned.copy(x[i], run.at, scratch.work[i], 0, run.count);
            }
        }
    }

    @Override
    Regimen regimen() {
        return REGIMEN;
    }
}
