package org.crossdiff.internal.average;

import java.util.function.DoubleUnaryOperator;

/** Finds a zero by the Illinois method and then bisection. */
final class Root {
    private static final int SECANT_STEPS = 12;
    private static final int MAX_STEPS = 80;

    private Root() {}

    /** Adds the zero, if the ends of the range have opposite signs. */
    static void add(DoubleUnaryOperator function, Interval range, Cuts into) {
        double old = range.low();
        double latest = range.high();
        double atOld = function.applyAsDouble(old);
        double atLatest = function.applyAsDouble(latest);
        if (!((atOld < 0 && atLatest > 0) || (atOld > 0 && atLatest < 0))) {
            return;
        }
        double resolution = Math.ulp(range.magnitude());
        for (int step = 0; step < MAX_STEPS && atLatest != 0 && Math.abs(latest - old) > 2 * resolution; step++) {
            double share = atLatest / (atLatest - atOld);
            double move = (old - latest) * (step < SECANT_STEPS && share >= 0 && share < 1 ? share : 0.5);
            double next = latest + Math.copySign(Math.max(Math.abs(move), resolution), old - latest);
            double atNext = function.applyAsDouble(next);
            if ((atNext < 0) != (atLatest < 0)) {
                old = latest;
                atOld = atLatest;
            } else {
                atOld /= 2;
            }
            latest = next;
            atLatest = atNext;
        }
        into.add(latest);
    }
}
