package org.crossdiff.internal.average;

import java.util.List;
import org.crossdiff.model.Field;

/**
 * A field that can say where it jumps or bends, so that averaging need not find that out by sampling. All methods speak
 * of t = 0.
 */
public interface PiecewiseField extends Field {
    /** Returns a bit for each axis that the value depends on; x is bit 0. */
    int axes();

    /** Returns whether there is no jump or kink anywhere. */
    boolean isSmooth();

    /** Returns a field that equals this one in the box, without the branches that are never taken there. */
    PiecewiseField within(Interval[] box);

    /** Returns an interval that holds every value in the box. */
    Interval bound(Interval[] box);

    /** Returns an interval that holds the derivative, anywhere in the box, along any of the given vectors. */
    Interval slope(Interval[] box, Interval[] direction);

    /** Returns fields whose zeros hold every jump and kink. Each is smooth between the zeros of those before it. */
    List<PiecewiseField> switches();
}
