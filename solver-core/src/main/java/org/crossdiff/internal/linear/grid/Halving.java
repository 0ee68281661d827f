package org.crossdiff.internal.linear.grid;

import java.util.Arrays;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Call;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.lanes.Shuffles;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.parallel.Workers;

/** One step of cyclic reduction: eliminates a line's odd cells, which leaves a line of the even ones, still in flux form. */
final class Halving {
    /** The most even cells in a tile. */
    private static final int LONGEST = 320;

    /** On fewer tiles, handing some to another thread costs more than it saves. */
    private static final int LEAST_SHARED_TILES = 3;

    /** Scratch rows have room for the odd cells just before a tile. */
    private static final int LEAD = Aligned.STEP;

    /** Its local blocks hold the masses. */
    final GridMatrix coarse;

    final float[][] coarseRhs;
    final float[][] coarseX;

    private final GridMatrix fine;
    private final Scratch[] scratch;
    private final Workers workers;
    private final int half;
    private final int tiles;
    /** The even cells of a tile: whole vectors on the coarse line too, and as many for each of two threads. */
    private final int stretch;

    private final float[] volume;

    /** By odd cell: L, R and y. */
    private final float[][] left;

    private final float[][] right;
    private final float[][] own;
    private final Reduction largest;
    private float[][] ownX = new float[0][];

    /** One thread's kernels, and its rows for a tile. */
    static final class Scratch {
        private final Call eliminate;
        private final Call merge;
        private final Call substitute;
        private final Shuffles shuffles;
        private final float[][] noLocal;
        private final float[][] byFrom;
        private final float[][] byTo;
        private final float[][] forBelow;
        private final float[][] forAbove;
        private final float[][] load;

        private Scratch(HalvingRoutines routines, Kernels kernels) {
            eliminate = kernels.call(routines.eliminate());
            merge = kernels.call(routines.merge());
            substitute = kernels.call(routines.substitute());
            shuffles = kernels.shuffles();
            int entries = routines.size() * routines.size();
            noLocal = new float[entries][];
            Arrays.fill(noLocal, Aligned.floats(LEAD + LONGEST));
            byFrom = Aligned.floats(entries, LEAD + LONGEST);
            byTo = Aligned.floats(entries, LEAD + LONGEST);
            forBelow = Aligned.floats(routines.loadRows(), LEAD + LONGEST);
            forAbove = Aligned.floats(routines.loadRows(), LEAD + LONGEST);
            load = Aligned.floats(routines.loadRows(), LEAD + LONGEST);
        }
    }

    Halving(GridMatrix fine, Scratch[] scratch, Workers workers) {
        this.fine = fine;
        this.scratch = scratch;
        int size = fine.blockSize;
        coarse = new GridMatrix(new Axis[] {evenCells(fine.axes[0])}, fine.form.withLocal(), new Workers(1));
        coarseRhs = Aligned.floats(size, coarse.shape.length());
        coarseX = Aligned.floats(size, coarse.shape.length());
        half = fine.shape.inRow(1);
        int shares = half <= LONGEST ? 1 : 2 * ((half - 1) / (2 * LONGEST) + 1);
        stretch = 2 * Aligned.padded((half - 1) / (2 * shares) + 1);
        tiles = (half + stretch - 1) / stretch;
        this.workers = tiles < LEAST_SHARED_TILES ? new Workers(1) : workers;
        volume = Aligned.floats(fine.shape.length());
        for (int i = 0; i < fine.shape.count(0); i++) {
            Aligned.set(volume, fine.shape.inRow(i), fine.local.length > 0 ? 1 : (float) fine.volume(i, 0, 0));
        }
        left = Aligned.floats(size * size, half);
        right = Aligned.floats(size * size, half);
        own = Aligned.floats(size, half);
        largest = new Reduction(1, tiles);
    }

    static Scratch[] scratch(int blockSize, Kernels kernels, Workers workers) {
        Scratch[] scratch = new Scratch[workers.count()];
        Arrays.setAll(scratch, worker -> new Scratch(new HalvingRoutines(blockSize), kernels));
        return scratch;
    }

    /** Builds the coarse matrix and its right side. */
    void eliminate(float[][] rhs) {
        workers.forEach(tiles, (tile, worker) -> {
            eliminateOddCells(tile * stretch, rhs, scratch[worker]);
            passOnEvenCells(tile * stretch, rhs, scratch[worker]);
        });
    }

    /** Writes the solution that follows from {@link #coarseX}, and returns its maximum norm. */
    double substitute(float[][] x) {
        workers.forEach(tiles, (tile, worker) -> largest.put(0, tile, substitute(tile * stretch, x, scratch[worker])));
        return largest.max(0);
    }

