package org.crossdiff.internal.average;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.model.Field;
import org.jspecify.annotations.Nullable;

/** Boundary faces or points. Neighbours in the list lie close, so a run of them has a small bounding box. */
final class Patches extends Places {
    private static final int TILE = 1024;

    private final List<Patch> patches;
    private final @Nullable MissedDetail missed;
    private final Workers workers;
    private final Interval[] box = new Interval[3];
    private final long total;
    private final int dimension;
    private final Map<Long, double[]> sampled = new HashMap<>();

    Patches(List<Patch> patches, @Nullable MissedDetail missed, Workers workers) {
        this.missed = missed;
        this.patches = patches;
        this.workers = workers;
        Ranks ranks = workers.ranks();
        total = ranks.sum(count());
        dimension = (int) ranks.max(patches.isEmpty() ? 0 : patches.get(0).dimension());
        Interval[] own = patches.isEmpty() ? new Interval[0] : box(0, count());
        for (int axis = 0; axis < box.length; axis++) {
            double[] ends = ranks.maxima(
                    own.length == 0 ? Double.NEGATIVE_INFINITY : -own[axis].low(),
                    own.length == 0 ? Double.NEGATIVE_INFINITY : own[axis].high());
            box[axis] = new Interval(-ends[0], ends[1]);
        }
        long before = ranks.before(count());
        double[] all = ranks.join(sample(total, Lookout.PROBES)
                .filter(place -> place >= before && place < before + count())
                .boxed()
                .flatMapToDouble(place -> DoubleStream.concat(
                        DoubleStream.of((double) place), Arrays.stream(centre((int) (place - before)))))
                .toArray());
        for (int at = 0; at < all.length; at += 4) {
            sampled.put((long) all[at], Arrays.copyOfRange(all, at + 1, at + 4));
        }
    }

    @Override
    long total() {
        return total;
    }

    @Override
    double[] sampledCentre(long place) {
        return requireNonNull(sampled.get(place));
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
        return dimension;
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
            Allowance effort = Allowance.forTile(to - tile * TILE, total, resolution.care());
            new Run(resolution, effort, audit, into).average(field, tile * TILE, to);
        });
        // Not every rank asks for these means at the same moments.
        audit.close(Arrays.stream(into), Ranks.ONE, workers);
        if (missed != null) {
            missed.check(field, into, resolution.doubts());
        }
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
