package org.crossdiff.internal.linear.grid;

import java.util.Arrays;

/** One axis of one multigrid level. */
public final class Axis {
    /** Two cells merge if together they are at most this much wider than the level aims at. */
    private static final double MERGE_SLACK = 1.42;

    final double[] width;
    final double[] extent;
    private final End low;
    private final End high;

    /** What lies beyond an end of the axis. */
    public enum End {
        WALL,
        FIXED,
        PERIODIC
    }

    /** The cells' widths steer coarsening; their extents are this axis's factors of the volumes. */
    public Axis(double[] width, double[] extent, End low, End high) {
        this.width = width;
        this.extent = extent;
        this.low = low;
        this.high = high;
    }

    static Axis absent() {
        return new Axis(new double[] {Double.POSITIVE_INFINITY}, new double[] {1}, End.WALL, End.WALL);
    }

    public int count() {
        return width.length;
    }

    public boolean isPeriodic() {
        return low == End.PERIODIC;
    }

    /** Returns the index of the cell that stands at {@code index}, which may be one past either end. */
    int wrapped(int index) {
        return isPeriodic() ? Math.floorMod(index, count()) : index;
    }

    End end(int direction) {
        return direction < 0 ? low : high;
    }

    /** Returns the distance across the face below a cell: between centres, or from a centre to the end. */
    double distance(int face) {
        return (widthOrZero(wrapped(face - 1)) + widthOrZero(wrapped(face))) / 2;
    }

    boolean isEnd(int face) {
        return !isPeriodic() && (face == 0 || face == count());
    }

    double narrowestPair() {
        double narrowest = Double.POSITIVE_INFINITY;
        for (int i = 1; i < count(); i++) {
            narrowest = Math.min(narrowest, width[i - 1] + width[i]);
        }
        return narrowest;
    }

    /**
     * Merges only the pairs that stay near the target width. Narrow cells are the strongly coupled ones, so stretched
     * and graded grids grow more isotropic level by level, and a point smoother is enough.
     */
    AxisMap coarsen(double target) {
        int[] first = new int[count() + 1];
        int groups = 0;
        int i = 0;
        while (i < count()) {
            first[groups++] = i;
            i += i + 1 < count() && width[i] + width[i + 1] <= MERGE_SLACK * target ? 2 : 1;
        }
        first[groups] = count();
        int[] starts = Arrays.copyOf(first, groups + 1);
        return new AxisMap(this, new Axis(merged(width, starts), merged(extent, starts), low, high), starts);
    }

    private double widthOrZero(int index) {
        return index >= 0 && index < count() ? width[index] : 0;
    }

    private static double[] merged(double[] values, int[] first) {
        double[] sums = new double[first.length - 1];
        for (int group = 0; group < sums.length; group++) {
            for (int i = first[group]; i < first[group + 1]; i++) {
                sums[group] += values[i];
            }
        }
        return sums;
    }
}
