package org.crossdiff.internal.average;

import java.util.List;
import org.crossdiff.model.Field;

/** Finds the pulses of a field that can only be sampled by looking at even strides, and its jumps by bisection. */
final class SamplingLookout extends Lookout {
    private static final int LOOKS_IN_RUN = 1 << 14;
    private static final int LOOKS_IN_ENDLESS_STEP = 64;

    private final Course course;
    private final Field field;
    private final double end;
    private final List<TimeChart> probes;
    private double noise = Double.NaN;

    SamplingLookout(Course course, double end) {
        this.course = course;
        this.end = end;
        field = course.field;
        probes = course.places.probes(PROBES).stream()
                .map(probe -> new TimeChart(probe, 0))
                .toList();
    }

    @Override
    public double first(double from, double to) {
        double stride = Double.isFinite(end) ? end / LOOKS_IN_RUN : (to - from) / LOOKS_IN_ENDLESS_STEP;
        double first = to;
        for (TimeChart probe : probes) {
            first = ontoJump(probe, from, intoPulse(probe, from, first, stride));
        }
        return first;
    }

    @Override
    public boolean jumpsAt(double time) {
        return time > 0 && probes.stream().anyMatch(probe -> jumpsAt(probe, time));
    }

    private double intoPulse(TimeChart probe, double from, double to, double stride) {
        Interval step = inside(from, to);
        Interval calm = calm(probe.at(field, step.low()), probe.at(field, step.high()), 0);
        for (int strides = 1; from + (strides + 0.5) * stride < to; strides++) {
            double value = probe.at(field, from + strides * stride);
            double excess = Math.max(calm.low() - value, value - calm.high());
            if (excess > 0 && excess > noise()) {
                return from + strides * stride;
            }
        }
        return to;
    }

    private double ontoJump(TimeChart probe, double from, double to) {
        Cuts cuts = new Cuts(new Interval(from, to));
        new SampledJumps(field, probe, new Allowance(0, Care.IN_TIME)).find(new double[3], 0, inside(from, to), cuts);
        for (int piece = 1; piece < cuts.pieces(); piece++) {
            double jump = cuts.piece(piece).low();
            if (from < around(jump).low() && around(jump).high() < to && jumpsAt(probe, jump)) {
                return jump;
            }
        }
        return to;
    }

    private boolean jumpsAt(TimeChart probe, double time) {
        double before = probe.at(field, around(time).low());
        double after = probe.at(field, around(time).high());
        return differ(before, after) && Math.abs(after - before) > noise();
    }

    /** Near a zero, the steps of round-off are large beside the value, and would each pass for a jump. */
    private double noise() {
        if (Double.isNaN(noise)) {
            noise = NOISE * course.size(new Interval(0, Double.isFinite(end) ? end : 1));
        }
        return noise;
    }
}
