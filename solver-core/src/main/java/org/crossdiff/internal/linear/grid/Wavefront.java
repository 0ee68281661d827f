package org.crossdiff.internal.linear.grid;

import org.crossdiff.internal.parallel.Workers;

/**
 * Runs several stencil stages over a grid's slabs while reading each slab from memory once. Stage s trails stage s - 1
 * by one slab. Threads take bands, each stage keeping one slab further from a band's edges, and then fill in the seams.
 * Planes too large for the cache are taken a column of rows at a time, in which each stage trails by a row as well.
 * Red-black stages do not depend on the order of their cells, so none of this changes the result. A seam between ranks is
 * filled in from both sides, with an exchange of ghosts after each stage.
 */
final class Wavefront {
    private static final int LEAST_BAND_CELLS = 1 << 12;

    /** What a stage takes at a time, where rows are short enough: the front then stays in the L2 cache. */
    private static final long STRIDE_BYTES = 160 << 10;

    /** A column's edge is read twice, so it must not be too narrow. */
    private static final int LEAST_COLUMN = 8;

    private final GridShape shape;
    private final Workers workers;

    /** How the next level merges the slabs, and the rows of a plane. */
    private final AxisMap groups;

    private final AxisMap rowGroups;

    /** The slabs by which the front advances. */
    private final int stride;

    private final int columns;

    /** The work of one pass, on the rows from {@code firstJ} to {@code endJ} of plane k. */
    interface Stages {
        /** Returns the last stage. Stage 0 reads no neighbours. */
        int last();

        void run(int stage, int k, int firstJ, int endJ, int worker);

        /** Is called once for each coarse row, when its fine rows and their neighbours have passed every stage. */
        void finish(int k, int firstJ, int endJ, int worker);

        /** Brings the ghost slabs up to date. */
        void exchange();
    }

    Wavefront(GridShape shape, AxisMap[] maps, long bytesInRow, Workers workers) {
        this.shape = shape;
        this.workers = workers;
        groups = maps[shape.slabAxis()];
        rowGroups = maps[1];
        int rows = (int) Math.max(1, STRIDE_BYTES / bytesInRow);
        boolean planes = shape.dimension() == 3;
        stride = planes || rows < 4 ? 1 : rows;
        columns = planes && !shape.isPeriodic(1) ? Math.max(1, shape.count(1) / Math.max(LEAST_COLUMN, rows)) : 1;
    }

    void run(Stages stages) {
        int from = shape.division.first();
        int to = shape.division.end();
        int slabs = to - from;
        if (slabs == 0) {
            return;
        }
        int narrowest = 2 * stages.last() + 6;
        int worthwhile = Math.max(1, shape.length() / LEAST_BAND_CELLS);
        int possible = Math.min(Math.max(1, slabs / (2 * narrowest)), worthwhile);
        int threads = Math.min(workers.count(), worthwhile);
        if (slabs < narrowest || 2 * possible <= threads) {
            stageByStage(stages, Math.min(threads, slabs));
            return;
        }
        int bands = Math.min(possible, threads);
        int firstSeam = groups.fine.isPeriodic() && !shape.isDivided() ? 0 : 1;
        workers.forEach(bands, (band, worker) -> {
            for (int column = 0; column < columns; column++) {
                new Column(stages, column, columns, worker)
                        .band(from + edge(band, bands, slabs), from + edge(band + 1, bands, slabs));
            }
        });
        workers.forEach(bands - firstSeam, (seam, worker) -> {
            for (int column = 0; column < columns; column++) {
                new Column(stages, column, columns, worker).seam(from + edge(seam + firstSeam, bands, slabs));
            }
        });
        if (shape.isDivided()) {
            seamsWithRanks(from, to, stages);
        }
    }

    private static int edge(int part, int parts, int count) {
        return (int) ((long) part * count / parts);
    }

    /** For a level with too few slabs to give each thread a band. */
    private void stageByStage(Stages stages, int parts) {
        int from = shape.division.first();
        int to = shape.division.end();
        int first = from == 0 && meetsOwnColour() ? 1 : from;
        for (int next = 0; next <= stages.last(); next++) {
            int stage = next;
            workers.forEach(
                    parts,
                    (part, worker) -> whole(stages, worker)
                            .run(
                                    stage,
                                    first + edge(part, parts, to - first),
                                    first + edge(part + 1, parts, to - first)));
            endStage(stage, first > from, stages);
        }
        int firstGroup = groups.parent[from];
        int count = groups.parent[to - 1] + 1 - firstGroup;
        workers.forEach(
                parts,
                (part, worker) -> whole(stages, worker)
                        .finish(firstGroup + edge(part, parts, count), firstGroup + edge(part + 1, parts, count)));
    }