    /** Returns a field for the solution of the first line, which is wanted before it has a place to go. */
    float[][] ownX() {
        if (ownX.length == 0) {
            ownX = Aligned.floats(fine.blockSize, fine.shape.length());
        }
        return ownX;
    }

    void copyOwnX(float[][] x) {
        workers.forEach(tiles, (tile, worker) -> {
            int first = tile * stretch;
            for (int i = 0; i < x.length; i++) {
                Aligned.copy(x[i], first, ownX[i], first, lanes(first));
                Aligned.copy(x[i], half + first, ownX[i], half + first, lanes(first));
            }
        });
    }

    /** A tile repeats the last cells of the one before, and writes the same values for them. */
    private void eliminateOddCells(int first, float[][] rhs, Scratch rows) {
        int lead = first == 0 ? 0 : LEAD;
        int lane = first - lead;
        int odd = half + lane;
        Call call = withMass(rows.eliminate, odd, rows).with(rhs, odd);
        call.with(fine.byFrom[0], odd).with(fine.byTo[0], odd);
        call.with(fine.byFrom[0], lane + 1).with(fine.byTo[0], lane + 1);
        call.with(left, lane).with(right, lane).with(own, lane);
        call.with(rows.byFrom, LEAD - lead).with(rows.byTo, LEAD - lead);
        call.with(rows.forBelow, LEAD - lead).with(rows.forAbove, LEAD - lead).run(lead + lanes(first));
        if (first == 0) {
            for (int entry = 0; entry < rows.byFrom.length; entry++) {
                Aligned.set(rows.byFrom[entry], LEAD - 1, Aligned.get(fine.byFrom[0][entry], 0));
                Aligned.set(rows.byTo[entry], LEAD - 1, Aligned.get(fine.byTo[0][entry], 0));
            }
            for (float[] row : rows.forAbove) {
                Aligned.set(row, LEAD - 1, 0);
            }
        }
    }

    private void passOnEvenCells(int first, float[][] rhs, Scratch rows) {
        Call call = withMass(rows.merge, first, rows).with(rhs, first);
        call.with(rows.forBelow, LEAD)
                .with(rows.forAbove, LEAD - 1)
                .with(rows.load, 0)
                .run(lanes(first));
        int entries = coarse.local.length;
        for (int row = 0; row < rows.load.length; row++) {
            deal(rows.load[row], 0, row < entries ? coarse.local[row] : coarseRhs[row - entries], first, rows);
        }
        for (int entry = 0; entry < entries; entry++) {
            deal(rows.byFrom[entry], LEAD - 1, coarse.byFrom[0][entry], first, rows);
            deal(rows.byTo[entry], LEAD - 1, coarse.byTo[0][entry], first, rows);
        }
    }

    private Call withMass(Call call, int at, Scratch rows) {
        boolean hasLocal = fine.local.length > 0;
        return call.with(volume, at)
                .with(fine.storage().species())
                .with(hasLocal ? fine.local : rows.noLocal, hasLocal ? at : 0);
    }

    private void deal(float[] row, int at, float[] out, int first, Scratch rows) {
        int pairs = Aligned.padded(lanes(first) / 2);
        if (2 * pairs > lanes(first)) {
            Aligned.fill(row, at + lanes(first), 2 * pairs - lanes(first), 0);
        }
        rows.shuffles.unzip(out, first / 2, coarse.shape.inRow(1) + first / 2, row, at, pairs);
    }

    private double substitute(int first, float[][] x, Scratch rows) {
        int count = lanes(first);
        float[][] even = rows.load;
        for (int i = 0; i < x.length; i++) {
            rows.shuffles.zip(
                    even[i], 0, coarseX[i], first / 2, coarse.shape.inRow(1) + first / 2, Aligned.padded(count / 2));
            Aligned.set(even[i], count, first + count < half ? Aligned.get(coarseX[i], (first + count) / 2) : 0);
        }
        Call call = rows.substitute.with(left, first).with(right, first).with(own, first);
        return call.with(even, 0)
                .with(even, 1)
                .with(x, first)
                .with(x, half + first)
                .run(count);
    }

    private int lanes(int first) {
        return Math.min(stretch, half - first);
    }

    /** Their sizes serve only to choose the end that is anchored. */
    private static Axis evenCells(Axis axis) {
        double[] width = new double[(axis.count() + 1) / 2];
        double[] extent = new double[width.length];
        Arrays.setAll(width, k -> axis.width[2 * k]);
        Arrays.setAll(extent, k -> axis.extent[2 * k]);
        return new Axis(width, extent, axis.end(-1), axis.end(1));
    }
}
