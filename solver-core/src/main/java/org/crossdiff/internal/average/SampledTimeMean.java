package org.crossdiff.internal.average;

import java.util.List;
import org.crossdiff.model.Field;

/** The mean over a span of time, in equal panels, of a field that can only be sampled. It is a field in space. */
record SampledTimeMean(Field field, Interval span, int panels, int evaluations, double scale, Doubts doubts)
        implements Field {
    /** Simpson's and Gauss's rules agree this well only without a jump, and Gauss's is then far better still. */
    private static final double AGREEMENT = 1e-6;

    private static final int EVALUATIONS_AT_ALL_PROBES = 10_000;
    private static final int LEAST_PANELS = 32;
    private static final int PANELS_AT_ALL_PROBES = 128;

    /** Takes many panels only if they show, at one of the probes, something that one panel misses. */
    static SampledTimeMean of(Field field, List<double[]> probes, Interval span, double scale, Doubts doubts) {
        int evaluations = EVALUATIONS_AT_ALL_PROBES / probes.size();
        SampledTimeMean coarse = new SampledTimeMean(field, span, 1, evaluations, scale, doubts);
        SampledTimeMean fine = new SampledTimeMean(
                field, span, Math.max(LEAST_PANELS, PANELS_AT_ALL_PROBES / probes.size()), evaluations, scale, doubts);
        for (double[] probe : probes) {
            if (Math.abs(Places.valueAt(fine, probe, 0) - Places.valueAt(coarse, probe, 0))
                    > Care.EACH_STEP.smoothTolerance * scale) {
                return fine;
            }
        }
        return coarse;
    }

    @Override
    public double at(double x, double y, double z, double t) {
        TimeChart chart = new TimeChart(x, y, z, span.high());
        Allowance effort = new Allowance(evaluations, Care.IN_TIME);
        double first = mean(chart, 0, effort);
        double offset = 0;
        for (int panel = 1; panel < panels; panel++) {
            offset += mean(chart, panel, effort) - first;
        }
        return first + offset / panels;
    }

    @Override
    public boolean variesInTime() {
        return false;
    }

    private double mean(TimeChart chart, int index, Allowance effort) {
        Interval panel = new Interval(span.at((double) index / panels), span.at((index + 1.0) / panels));
        Interval ends = TimeChart.interior(panel);
        double middle = chart.at(field, panel.middle());
        double simpson = ((chart.at(field, ends.low()) - middle) + (chart.at(field, ends.high()) - middle)) / 6;
        double gauss = Quadrature.weight(0, 1)
                * ((chart.at(field, panel.at(Quadrature.position(1))) - middle)
                        + (chart.at(field, panel.at(Quadrature.position(2))) - middle));
        return !effort.remains() || Math.abs(simpson - gauss) <= AGREEMENT * (Math.abs(middle) + AGREEMENT * scale)
                ? middle + gauss
                : chart.mean(field, panel, Math.max(scale, Math.abs(middle)), effort, doubts);
    }
}
