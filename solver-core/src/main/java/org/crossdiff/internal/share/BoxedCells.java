package org.crossdiff.internal.share;

import java.util.function.IntPredicate;

/** Some of a grid's cells, which can be had a box at a time, so that no rank need hold them all. */
public interface BoxedCells extends IntPredicate {
    /** Returns a test of the cells in a range of slabs across an axis, which it numbers from 0 with x fastest. */
    IntPredicate within(int axis, int first, int end);
}
