package org.crossdiff.cli.stored;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.crossdiff.cli.input.Axes;
import org.jspecify.annotations.Nullable;

/**
 * Named columns of values at some places.
 *
 * @param columns reads a column by its index in {@code names}; NaN stands for a blank cell
 * @param notes what the user should know of how the file was read
 * @param time the time of a field, or NaN if that is unknown
 * @param outlines looks for the outlines of a mesh's cells, which may mean reading other files
 */
public record Samples(
        Path file,
        Places places,
        List<String> names,
        IntFunction<double[]> columns,
        List<String> notes,
        double time,
        Supplier<Optional<CellShapes>> outlines) {

    Samples(Path file, Places places, List<String> names, IntFunction<double[]> columns, List<String> notes) {
        this(file, places, names, columns, notes, Double.NaN, Optional::empty);
    }

    /**
     * Where the values lie: at times, at points, in cells, or, with no axes, merely in rows.
     *
     * @param positions by axis and row
     * @param volumes of the cells, if these are the cells of a mesh
     * @param nodes by axis, if the cells form a grid with x fastest
     * @param porosities of the cells, if their case has materials
     * @param fluid which cells of that grid these are, if the others are solid
     */
    public record Places(
            List<String> axes,
            int count,
            double[][] positions,
            double @Nullable [] volumes,
            double @Nullable [][] nodes,
            double @Nullable [] porosities,
            @Nullable FluidCells fluid) {
        static final List<String> TIME = List.of("time");

        Places(
                List<String> axes,
                int count,
                double[][] positions,
                double @Nullable [] volumes,
                double @Nullable [][] nodes) {
            this(axes, count, positions, volumes, nodes, null, null);
        }

        Places withPorosities(double[] porosities) {
            return new Places(axes, count, positions, volumes, nodes, porosities, fluid);
        }

        Places among(FluidCells grid) {
            return new Places(
                    axes, count, positions, volumes, grid.nodes(), porosities, grid.hasSolids() ? grid : null);
        }

        /** Returns the volume of fluid in each cell, if these are cells. */
        double @Nullable [] fluidVolumes() {
            if (volumes == null || porosities == null) {
                return volumes;
            }
            double[] products = new double[count];
            for (int row = 0; row < count; row++) {
                products[row] = volumes[row] * porosities[row];
            }
            return products;
        }

        /** Returns a value for every cell of the grid, with 0 in solids. */
        double[] onGrid(double[] byRow) {
            return fluid == null ? byRow : fluid.spread(byRow);
        }

        public boolean hasSolids() {
            return fluid != null;
        }

        public boolean areTimes() {
            return axes.equals(TIME);
        }

        public boolean areCells() {
            return volumes != null;
        }

        public double[] point(int row) {
            double[] point = new double[positions.length];
            Arrays.setAll(point, axis -> positions[axis][row]);
            return point;
        }
    }

    public Samples at(double time) {
        return new Samples(file, places, names, columns, notes, time, outlines);
    }

    Samples outlinedBy(Supplier<Optional<CellShapes>> outlines) {
        return new Samples(file, places, names, columns, notes, time, outlines);
    }

    /** Returns what turns one of these columns into its values at the places of others. Those out of reach get NaN. */
    public UnaryOperator<double[]> readerAt(Samples others) {
        UnaryOperator<double[]> reader = Alignment.interpolated(this, others).first();
        return column -> Arrays.stream(reader.apply(column))
                .map(value -> value == Alignment.OUTSIDE ? Double.NaN : value)
                .toArray();
    }

    /** Returns places without values, from {@code positions[axis][row]}. */
    public static Samples atPoints(double[][] positions) {
        return bare(new Places(Axes.NAMES.subList(0, positions.length), positions[0].length, positions, null, null));
    }

    static Samples bare(Places places) {
        return new Samples(Path.of(""), places, List.of(), column -> new double[0], List.of());
    }
}
