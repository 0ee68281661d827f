package org.crossdiff.internal.scheme;

/**
 * The time that a step covers. BDF2 is backward Euler over {@link #implicitDt}, from the state plus {@link #share} of
 * the last step's change.
 *
 * @param dt {@code to - from}, but for rounding
 * @param before the length of the step before if this one is by BDF2, or 0 for backward Euler
 */
public record Span(double from, double to, double dt, double before) {
    double share() {
        double ratio = ratio();
        return ratio * ratio / (1 + 2 * ratio);
    }

    double implicitDt() {
        double ratio = ratio();
        return dt * (1 + ratio) / (1 + 2 * ratio);
    }

    private double ratio() {
        return before == 0 ? 0 : dt / before;
    }
}
