package org.crossdiff.internal.forcing;

import java.util.List;
import org.crossdiff.internal.average.Lookout;

/** Watches all boundary values and rates for the jumps and pulses that an adaptive step must not pass. */
public final class Pulses {
    private final List<Lookout> lookouts;

    Pulses(List<Lookout> lookouts) {
        this.lookouts = lookouts;
    }

    /** Returns where a step from {@code from} must end: on the first jump, within the first pulse, or at {@code to}. */
    public double first(double from, double to) {
        double first = to;
        for (Lookout lookout : lookouts) {
            first = lookout.first(from, first);
        }
        return first;
    }

    public boolean jumpAt(double time) {
        for (Lookout lookout : lookouts) {
            if (lookout.jumpsAt(time)) {
                return true;
            }
        }
        return false;
    }
}
