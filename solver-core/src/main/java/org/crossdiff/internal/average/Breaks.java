package org.crossdiff.internal.average;

/** Finds where a field jumps or bends along a line of a chart. */
interface Breaks {
    /** Adds the breaks on the line through {@code point} along an axis, within a range. It may move the point. */
    void find(double[] point, int axis, Interval range, Cuts into);
}
