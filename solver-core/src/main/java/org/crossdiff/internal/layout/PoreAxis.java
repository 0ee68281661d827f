package org.crossdiff.internal.layout;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.crossdiff.internal.linear.graph.Lattice;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Grid;

/** One axis of a {@link PoreGraph}, with the indices of the whole grid. One that the grid lacks has a single cell of extent 1. */
final class PoreAxis {
    final int axis;

    /** Between the cells of the share, and from its first cell to its last. */
    final int stride;

    final int span;
    final boolean periodic;
    final double[] extents;

    /** Two for each cell; see {@link Grid#halfResistance}. */
    final double[] halves;

    /** Like the halves, these are made equal where only the rounding of nodes parts them, so that equal faces have equal bits. */
    final double[] evenExtents;

    private final int shift;
    private final int mask;

    PoreAxis(Share share, int[] counts, int axis) {
        this.axis = axis;
        Grid grid = (Grid) share.whole;
        stride = Medium.stride((Grid) share.mesh, axis);
        span = stride * (((Grid) share.mesh).cells(axis) - 1);
        periodic = grid.isPeriodic(axis) && counts[axis] > 1;
        shift = Lattice.shift(counts, axis);
        mask = (1 << (Lattice.shift(counts, axis + 1) - shift)) - 1;
        extents = IntStream.range(0, counts[axis])
                .mapToDouble(i -> grid.extent(axis, i))
                .toArray();
        boolean present = axis < grid.dimension();
        halves = present ? evened(Medium.halves(grid, axis), grid) : new double[0];
        evenExtents = present ? evened(extents, grid) : extents;
    }

    /** Returns an index's part of a {@linkplain Lattice place}. */
    long place(int index) {
        return (long) index << shift;
    }

    int indexAt(long place) {
        return (int) (place >>> shift) & mask;
    }

    private double[] evened(double[] values, Grid grid) {
        double low = grid.node(axis, 0);
        double high = grid.node(axis, extents.length);
        double rounding = 8 * Math.ulp(Math.max(-low, high)) * extents.length / (high - low);
        double mean = Arrays.stream(values).average().orElseThrow();
        boolean even = Double.isFinite(mean)
                && Arrays.stream(values).allMatch(value -> Math.abs(value - mean) <= rounding * mean);
        return even ? Arrays.stream(values).map(value -> mean).toArray() : values;
    }
}
