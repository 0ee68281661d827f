package org.crossdiff.internal.scheme;

import org.crossdiff.internal.linear.CorrectionSolver;

/**
 * How far one run of Newton's method must bring its estimate of the error. The goal falls whenever the run shows that
 * the estimate is worth less than was thought. Nothing is kept for the next run, so a restart changes no bit.
 */
final class Goal {
    /** The estimate is good to some tens of per cent. */
    private static final double SAFETY = 0.75;

    private static final double ROUND_OFF = 4e-15;

    /** Below this, an estimate that no longer falls has met the floor. */
    private static final double NEAR_ROUND_OFF = 1e-12;

    /** An estimate that is mostly noise says no more than the order of the error. */
    private static final double NOISY = 10;

    private final double tolerance;
    private final double blindness;
    private double value;

    /** The estimate may fall short by the factor {@code blindness} without showing it. */
    Goal(double tolerance, double blindness) {
        this.tolerance = tolerance;
        this.blindness = blindness;
        value = allowingFor(1);
    }

    double value() {
        return value;
    }

    boolean isNearRoundOff(double error) {
        return error <= NEAR_ROUND_OFF / blindness;
    }

    /** Returns whether neither the goal nor this estimate could be any lower. */
    boolean isExhausted(double error) {
        return value == ROUND_OFF && error <= ROUND_OFF;
    }

    boolean isMet(double error, double last) {
        return error <= value || (isNearRoundOff(error) && error > last / 2);
    }

    /** Asks for a tenth of an estimate that was not enough. */
    void undercut(double error) {
        value = Math.max(ROUND_OFF, Math.min(value, error) / 10);
    }

    /** Near the end, an estimate that a correction has not halved is noise, or the tip of an error that it hardly sees. */
    void heedProgress(double error, double last) {
        if (last < NOISY * tolerance && error > last / 2) {
            value = Math.min(value, allowingFor(NOISY));
        }
    }

    /** If a correction outgrew its estimate, the last error may do so too. */
    void heedCorrection(CorrectionSolver.Result result) {
        if (SAFETY * result.shortfall() > 1) {
            value = Math.min(value, allowingFor(result.shortfall()));
        }
    }

    private double allowingFor(double shortfall) {
        return Math.max(SAFETY * tolerance / (blindness * shortfall), ROUND_OFF);
    }
}
