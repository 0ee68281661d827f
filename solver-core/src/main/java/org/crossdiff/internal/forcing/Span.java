package org.crossdiff.internal.forcing;

import org.crossdiff.internal.average.Interval;

/**
 * The time that a step covers. BDF2 is backward Euler over {@link #implicitDt}, from the state plus {@link #share} of
 * the last step's change.
 *
 * @param dt {@code to - from}, but for rounding
 * @param before the length of the step before if this one is by BDF2, or 0 for backward Euler
 */
public record Span(double from, double to, double dt, double before) {
    /** A jump within this share of the time from an end of a step lies on that end. */
    private static final double ROUNDING = 1e-14;

    /** Says, for a message, when a value held. */
    static String describe(Interval span) {
        return span.isPoint() ? "t = " + span.high() : "on average from t = " + span.low() + " to " + span.high();
    }

    /** Returns a step's first and last moments, which lie clear of any jump on its ends. */
    static Interval moments(Interval step) {
        double margin = Math.min(ROUNDING * step.high(), step.width() / 16);
        return new Interval(step.low() + margin, step.high() - margin);
    }

    /** Returns the step's times, to the bit as the next step's {@link #previous} will. */
    Interval own() {
        return new Interval(Math.max(0, to - dt), to);
    }

    /** Returns the times of the step before; or, as backward Euler needs none, the step's own. */
    Interval previous() {
        return before == 0 ? own() : new Interval(Math.max(0, from - before), from);
    }

    /**
     * Returns the factor with which a source of mean + lead (mean - previous mean) delivers exactly mean times dt. That
     * source is also the value at the end of the step, to second order.
     */
    double lead() {
        return before == 0 ? 0 : dt / (dt + before);
    }

    public double share() {
        double ratio = ratio();
        return ratio * ratio / (1 + 2 * ratio);
    }

    public double implicitDt() {
        double ratio = ratio();
        return dt * (1 + ratio) / (1 + 2 * ratio);
    }

    private double ratio() {
        return before == 0 ? 0 : dt / before;
    }
}
