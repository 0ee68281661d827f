package org.crossdiff.internal.time;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;

/**
 * When steps and outputs fall.
 *
 * @param end infinite for a run to the steady state
 * @param step the fixed step, or 0
 * @param tolerance the local error of adaptive steps, or 0
 * @param outputTimes rising
 * @param outputEvery the interval between further outputs, or 0
 */
public record Schedule(
        double end, double step, double tolerance, int order, List<Double> outputTimes, double outputEvery) {
    /** Times closer than this share of a step are the same time. */
    private static final double SLACK = 1e-9;

    public boolean seeksSteadyState() {
        return Double.isInfinite(end);
    }

    /** Returns whether only the steady state is asked for, and not the way there. */
    public boolean skipsTransient() {
        return seeksSteadyState() && step == 0 && tolerance == 0;
    }

    /** Returns this schedule with adaptive steps of second order, which heed no interval between outputs. */
    public Schedule followingPath(double localError) {
        return new Schedule(end, 0, localError, 2, outputTimes, 0);
    }

    /** Returns this schedule as it would be if the run were extended. */
    Schedule withoutEnd() {
        return new Schedule(Double.POSITIVE_INFINITY, step, tolerance, order, outputTimes, outputEvery);
    }

    /** Returns the first listed output time or end that lies after {@code time}. */
    double nextListed(double time) {
        int found = Collections.binarySearch(outputTimes, time);
        for (double output : outputTimes.subList(found < 0 ? -found - 1 : found, outputTimes.size())) {
            if (output > time + rounding(time) && output < end - rounding(output)) {
                return output;
            }
        }
        return end;
    }

    /** Returns the first output time or end that lies after {@code time}. */
    double nextOutput(double time) {
        return outputEvery > 0 ? nextMultiple(outputEvery, time, nextListed(time)) : nextListed(time);
    }

    /** Returns where the fixed step from {@code time} ends. */
    double nextFixed(double time) {
        return nextMultiple(step, time, nextOutput(time));
    }

    /** Returns the length of a step, which is the fixed step itself if only rounding tells them apart. */
    double length(double from, double to) {
        return Math.abs(to - from - step) <= rounding(to) ? step : to - from;
    }

    /** Multiplies in decimal, so that the third step of 1e-5 ends at 3e-5 and not at 3.0000000000000004e-5. */
    private static double nextMultiple(double interval, double time, double stop) {
        double slack = SLACK * Math.min(interval, stop - time) + rounding(time);
        long count = (long) Math.floor((time + slack) / interval) + 1;
        double multiple =
                BigDecimal.valueOf(interval).multiply(BigDecimal.valueOf(count)).doubleValue();
        return multiple < stop - slack - rounding(multiple) ? multiple : stop;
    }

    private static double rounding(double time) {
        return 8 * Math.ulp(time);
    }
}
