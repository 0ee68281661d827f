package org.crossdiff.internal.forcing;

import org.crossdiff.internal.average.Course;
import org.crossdiff.internal.average.Interval;
import org.crossdiff.internal.parallel.Reduction;

/**
 * How far BDF2's extrapolation of a rate or flux went past zero. After a jump it does so by much, and the step must be
 * of first order. A smooth wave that touches zero does so a little in every step, and must keep its order.
 */
final class Overshoot {
    /** Of the extrapolation, summed over all places. A wave stays below it at 80 steps a period or more. */
    private static final double SLIGHT = 3e-3;

    /** Of the field's greatest size so far, as in the far tail of a pulse. */
    private static final double NEGLIGIBLE = 1e-9;

    static final int QUANTITIES = 3;

    private double extrapolated;
    private double past;
    private double worst;

    /** Notes one place: what the extrapolation added, and how far past zero that led, or 0. */
    void see(double extrapolation, double pastZero) {
        extrapolated += Math.abs(extrapolation);
        past += pastZero;
        worst = pastZero > worst ? pastZero : worst;
    }

    /** Fills a tile's first {@link #QUANTITIES}. */
    void putInto(Reduction reduction, int tile) {
        reduction.put(0, tile, extrapolated);
        reduction.put(1, tile, past);
        reduction.put(2, tile, worst);
    }

    static Overshoot total(Reduction reduction) {
        Overshoot total = new Overshoot();
        total.extrapolated = reduction.sum(0);
        total.past = reduction.sum(1);
        total.worst = reduction.max(2);
        return total;
    }

    boolean occurred() {
        return worst > 0;
    }

    boolean isNegligible(Course course, Span span) {
        return worst <= NEGLIGIBLE * course.size(new Interval(0, span.to())) && isSmooth(course, span);
    }

    boolean isSlight(Course course, Span span) {
        return past <= SLIGHT * extrapolated && isSmooth(course, span);
    }

    private static boolean isSmooth(Course course, Span span) {
        return !course.breaksIn(span.previous().hull(span.own()));
    }
}
