package org.crossdiff.cli.stored;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.crossdiff.cli.stored.Samples.Places;

/** Reads a column between the places where it is given. Every kind is exact for linear data. */
@FunctionalInterface
interface Interpolant {
    /** The share of an axis by which a point may miss its end, for positions that were rounded when written. */
    double SLACK = 1e-6;

    /** Returns the value at a point, or NaN outside the places. */
    double at(double[] point);

    static Interpolant of(Places places, double[] values) {
        FluidCells fluid = places.fluid();
        if (fluid != null) {
            return new FluidInterpolant(fluid, places.positions(), values);
        }
        double[][] nodes = places.nodes();
        if (nodes != null) {
            return onGrid(nodes, places.positions(), values);
        }
        int[] given = IntStream.range(0, values.length)
                .filter(row -> !Double.isNaN(values[row]))
                .toArray();
        if (given.length == 0) {
            return point -> Double.NaN;
        }
        return places.axes().size() == 1
                ? onLine(places, values, given)
                : new ScatteredInterpolant(places.positions(), values, given);
    }

    private static Interpolant onGrid(double[][] nodes, double[][] positions, double[] values) {
        double[][] centres = new double[nodes.length][];
        for (int axis = 0, stride = 1; axis < nodes.length; stride *= centres[axis++].length) {
            centres[axis] = GridNodes.every(positions[axis], stride, nodes[axis].length - 1);
        }
        return point -> {
            for (int axis = 0; axis < nodes.length; axis++) {
                double low = nodes[axis][0];
                double high = nodes[axis][nodes[axis].length - 1];
                if (high > low && !isWithin(point[axis], low, high)) {
                    return Double.NaN;
                }
            }
            return multilinear(centres, values, point, nodes.length - 1, 0);
        };
    }

    private static Interpolant onLine(Places places, double[] values, int[] given) {
        double[] along = places.positions()[0];
        int[] order = Arrays.stream(given)
                .boxed()
                .sorted(Comparator.comparingDouble(row -> along[row]))
                .mapToInt(row -> row)
                .toArray();
        double[][] positions = {
            Arrays.stream(order).mapToDouble(row -> along[row]).toArray()
        };
        double[] sorted = Arrays.stream(order).mapToDouble(row -> values[row]).toArray();
        double[] volumes = places.volumes();
        double low = positions[0][0] - (volumes == null ? 0 : volumes[order[0]]);
        double high = positions[0][order.length - 1] + (volumes == null ? 0 : volumes[order[order.length - 1]]);
        return point -> isWithin(point[0], low, high) ? multilinear(positions, sorted, point, 0, 0) : Double.NaN;
    }

    private static boolean isWithin(double position, double low, double high) {
        double slack = SLACK * (high - low);
        return position >= low - slack && position <= high + slack;
    }

    /** Beyond the outermost centres, the line through the last two goes on. */
    private static double multilinear(double[][] centres, double[] values, double[] point, int axis, int outerIndex) {
        if (axis < 0) {
            return values[outerIndex];
        }
        double[] along = centres[axis];
        int found = Arrays.binarySearch(along, point[axis]);
        int lower = found >= 0 ? found : Math.max(0, Math.min(along.length - 2, -found - 2));
        double first = multilinear(centres, values, point, axis - 1, outerIndex * along.length + lower);
        if (found >= 0 || along.length == 1 || along[lower + 1] == along[lower]) {
            return first;
        }
        double second = multilinear(centres, values, point, axis - 1, outerIndex * along.length + lower + 1);
        return first + (point[axis] - along[lower]) / (along[lower + 1] - along[lower]) * (second - first);
    }
}
