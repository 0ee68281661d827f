package org.crossdiff.cli.compare;

import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * One side of a comparison: named columns of values at some places.
 *
 * @param columns reads a column by its index in {@code names}; NaN stands for a blank cell
 * @param time the time of a field, or NaN if that is unknown
 */
record Samples(Path file, Places places, List<String> names, IntFunction<double[]> columns, double time) {

    /**
     * Where the values lie: at times, at points, in cells, or, with no axes, merely in rows.
     *
     * @param positions by axis and row
     * @param volumes of the cells, if these are the cells of a mesh
     * @param nodes by axis, if the cells form a grid with x fastest
     */
    record Places(
            List<String> axes,
            int count,
            double[][] positions,
            double @Nullable [] volumes,
            double @Nullable [][] nodes) {
        static final List<String> TIME = List.of("time");
        static final List<String> SPACE = List.of("x", "y", "z");

        boolean areTimes() {
            return axes.equals(TIME);
        }

        boolean areCells() {
            return volumes != null;
        }
    }

    Samples at(double time) {
        return new Samples(file, places, names, columns, time);
    }
}
