package org.crossdiff.internal.average;

import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.model.Field;

/** Boundary faces or points. Neighbours in the list lie close, so a run of them has a small bounding box. */
final class Patches extends Places {
    private static final int TILE = 1024;

    private final List<Patch> patches;
    private final Workers workers;
    private final Interval[] box;

    Patches(List<Patch> patches, Workers workers) {
        this.patches = patches;
        this.workers = workers;
        box = box(0, patches.size());
    }

    List<Patch> patches() {
        return patches;
    }

    @Override
    public int count() {
        return patches.size();
    }

    @Override
    int dimension() {
        return patches.get(0).dimension();
    }

    @Override
    Interval[] box() {
        return box;
    }

    @Override
    double[] centre(int place) {
        Interval[] image = patches.get(place).image();
        return new double[] {image[0].middle(), image[1].middle(), image[2].middle()};
    }

    @Override
    void average(Field field, Resolution resolution, double[] into) {
        Audit audit = new Audit(resolution);
        workers.forEach((count() + TILE - 1) / TILE, (tile, worker) -> {
            int to = Math.min(count(), (tile + 1) * TILE);
            Allowance effort = Allowance.forTile(to - tile * TILE, count(), resolution.care());
            new Run(resolution, effort, audit, into).average(field, tile * TILE, to);
        });
        audit.close(into, workers);
    }

    private Interval[] box(int from, int to) {
        Interval[] hull = patches.get(from).image().clone();
        for (int place = from + 1; place < to; place++) {
            Interval[] image = patches.get(place).image();
            Arrays.setAll(hull, axis -> hull[axis].hull(image[axis]));
        }
        return hull;
    }

    /** One tile's work. */
    private final class Run {
        private static final int SHORT = 16;

        private final Resolution resolution;
        private final Allowance effort;
        private final Audit audit;
        private final double[] into;

        Run(Resolution resolution, Allowance effort, Audit audit, double[] into) {
            this.audit = audit;
            this.resolution = resolution;
            this.effort = effort;
            this.into = into;
        }

        void average(Field outer, int from, int to) {
            Field field = outer instanceof PiecewiseField piecewise ? piecewise.within(box(from, to)) : outer;
            if (field instanceof PiecewiseField piecewise && !piecewise.isSmooth() && to - from > SHORT) {
                average(field, from, (from + to) >>> 1);
                average(field, (from + to) >>> 1, to);
                return;
            }
            for (int place = from; place < to; place++) {
                Patch patch = patches.get(place);
                double mean = patch.chart().axes(field) == 0 ? valueAt(field, centre(place), 0) : mean(field, place);
                into[place] = Double.isFinite(mean) ? mean : Double.NaN;
            }
        }

        private double mean(Field field, int place) {
            Patch patch = patches.get(place);
            Rough rough = CellMean.of(field, patch.chart(), patch.parameters(), resolution, effort);
            return audit.enter(place, 1, rough, mean -> into[place] = mean);
        }
    }
}