    /** Does what the bands have left at both ends of this rank's slabs. */
    private void seamsWithRanks(int from, int to, Stages stages) {
        int last = stages.last();
        int low = groups.fine.isEnd(from) ? 0 : 1;
        int high = groups.fine.isEnd(to) ? 0 : 1;
        int waiting = from == 0 && meetsOwnColour() ? 1 : 0;
        stages.exchange();
        for (int next = 1; next <= last; next++) {
            int stage = next;
            forBoth(
                    from + waiting,
                    low * stage - waiting,
                    to,
                    high * stage,
                    (slab, worker) -> whole(stages, worker).run(stage, slab, slab + 1));
            endStage(stage, waiting > 0, stages);
        }
        int firstGroup = groups.parent[from];
        int endGroup = groups.parent[to - 1] + 1;
        forBoth(
                firstGroup,
                low * (groups.parent[from + last] + 1 - firstGroup),
                endGroup,
                high * (endGroup - groups.parent[to - last - 1]),
                (group, worker) -> whole(stages, worker).finish(group, group + 1));
    }

    /** Runs a task for some numbers from {@code first} on, and for some up to {@code end}. */
    private void forBoth(int first, int firstCount, int end, int endCount, Workers.Task task) {
        workers.forEach(
                firstCount + endCount,
                (k, worker) -> task.run(k < firstCount ? first + k : end - 1 - (k - firstCount), worker));
    }

    /** An odd number of periodic slabs joins cells of one colour. Their order matters, so slab 0 always waits for the last. */
    private boolean meetsOwnColour() {
        return groups.fine.isPeriodic() && groups.fine.count() % 2 == 1;
    }

    /** Ranks with and without bands must exchange equally often. */
    private void endStage(int stage, boolean firstSlabWaits, Stages stages) {
        if (stage > 0 && meetsOwnColour()) {
            stages.exchange();
        }
        if (firstSlabWaits) {
            whole(stages, 0).run(stage, 0, 1);
        }
        stages.exchange();
    }

    private Column whole(Stages stages, int worker) {
        return new Column(stages, 0, 1, worker);
    }

    /** One thread's way through some rows of each plane; in 2D, through whole slabs. */
    private final class Column {
        private final Stages stages;
        private final int firstRow;
        private final int endRow;
        private final int worker;

        Column(Stages stages, int column, int of, int worker) {
            this.stages = stages;
            this.worker = worker;
            firstRow = edge(column, of, shape.rowsInSlab());
            endRow = edge(column + 1, of, shape.rowsInSlab());
        }

        void band(int from, int to) {
            int last = stages.last();
            int lowSlope = groups.fine.isEnd(from) ? 0 : 1;
            int highSlope = groups.fine.isEnd(to) ? 0 : 1;
            int group = lowSlope == 0 ? 0 : groups.parent[from + last] + 1;
            int endGroup = highSlope == 0 ? groups.coarse.count() : groups.parent[to - last - 1];
            for (int front = from + stride; group < endGroup || front - stride < to + last; front += stride) {
                for (int stage = 0; stage <= last; stage++) {
                    run(
                            stage,
                            Math.max(from + lowSlope * stage, front - stride - stage),
                            Math.min(to - highSlope * stage, front - stage));
                }
                int first = group;
                while (group < endGroup && groups.first[group + 1] < front - last) {
                    group++;
                }
                finish(first, group);
            }
        }

        /** Edge 0 is the seam of a periodic axis. */
        void seam(int edge) {
            int last = stages.last();
            int below = edge == 0 ? groups.fine.count() : edge;
            for (int stage = 1; stage <= last; stage++) {
                run(stage, below - stage, below);
                run(stage, edge, edge + stage);
            }
            int firstGroup = groups.parent[below - last - 1];
            if (edge == 0) {
                finish(firstGroup, groups.coarse.count());
            }
            finish(edge == 0 ? 0 : firstGroup, groups.parent[edge + last] + 1);
        }

        void run(int stage, int firstSlab, int endSlab) {
            if (shape.dimension() == 3) {
                for (int k = firstSlab; k < endSlab; k++) {
                    stages.run(stage, k, trailing(firstRow, stage), trailing(endRow, stage), worker);
                }
            } else if (firstSlab < endSlab) {
                stages.run(stage, 0, firstSlab, endSlab, worker);
            }
        }

        void finish(int firstGroup, int endGroup) {
            if (shape.dimension() == 3) {
                for (int k = firstGroup; k < endGroup; k++) {
                    stages.finish(k, coarseRow(firstRow), coarseRow(endRow), worker);
                }
            } else if (firstGroup < endGroup) {
                stages.finish(0, firstGroup, endGroup, worker);
            }
        }

        /** Returns where a column's edge lies at a stage. The plane's own ends stay put. */
        private int trailing(int edge, int stage) {
            return edge == 0 || edge == shape.rowsInSlab() ? edge : edge - stage;
        }

        private int coarseRow(int edge) {
            int row = trailing(edge, stages.last() + 1);
            return row == shape.rowsInSlab() ? rowGroups.coarse.count() : rowGroups.parent[row];
        }
    }
}
