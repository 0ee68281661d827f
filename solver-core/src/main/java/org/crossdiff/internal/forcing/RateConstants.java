package org.crossdiff.internal.forcing;

import java.util.List;
import org.crossdiff.internal.average.Caveats;
import org.crossdiff.internal.average.Course;
import org.crossdiff.internal.average.Interval;
import org.crossdiff.internal.average.Means;
import org.crossdiff.internal.average.Places;
import org.crossdiff.internal.average.StepMeans;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.layout.OwnedCells;
import org.crossdiff.internal.layout.Point;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Field;
import org.crossdiff.model.InvalidInputException;

/** One reaction's rate constants, as means over each cell and the step. They are given per total volume, and written per volume of fluid. */
final class RateConstants implements Drive {
    private static final int LARGEST = Overshoot.QUANTITIES;
    private static final int UNSOUND = LARGEST + 1;

    /** A mean is 0 if it is negative by this share of the largest mean, or of the rate's greatest size so far. */
    private static final double QUADRATURE_ERROR = 1e-6;

    private static final double ROUND_OFF = 1e-12;

    private final Mesh mesh;
    private final Workers workers;
    private final Target target;
    private final Course course;
    private final StepMeans means;

    /** What the last pass over the cells saw of the means. */
    private final Reduction tally;

    /** The setting that errors name, and the array to fill at the cells' positions. */
    static final class Target {
        private final String setting;
        private final Layout layout;
        private final SitedReaction sited;
        private final double[] rates;

        Target(String setting, Layout layout, SitedReaction sited, double[] rates) {
            this.sited = sited;
            this.setting = setting;
            this.layout = layout;
            this.rates = rates;
        }

        private double weight(int cell) {
            return sited.weight(cell, layout.materials);
        }
    }

    RateConstants(Field rate, Mesh mesh, Target target, Workers workers, Caveats caveats) {
        this.mesh = mesh;
        this.workers = workers;
        this.target = target;
        tally = new Reduction(UNSOUND + 1, target.layout.owned.tiles.count(), target.layout.ranks);
        course = new Course(rate, Places.cells(target.layout.share, workers));
        means = new StepMeans(course, caveats.about(target.setting));
    }

    @Override
    public List<Course> courses() {
        return List.of(course);
    }

    @Override
    public void moveTo(double time) {
        Means now = means.over(Interval.of(time));
        write(now, now, 0);
        check(now, Interval.of(time));
    }

    @Override
    public boolean moveOver(Span span) {
        Means before = means.over(span.previous());
        Means now = means.over(span.own());
        write(now, before, span.lead());
        check(now, span.own());
        Overshoot overshoot = Overshoot.total(tally);
        return !overshoot.occurred() || overshoot.isNegligible(course, span) || overshoot.isSlight(course, span);
    }

    private void write(Means now, Means before, double lead) {
        OwnedCells owned = target.layout.owned;
        workers.forEach(owned.tiles.count(), (tile, worker) -> {
            Overshoot overshoot = new Overshoot();
            double largest = 0;
            boolean sound = true;
            for (int visit = owned.tiles.first(tile); visit < owned.tiles.end(tile); visit++) {
                int cell = owned.cell(visit);
                double weight = target.weight(cell);
                if (weight == 0) {
                    continue;
                }
                double rate = now.get(cell);
                if (!(rate >= 0 && rate <= largest)) {
                    sound &= rate >= 0 && Double.isFinite(rate);
                    largest = rate > largest && Double.isFinite(rate) ? rate : largest;
                    rate = Math.max(0, rate);
                }
                if (lead > 0) {
                    double previous = before.get(cell);
                    double extrapolation = lead * (rate - (previous > 0 ? previous : 0));
                    rate += extrapolation;
                    overshoot.see(extrapolation, rate < 0 ? -rate : 0);
                }
                Aligned.set(target.rates, target.layout.position(cell), rate > 0 ? weight * rate : 0);
            }
            overshoot.putInto(tally, tile);
            tally.put(LARGEST, tile, largest);
            tally.put(UNSOUND, tile, sound ? 0 : 1);
        });
    }

    private void check(Means now, Interval span) {
        if (tally.max(UNSOUND) == 0) {
            return;
        }
        // A rate that starts from zero has no size so far.
        double size = course.size(new Interval(0, span.high() > 0 ? span.high() : 1));
        double least = -QUADRATURE_ERROR * tally.max(LARGEST) - ROUND_OFF * size;
        for (int index = 0; index < target.layout.owned.count(); index++) {
            int cell = target.layout.owned.stored(index);
            double rate = target.weight(cell) == 0 ? 0 : now.get(cell);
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
