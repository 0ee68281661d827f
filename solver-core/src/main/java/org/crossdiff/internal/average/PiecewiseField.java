package org.crossdiff.internal.average;

import java.util.List;
import org.crossdiff.model.Field;

/**
 * A field that can say where it jumps or bends, so that averaging need not find that out by sampling. A box or a
 * direction may have the time as a fourth axis; one without it speaks of t = 0.
 */
public interface PiecewiseField extends Field {
    /** Returns a bit for each axis of space that the value depends on; x is bit 0. */
    int axes();

    /** Returns whether there is no jump or kink anywhere. */
    boolean isSmooth();

    /** Returns a field that equals this one in the box, without the branches that are never taken there. */
    PiecewiseField within(Interval[] box);

    /** Returns an interval that holds every value in the box. */
    Interval bound(Interval[] box);

    /** Returns an interval that holds the derivative, anywhere in the box, along any of the given vectors. */
    Interval slope(Interval[] box, Interval[] direction);

    /** Like {@link #slope}, but only where there is no jump. */
    Interval slopeBetweenBreaks(Interval[] box, Interval[] direction);

    /** Returns fields whose zeros hold every jump and kink. Each is smooth between the zeros of those before it. */
    List<PiecewiseField> switches();

    /** Returns a few terms that sum to this field in a box of space and time, or none if there are no such. */
    List<Product> products(Interval[] box);

    /** A field in space times a field in time. */
    record Product(PiecewiseField space, PiecewiseField time) {}

    @Override
    default boolean variesInSpace() {
        return axes() != 0;
    }
}
