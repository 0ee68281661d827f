package org.crossdiff.internal.linear.grid;

import org.crossdiff.internal.parallel.Workers;

/**
 * Runs several stencil stages over a grid's slabs while reading each slab from memory once. Stage s trails stage s - 1
 * by one slab. Threads take bands, each stage keeping one slab further from a band's edges, and then fill in the seams.
 * Red-black stages do not depend on the order of their cells, so the bands do not change the result. A seam between
 * ranks is filled in from both sides, with an exchange of ghosts after each stage.
 */
final class Wavefront {
    private static final int LEAST_BAND_CELLS = 1 << 13;
    private static final int BANDS_PER_THREAD = 2;

    private final Workers workers;

    /** The work of one pass. */
    interface Stages {
        /** Returns the last stage. Stage 0 reads no neighbours. */
        int last();

        void run(int stage, int slab, int worker);

        /** Is called once for each group of slabs, when they and their neighbours have passed every stage. */
        void finish(int group, int worker);

        /** Brings the ghost slabs up to date. */
        void exchange();
    }

    Wavefront(Workers workers) {
        this.workers = workers;
    }

    void run(GridShape shape, AxisMap groups, Stages stages) {
        int from = shape.division.first();
        int to = shape.division.end();
        int slabs = to - from;
        int narrowest = 2 * stages.last() + 6;
        if (slabs < narrowest) {
            stageByStage(shape, groups, stages);
            return;
        }
        int wanted = workers.count() == 1 ? 1 : BANDS_PER_THREAD * workers.count();
        int possible = Math.min(slabs / (2 * narrowest), shape.length() / LEAST_BAND_CELLS);
        int bands = Math.max(
                1, Math.min(wanted, possible >= workers.count() ? possible - possible % workers.count() : possible));
        int firstSeam = groups.fine.isPeriodic() && !shape.isDivided() ? 0 : 1;
        workers.forEach(
                bands,
                (band, worker) -> band(
                        from + edge(band, bands, slabs), from + edge(band + 1, bands, slabs), groups, stages, worker));
        workers.forEach(
                bands - firstSeam,
                (seam, worker) -> seam(from + edge(seam + firstSeam, bands, slabs), groups, stages, worker));
        if (shape.isDivided()) {
            seamsWithRanks(from, to, groups, stages);
        }
    }

    private static int edge(int band, int bands, int slabs) {
        return (int) ((long) band * slabs / bands);
    }

    private static void stageByStage(GridShape shape, AxisMap groups, Stages stages) {
        int from = shape.division.first();
        int to = shape.division.end();
        int waiting = from == 0 && meetsOwnColour(groups.fine) ? 1 : 0;
        for (int stage = 0; stage <= stages.last(); stage++) {
            for (int slab = from + waiting; slab < to; slab++) {
                stages.run(stage, slab, 0);
            }
            endStage(stage, waiting > 0, groups.fine, stages);
        }
        for (int group = groups.parent[from]; group <= groups.parent[to - 1]; group++) {
            stages.finish(group, 0);
        }
    }

    /** Does what the bands have left at both ends of this rank's slabs. */
    private void seamsWithRanks(int from, int to, AxisMap groups, Stages stages) {
        int last = stages.last();
        int low = groups.fine.isEnd(from) ? 0 : 1;
        int high = groups.fine.isEnd(to) ? 0 : 1;
        int waiting = from == 0 && meetsOwnColour(groups.fine) ? 1 : 0;
        stages.exchange();
        for (int next = 1; next <= last; next++) {
            int stage = next;
            forBoth(
                    from + waiting,
                    low * stage - waiting,
                    to,
                    high * stage,
                    (slab, worker) -> stages.run(stage, slab, worker));
            endStage(stage, waiting > 0, groups.fine, stages);
        }
        int firstGroup = groups.parent[from];
        int endGroup = groups.parent[to - 1] + 1;
        forBoth(
                firstGroup,
                low * (groups.parent[from + last] + 1 - firstGroup),
                endGroup,
                high * (endGroup - groups.parent[to - last - 1]),
                stages::finish);
    }

    /** Runs a task for some numbers from {@code first} on, and for some up to {@code end}. */
    private void forBoth(int first, int firstCount, int end, int endCount, Workers.Task task) {
        workers.forEach(
                firstCount + endCount,
                (k, worker) -> task.run(k < firstCount ? first + k : end - 1 - (k - firstCount), worker));
    }

    /** An odd number of periodic slabs joins cells of one colour. Their order matters, so slab 0 always waits for the last. */
    private static boolean meetsOwnColour(Axis slabs) {
        return slabs.isPeriodic() && slabs.count() % 2 == 1;
    }

    /** Ranks with and without bands must exchange equally often. */
    private static void endStage(int stage, boolean firstSlabWaits, Axis slabs, Stages stages) {
        if (stage > 0 && meetsOwnColour(slabs)) {
            stages.exchange();
        }
        if (firstSlabWaits) {
            stages.run(stage, 0, 0);
        }
        stages.exchange();
    }

    private static void band(int from, int to, AxisMap groups, Stages stages, int worker) {
        int last = stages.last();
        int lowSlope = groups.fine.isEnd(from) ? 0 : 1;
        int highSlope = groups.fine.isEnd(to) ? 0 : 1;
        int group = lowSlope == 0 ? 0 : groups.parent[from + last] + 1;
        int endGroup = highSlope == 0 ? groups.coarse.count() : groups.parent[to - last - 1];
        for (int front = from; front <= to + last; front++) {
            for (int stage = 0; stage <= last; stage++) {
                int slab = front - stage;
                if (slab >= from + lowSlope * stage && slab < to - highSlope * stage) {
                    stages.run(stage, slab, worker);
                }
            }
            while (group < endGroup && groups.first[group + 1] <= front - last) {
                stages.finish(group++, worker);
            }
        }
    }

    private static void seam(int edge, AxisMap groups, Stages stages, int worker) {
        int last = stages.last();
        for (int stage = 1; stage <= last; stage++) {
            for (int slab = edge - stage; slab < edge + stage; slab++) {
                stages.run(stage, groups.fine.wrapped(slab), worker);
            }
        }
        int previous = -1;
        for (int slab = edge - last - 1; slab <= edge + last; slab++) {
            int group = groups.parent[groups.fine.wrapped(slab)];
            if (group != previous) {
                stages.finish(group, worker);
            }
            previous = group;
        }
    }
}
