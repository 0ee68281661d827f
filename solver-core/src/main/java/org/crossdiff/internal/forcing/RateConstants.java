package org.crossdiff.internal.forcing;

import java.util.List;
import org.crossdiff.internal.average.Caveats;
import org.crossdiff.internal.average.Course;
import org.crossdiff.internal.average.Interval;
import org.crossdiff.internal.average.Means;
import org.crossdiff.internal.average.Places;
import org.crossdiff.internal.average.StepMeans;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Point;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Field;
import org.crossdiff.model.InvalidInputException;

/** One reaction's rate constants, as means over each cell and the step. */
final class RateConstants implements Drive {
    private static final int TILE = 1 << 13;

    /** A mean is 0 if it is negative by this share of the largest mean, or of the rate's greatest size so far. */
    private static final double QUADRATURE_ERROR = 1e-6;

    private static final double ROUND_OFF = 1e-12;

    private final Mesh mesh;
    private final Workers workers;
    private final Target target;
    private final Course course;
    private final StepMeans means;

    /** The setting that errors name, and the array to fill at the cells' positions. */
    static final class Target {
        private final String setting;
        private final int[] positions;
        private final double[] rates;

        Target(String setting, int[] positions, double[] rates) {
            this.setting = setting;
            this.positions = positions;
            this.rates = rates;
        }
    }

    /** What a pass over some cells saw of the means. */
    private static final class Tally {
        final Overshoot overshoot = new Overshoot();
        double largest;
        boolean sound = true;
    }

    RateConstants(Field rate, Mesh mesh, Target target, Workers workers, Caveats caveats) {
        this.mesh = mesh;
        this.workers = workers;
        this.target = target;
        course = new Course(rate, Places.cells(mesh, workers));
        means = new StepMeans(course, caveats.about(target.setting));
    }

    @Override
    public List<Course> courses() {
        return List.of(course);
    }

    @Override
    public void moveTo(double time) {
        Means now = means.over(Interval.of(time));
        check(write(now, now, 0), now, Interval.of(time));
    }

    @Override
    public boolean moveOver(Span span) {
        Means before = means.over(span.previous());
        Means now = means.over(span.own());
        Tally tally = write(now, before, span.lead());
        check(tally, now, span.own());
        Overshoot overshoot = tally.overshoot;
        return !overshoot.occurred() || overshoot.isNegligible(course, span) || overshoot.isSlight(course, span);
    }

    private Tally write(Means now, Means before, double lead) {
        int cells = mesh.cellCount();
        Tally[] tallies = new Tally[(cells + TILE - 1) / TILE];
        workers.forEach(tallies.length, (tile, worker) -> {
            Tally tally = new Tally();
            for (int cell = tile * TILE; cell < Math.min(cells, (tile + 1) * TILE); cell++) {
                double rate = now.get(cell);
                if (!(rate >= 0 && rate <= tally.largest)) {
                    tally.sound &= rate >= 0 && Double.isFinite(rate);
                    tally.largest = rate > tally.largest && Double.isFinite(rate) ? rate : tally.largest;
                    rate = Math.max(0, rate);
                }
                if (lead > 0) {
                    double previous = before.get(cell);
                    double extrapolation = lead * (rate - (previous > 0 ? previous : 0));
                    rate += extrapolation;
                    tally.overshoot.see(extrapolation, rate < 0 ? -rate : 0);
                }
                Aligned.set(target.rates, target.positions[cell], rate > 0 ? rate : 0);
            }
            tallies[tile] = tally;
        });
        Tally all = new Tally();
        for (Tally tally : tallies) {
            all.overshoot.add(tally.overshoot);
            all.largest = Math.max(all.largest, tally.largest);
            all.sound &= tally.sound;
        }
        return all;
    }

    private void check(Tally tally, Means now, Interval span) {
        if (tally.sound) {
            return;
        }
        // A rate that starts from zero has no size so far.
        double size = course.size(new Interval(0, span.high() > 0 ? span.high() : 1));
        double least = -QUADRATURE_ERROR * tally.largest - ROUND_OFF * size;
        for (int cell = 0; cell < mesh.cellCount(); cell++) {
            double rate = now.get(cell);
            if (!(rate >= least && Double.isFinite(rate))) {
                throw new InvalidInputException(
                        target.setting,
                        "the rate is " + rate + " in the cell at "
                                + Point.centre(mesh, cell).describe(mesh.dimension()) + ", " + Span.describe(span)
                                + "; keep it finite and not negative");
            }
        }
    }
}
