package org.crossdiff.cli.stored;

import java.util.Arrays;

/**
 * Averages a field from one grid onto another over the same box, by the exact overlaps of their cells, so that its
 * integral is kept. The grids need not be nested. It allocates nothing once made, and is for one thread at a time.
 */
public final class Averaging {
    /** A share of a cell that is no more than the rounding of its nodes. */
    static final double SLIVER = 1e-6;

    private final Axis[] axes;
    private final double[] volumes;
    private final double[] amounts;
    private final double[] targetVolumes;

    /** By cell of the second grid, the share that is not solid in the first; empty if nothing is solid. */
    private final double[] openShares;

    /** Takes both grids' nodes by axis, and the fluid's volume in the first one's cells, with x fastest; 0 in a solid. */
    public Averaging(double[][] fromNodes, double[] volumes, double[][] toNodes) {
        this.volumes = volumes;
        amounts = new double[volumes.length];
        axes = new Axis[fromNodes.length];
        int inner = 1;
        int outer = volumes.length;
        for (int axis = 0; axis < axes.length; axis++) {
            outer /= fromNodes[axis].length - 1;
            axes[axis] = new Axis(fromNodes[axis], toNodes[axis], inner, outer);
            inner *= toNodes[axis].length - 1;
        }
        targetVolumes = collect(volumes).clone();
        openShares = Arrays.stream(volumes).anyMatch(volume -> volume == 0) ? openShares() : new double[0];
    }

    private double[] openShares() {
        Arrays.setAll(amounts, cell -> volumes[cell] == 0 ? 0 : 1);
        double[] open = collect(amounts).clone();
        Arrays.fill(amounts, 1);
        double[] all = collect(amounts);
        Arrays.setAll(open, cell -> open[cell] / all[cell]);
        return open;
    }

    /** Returns the share of a cell of the second grid that is not solid in the first, counted in the first's cells. */
    double openShare(int cell) {
        return openShares.length == 0 ? 1 : openShares[cell];
    }

    /** Returns whether the first grid agrees that a cell of the second is wholly solid, or that none of it is. */
    public boolean agreesOn(int cell, boolean isSolid) {
        return Math.abs(openShare(cell) - (isSolid ? 0 : 1)) <= SLIVER;
    }

    /** Returns the volume that each cell of the second grid takes from the first. */
    double[] targetVolumes() {
        return targetVolumes;
    }

    /** Returns the averages, NaN where there is no fluid, in an array that the next call overwrites. */
    public double[] apply(double[] values) {
        for (int cell = 0; cell < amounts.length; cell++) {
            amounts[cell] = volumes[cell] == 0 ? 0 : volumes[cell] * values[cell];
        }
        double[] averages = collect(amounts);
        for (int cell = 0; cell < averages.length; cell++) {
            averages[cell] = openShare(cell) > SLIVER ? averages[cell] / targetVolumes[cell] : Double.NaN;
        }
        return averages;
    }

    private double[] collect(double[] byCell) {
        double[] result = byCell;
        for (Axis axis : axes) {
            result = axis.collect(result);
        }
        return result;
    }

    /** Collects along one axis of an array laid out as [outer][axis][inner]. */
    private static final class Axis {
        private final int sourceCount;
        private final int inner;
        private final int outer;
        /** For each target node: the source cell that it cuts, and the share of that cell below it. */
        private final int[] cut;

        private final double[] below;
        private final double[] result;

        Axis(double[] from, double[] to, int inner, int outer) {
            this.inner = inner;
            this.outer = outer;
            sourceCount = from.length - 1;
            cut = new int[to.length];
            below = new double[to.length];
            for (int node = 1; node < to.length - 1; node++) {
                int found = Arrays.binarySearch(from, to[node]);
                int cell = Math.max(0, Math.min(sourceCount - 1, found >= 0 ? found : -found - 2));
                cut[node] = cell;
                below[node] = Math.max(0, Math.min(1, (to[node] - from[cell]) / (from[cell + 1] - from[cell])));
            }
            cut[to.length - 1] = sourceCount - 1;
            below[to.length - 1] = 1;
            result = new double[outer * (to.length - 1) * inner];
        }

        double[] collect(double[] amounts) {
            int next = 0;
            for (int block = 0; block < outer; block++) {
                for (int cell = 0; cell < cut.length - 1; cell++) {
                    for (int offset = 0; offset < inner; offset++) {
                        int first = (block * sourceCount + cut[cell]) * inner + offset;
                        int last = (block * sourceCount + cut[cell + 1]) * inner + offset;
                        result[next++] = sum(amounts, first, last)
                                + (below[cell + 1] * amounts[last] - below[cell] * amounts[first]);
                    }
                }
            }
            return result;
        }

        /** Two partial sums, because one would wait for each addition in turn. */
        private double sum(double[] amounts, int from, int to) {
            double even = 0;
            double odd = 0;
            int i = from;
            for (; i < to - inner; i += 2 * inner) {
                even += amounts[i];
                odd += amounts[i + inner];
            }
            return even + odd + (i < to ? amounts[i] : 0);
        }
    }
}
