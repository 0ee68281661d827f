package org.crossdiff.internal.average;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import org.crossdiff.model.Field;

/**
 * An unbiased estimate of a rough mean. Bounds narrow down where the field varies, in space and time at once, and
 * those strata are then sampled with a fixed low-discrepancy sequence.
 */
final class Estimate {
    private static final int TIME = 3;
    private static final int SAMPLES_PER_SPLIT = 32;
    private static final int MOST_SPLITS = 1 << 14;

    /** Multiples of these fill the unit box evenly, as do those of any few of them. */
    private static final double[] STRIDES = {
        (Math.sqrt(5) - 1) / 2, Math.sqrt(2) - 1, Math.sqrt(3) - 1, Math.sqrt(7) - 2
    };

    private final Chart chart;
    private final Queue<Stratum> open = new PriorityQueue<>(Comparator.comparingDouble(each -> -each.slack()));
    private final double[] phase = new double[4];
    private final double mean;
    private final double error;

    /** The box has the time as its fourth side; {@code axis} is the one last halved. */
    private record Stratum(Field field, Interval[] box, int axes, int axis, double volume, double spread) {
        double slack() {
            return volume * spread;
        }
    }

    /** {@code seed} tells places apart, so that their errors cancel. */
    Estimate(Rough rough, int samples, int seed) {
        chart = rough.chart();
        for (int axis = 0; axis < phase.length; axis++) {
            phase[axis] = (0.5 + seed * Math.sqrt(11 + 2 * axis)) % 1;
        }
        rough.parts().forEach(part -> open.add(stratum(part)));
        List<Stratum> strata = divide(Math.min(MOST_SPLITS, samples / SAMPLES_PER_SPLIT));
        double slack = strata.stream().mapToDouble(Stratum::slack).sum();
        double sum = 0;
        for (Stratum stratum : strata) {
            sum += stratum.volume() * sample(stratum, (int) (1 + (slack > 0 ? samples * stratum.slack() / slack : 0)));
        }
        // That of random points, which these beat. The last term stands for what may lie between them all.
        double amount = Math.max(Math.abs(sum), Math.abs(rough.mean() - rough.sure()));
        error = Math.sqrt(slack / samples) * Math.sqrt(Math.min(slack / 4, amount) + slack / samples);
        mean = rough.sure() + sum;
    }

    double mean() {
        return mean;
    }

    /** Returns the standard error. */
    double error() {
        return error;
    }

    private Stratum stratum(Rough.Part part) {
        Field field = part.field();
        Interval[] box = TimeChart.during(part.box(), Interval.ZERO);
        int axes = chart.axes(field);
        if (field instanceof TimeMean mean) {
            field = mean.field();
            box[TIME] = mean.span();
            axes |= box[TIME].isPoint() ? 0 : 1 << TIME;
        }
        return new Stratum(field, box, axes, TIME, part.volume(), part.spread());
    }

    private List<Stratum> divide(int splits) {
        List<Stratum> strata = new ArrayList<>();
        for (int split = 0; split < splits && !open.isEmpty(); split++) {
            Stratum widest = open.remove();
            if (widest.field() instanceof PiecewiseField known && widest.axes() != 0 && widest.spread() > 0) {
                halve(widest, known);
            } else {
                strata.add(widest);
            }
        }
        strata.addAll(open);
        return strata;
    }

    private void halve(Stratum whole, PiecewiseField field) {
        int axis = whole.axis();
        do {
            axis = (axis + 1) % phase.length;
        } while (!Chart.has(whole.axes(), axis));
        Interval side = whole.box()[axis];
        Interval lower = new Interval(side.low(), side.middle());
        Interval upper = new Interval(side.middle(), side.high());
        double below = axis == 0 ? chart.meanDensity(lower) : 1;
        double above = axis == 0 ? chart.meanDensity(upper) : 1;
        for (int half = 0; half < 2; half++) {
            Interval[] box = whole.box().clone();
            box[axis] = half == 0 ? lower : upper;
            Interval[] image = chart.image(box);
            double spread = field.bound(chart instanceof TimeChart ? image : TimeChart.during(image, box[TIME]))
                    .width();
            double volume = whole.volume() * (half == 0 ? below : above) / (below + above);
            open.add(new Stratum(
                    field, box, whole.axes(), axis, volume, Double.isFinite(spread) ? spread : whole.spread()));
        }
    }

    private double sample(Stratum stratum, int samples) {
        double[] point = new double[phase.length];
        Field field = stratum.field();
        Field now = chart instanceof TimeChart ? field : (x, y, z, t) -> field.at(x, y, z, point[TIME]);
        double total = 0;
        double weight = 0;
        for (int sample = 0; sample < samples; sample++) {
            for (int axis = 0; axis < point.length; axis++) {
                phase[axis] += STRIDES[axis];
                phase[axis] -= Math.floor(phase[axis]);
                point[axis] = stratum.box()[axis].at(phase[axis]);
            }
            double density = chart.density(point[0]);
            total += density * chart.value(now, point);
            weight += density;
        }
        return total / weight;
    }
}
