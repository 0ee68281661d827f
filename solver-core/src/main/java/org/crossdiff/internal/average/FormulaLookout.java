package org.crossdiff.internal.average;

import java.util.ArrayList;
import java.util.List;

/** Finds jumps as the zeros of a formula's switches, and pulses by bisection wherever its bounds leave room for one. */
final class FormulaLookout extends Lookout {
    private static final int EVALUATIONS = 8000;

    private final Course course;
    private final PiecewiseField field;

    /** The factors in time of a sum of products, which speak for all places; or else the formula at some places. */
    private final List<Signal> signals = new ArrayList<>();

    FormulaLookout(Course course, PiecewiseField field) {
        this.course = course;
        this.field = field;
        for (PiecewiseField.Product product : course.products) {
            if (product.time().variesInTime()) {
                signals.add(new Signal(product.time(), new TimeChart(0, 0, 0, 0)));
            }
        }
        if (course.products.isEmpty()) {
            for (double[] probe : course.places.probes(PROBES)) {
                signals.add(new Signal(field, new TimeChart(probe, 0)));
            }
        }
    }

    @Override
    public double first(double from, double to) {
        double first = to;
        Cuts cuts = course.cuts(new Interval(from, to));
        for (int piece = cuts.pieces() - 1; piece > 0; piece--) {
            Interval jump = around(cuts.piece(piece).low());
            if (from < jump.low() && jump.high() < to) {
                first = cuts.piece(piece).low();
            }
        }
        if (!course.isGentle(inside(from, first))) {
            for (Signal signal : signals) {
                first = signal.intoPulse(from, first);
            }
        }
        return first;
    }

    @Override
    public boolean jumpsAt(double time) {
        Interval now = around(time);
        return !field.isSmooth() && course.breaksIn(now) && signals.stream().anyMatch(signal -> signal.jumpsIn(now));
    }

    private record Signal(PiecewiseField formula, TimeChart chart) {
        /** A kink may start from zero, so a jump must also outweigh the change just after it. */
        boolean jumpsIn(Interval now) {
            double before = at(now.low());
            double after = at(now.high());
            return differ(before, after)
                    && Math.abs(after - before) > 4 * Math.abs(at(now.at(2)) - after)
                    && Math.abs(after - before) > 4 * Math.abs(at(now.at(-1)) - before);
        }

        /** Shortens a step until no pulse lies wholly in it. */
        double intoPulse(double from, double to) {
            double past = formula.bound(box(new Interval(0, to))).magnitude();
            double noise = Double.isFinite(past) ? NOISE * past : 0;
            Allowance effort = new Allowance(EVALUATIONS, Care.IN_TIME);
            double end = to;
            while (true) {
                Interval step = inside(from, end);
                double found = search(step, calm(at(step.low()), at(step.high()), noise), effort);
                if (Double.isNaN(found)) {
                    return end;
                }
                end = found;
            }
        }

        /** Returns a time at which the value is not calm, or NaN. It is calm at the span's ends. */
        private double search(Interval span, Interval calm, Allowance effort) {
            effort.spend(2 * Allowance.BOUND);
            if (!effort.remains() || !calm.isKnown() || span.width() < 16 * SAME_TIME * span.high()) {
                return Double.NaN;
            }
            Interval bound = formula.bound(box(span));
            if ((bound.low() >= calm.low() && bound.high() <= calm.high())
                    || formula.slope(box(span), TimeChart.FORWARD).keepsSign()) {
                return Double.NaN;
            }
            double value = at(span.middle());
            if (value < calm.low() || value > calm.high()) {
                return span.middle();
            }
            double found = search(new Interval(span.low(), span.middle()), calm, effort);
            return Double.isNaN(found) ? search(new Interval(span.middle(), span.high()), calm, effort) : found;
        }

        private Interval[] box(Interval span) {
            return chart.image(TimeChart.parameters(span));
        }

        private double at(double time) {
            return chart.at(formula, time);
        }
    }
}
