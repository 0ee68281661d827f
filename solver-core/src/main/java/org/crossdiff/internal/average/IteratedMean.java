package org.crossdiff.internal.average;

import org.crossdiff.model.Field;
import org.jspecify.annotations.Nullable;

/**
 * The mean over a box, one axis inside another. Each axis is cut where a break meets an edge of the axes inside it,
 * which leaves smooth pieces; after R. Saye, SIAM J. Sci. Comput. 37 (2015) A993.
 */
final class IteratedMean {
    private final Field field;
    private final Chart chart;
    private final Interval[] box;
    private final Interval[] interior;
    private final Allowance effort;
    private final WeightedMean samples;
    private final double[] point;
    private final int[] order = new int[3];
    private final int levels;
    private final double meanDensity;
    private @Nullable Breaks breaks;

    /** {@code samples} is shown every value of the field that enters the mean. */
    IteratedMean(Field field, Chart chart, Interval[] box, Allowance effort, WeightedMean samples) {
        this.field = field;
        this.chart = chart;
        this.box = box;
        this.interior = chart.interior(box);
        this.effort = effort;
        this.samples = samples;
        this.point = new double[] {box[0].middle(), box[1].middle(), box[2].middle()};
        this.meanDensity = chart.meanDensity(box[0]);
        int count = 0;
        for (int axis = 0; axis < 3; axis++) {
            if (Chart.has(chart.axes(field), axis)) {
                order[count++] = axis;
            }
        }
        this.levels = count;
    }

    /**
     * Cuts lines at breaks. So that lines cross them rather than graze them, the axis along which {@code guide} changes
     * most goes inside, and one of the {@code preferred} axes if there is any.
     */
    void cutAt(Breaks found, Field guide, int preferred) {
        breaks = found;
        if (levels < 2) {
            return;
        }
        double[] change = new double[3];
        for (int level = 0; level < levels; level++) {
            double size = changeAlong(order[level], guide);
            change[order[level]] = Chart.has(preferred, order[level]) ? size : -1 / size;
            for (int place = level; place > 0 && change[order[place]] > change[order[place - 1]]; place--) {
                int swapped = order[place];
                order[place] = order[place - 1];
                order[place - 1] = swapped;
            }
        }
    }

    /** Returns the volume of the box, up to a factor that all boxes of the chart share. */
    double volume() {
        double volume = meanDensity;
        for (Interval side : box) {
            volume *= side.isPoint() ? 1 : side.width();
        }
        return volume;
    }

    double mean(double tolerance) {
        return mean(levels - 1, tolerance);
    }

    private double mean(int level, double tolerance) {
        if (level < 0) {
            return samples.see(chart.value(field, point));
        }
        int axis = order[level];
        Cuts cuts = cuts(level);
        double mean = 0;
        for (int index = 0; index < cuts.pieces(); index++) {
            Interval piece = cuts.piece(index);
            double share = piece.width() / box[axis].width();
            double allowed = tolerance / share;
            mean += share
                    * Quadrature.mean(at -> inner(level, at, tolerance), piece.low(), piece.high(), allowed, effort);
        }
        return mean;
    }

    private double inner(int level, double position, double tolerance) {
        point[order[level]] = position;
        double mean = mean(level - 1, tolerance);
        return order[level] == 0 ? mean * (chart.density(position) / meanDensity) : mean;
    }

    private Cuts cuts(int level) {
        int axis = order[level];
        Cuts cuts = new Cuts(box[axis]);
        if (breaks == null) {
            return cuts;
        }
        for (int edge = 0; edge < 1 << level; edge++) {
            for (int inside = 0; inside < level; inside++) {
                point[order[inside]] = interior[order[inside]].at(edge >> inside & 1);
            }
            breaks.find(point, axis, interior[axis], cuts);
        }
        return cuts;
    }

    /** Sums the changes along an axis on a lattice of three points a side. */
    private double changeAlong(int axis, Field guide) {
        int second = (axis + 1) % 3;
        int third = (axis + 2) % 3;
        int secondCount = interior[second].isPoint() ? 1 : 3;
        int thirdCount = interior[third].isPoint() ? 1 : 3;
        double[] sample = new double[3];
        double change = 0;
        for (int line = 0; line < secondCount * thirdCount; line++) {
            int row = line / secondCount;
            sample[second] = interior[second].at(line % secondCount / 2.0);
            sample[third] = interior[third].at(row / 2.0);
            sample[axis] = interior[axis].low();
            double atLow = chart.value(guide, sample);
            sample[axis] = interior[axis].high();
            change += Math.abs(chart.value(guide, sample) - atLow);
        }
        return change;
    }
}
