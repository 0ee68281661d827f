package org.crossdiff.internal.linear.grid;

import org.crossdiff.internal.parallel.Workers;

/**
 * Runs several stencil stages over a grid's slabs while reading each slab from memory once. Stage s trails stage s - 1
 * by one slab. Threads take bands, each stage keeping one slab further from a band's edges, and then fill in the seams.
 * Red-black stages do not depend on the order of their cells, so the bands do not change the result.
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
    }

    Wavefront(Workers workers) {
        this.workers = workers;
    }

    void run(GridShape shape, AxisMap groups, Stages stages) {
        int slabs = shape.slabs();
        int narrowest = 2 * stages.last() + 6;
        if (slabs < narrowest) {
            stageByStage(groups, stages);
            return;
        }
        int wanted = workers.count() == 1 ? 1 : BANDS_PER_THREAD * workers.count();
        int possible = Math.min(slabs / (2 * narrowest), shape.length() / LEAST_BAND_CELLS);
        int bands = Math.max(
                1, Math.min(wanted, possible >= workers.count() ? possible - possible % workers.count() : possible));
        int firstSeam = groups.fine.isPeriodic() ? 0 : 1;
        workers.forEach(
                bands,
                (band, worker) -> band(edge(band, bands, slabs), edge(band + 1, bands, slabs), groups, stages, worker));
        workers.forEach(
                bands - firstSeam,
                (seam, worker) -> seam(edge(seam + firstSeam, bands, slabs), groups, stages, worker));
    }

    private static int edge(int band, int bands, int slabs) {
        return (int) ((long) band * slabs / bands);
    }

    private static void stageByStage(AxisMap groups, Stages stages) {
        for (int stage = 0; stage <= stages.last(); stage++) {
            for (int slab = 0; slab < groups.fine.count(); slab++) {
                stages.run(stage, slab, 0);
            }
        }
        for (int group = 0; group < groups.coarse.count(); group++) {
            stages.finish(group, 0);
        }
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
