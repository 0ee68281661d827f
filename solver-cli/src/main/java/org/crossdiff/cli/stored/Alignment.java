package org.crossdiff.cli.stored;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.crossdiff.cli.input.Axes;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.stored.Samples.Places;
import org.jspecify.annotations.Nullable;

/**
 * Brings the columns of two sides to the same places.
 *
 * @param method how, in words
 * @param weights the fluid's volumes in those places, if they are cells
 * @param first moves a column of the first side; NaN is a blank cell, and {@link #OUTSIDE} a place out of its reach
 * @param notes why the result may mislead
 */
public record Alignment(
        String method,
        double @Nullable [] weights,
        UnaryOperator<double[]> first,
        UnaryOperator<double[]> second,
        List<String> notes,
        SolidMismatch solids) {
    public static final double OUTSIDE = Double.POSITIVE_INFINITY;

    public static Alignment of(Samples a, Samples b) {
        Places first = a.places();
        Places second = b.places();
        if (first.axes().isEmpty() || second.axes().isEmpty()) {
            return rowByRow(a, b);
        }
        if (!first.axes().equals(second.axes())) {
            throw new UserError(a.file() + " has values by " + String.join(", ", first.axes()) + " but " + b.file()
                    + " by " + String.join(", ", second.axes()) + "; give both the same columns of position or time");
        }
        if (coincide(first, second)) {
            return direct(first, second, List.of());
        }
        if (first.nodes() != null && second.nodes() != null) {
            return averaged(a, b);
        }
        return rank(a) >= rank(b) ? interpolated(a, b) : interpolated(b, a).swapped();
    }

    private Alignment swapped() {
        return new Alignment(method, weights, second, first, notes, solids);
    }

    private static Alignment rowByRow(Samples a, Samples b) {
        Samples bare = a.places().axes().isEmpty() ? a : b;
        if (a.places().count() != b.places().count()) {
            throw new UserError(bare.file() + " has no column named time or x, and the two sides have "
                    + a.places().count() + " and " + b.places().count()
                    + " rows; add that header, with values in the units of the case");
        }
        return direct(
                a.places(),
                b.places(),
                List.of(bare.file() + " has no column named time or x, so its rows are taken in order"));
    }

    private static Alignment direct(Places a, Places b, List<String> notes) {
        Places places = a.areCells() && (a.porosities() != null || b.porosities() == null) ? a : b;
        return new Alignment(
                count(places) + ", one to one",
                places.fluidVolumes(),
                UnaryOperator.identity(),
                UnaryOperator.identity(),
                notes,
                SolidMismatch.NONE);
    }

    /** A frame of version 1.0.0 has centroids for a mesh's centres; equal volumes then show one mesh. */
    static boolean coincide(Places a, Places b) {
        if (a.count() != b.count()) {
            return false;
        }
        double[] volumes = a.volumes();
        double[] others = b.volumes();
        boolean oneMesh = a.nodes() == null
                && b.nodes() == null
                && a.porosities() == null
                && b.porosities() == null
                && volumes != null
                && others != null
                && IntStream.range(0, a.count()).allMatch(cell -> Math.abs(volumes[cell] / others[cell] - 1) < 1e-6);
        for (int axis = 0; axis < a.axes().size(); axis++) {
            double[] along = a.positions()[axis];
            double span = Arrays.stream(along).max().orElse(0)
                    - Arrays.stream(along).min().orElse(0);
            for (int row = 0; row < along.length; row++) {
                if (Math.abs(along[row] - b.positions()[axis][row]) > (oneMesh ? 0.25 : 1e-12) * span) {
                    return false;
                }
            }
        }
        return true;
    }

    private static Alignment averaged(Samples a, Samples b) {
        double[][] first = Objects.requireNonNull(a.places().nodes());
        double[][] second = Objects.requireNonNull(b.places().nodes());
        double[][] common = new double[first.length][];
        StringJoiner shape = new StringJoiner(" x ", "averaged onto ", " cells");
        for (int axis = 0; axis < common.length; axis++) {
            if (!haveSameEnds(first[axis], second[axis])) {
                throw new UserError(a.file() + " and " + b.file() + " cover different ranges of "
                        + Axes.NAMES.get(axis) + " (" + range(first[axis]) + " and " + range(second[axis])
                        + "); compare fields on one domain");
            }
            common[axis] = first[axis].length <= second[axis].length ? first[axis] : second[axis];
            shape.add(Integer.toString(common[axis].length - 1));
        }
        Averaging fromFirst = new Averaging(first, volumesOnGrid(a.places()), common);
        Averaging fromSecond = new Averaging(second, volumesOnGrid(b.places()), common);
        double[] weights = fromFirst.targetVolumes();
        if (a.places().porosities() != null || b.places().porosities() != null) {
            // The fluid that both have, so that the order of the sides does not matter.
            weights = IntStream.range(0, weights.length)
                    .mapToDouble(cell ->
                            Math.min(fromFirst.targetVolumes()[cell], fromSecond.targetVolumes()[cell]))
                    .toArray();
        }
        return new Alignment(
                shape.toString(),
                weights,
                column -> fromFirst.apply(a.places().onGrid(column)),
                column -> fromSecond.apply(b.places().onGrid(column)),
                List.of(),
                SolidMismatch.onGrid(a, fromFirst, b, fromSecond));
    }

    private static double[] volumesOnGrid(Places cells) {
        return cells.onGrid(Objects.requireNonNull(cells.fluidVolumes()));
    }

    /** Nodes that were recovered from centres may be a little off, and a lone cell's are unknown. */
    static boolean haveSameEnds(double[] a, double[] b) {
        int lastA = a.length - 1;
        int lastB = b.length - 1;
        return a[0] == a[lastA]
                || b[0] == b[lastB]
                || (Math.abs(a[0] - b[0]) < Math.max(a[1] - a[0], b[1] - b[0]) / 8
                        && Math.abs(a[lastA] - b[lastB])
                                < Math.max(a[lastA] - a[lastA - 1], b[lastB] - b[lastB - 1]) / 8);
    }

    private static String range(double[] nodes) {
        return (float) nodes[0] + " to " + (float) nodes[nodes.length - 1];
    }

    /** The side of higher rank is interpolated: what a run wrote rather than measurements, and then the denser one. */
    private static long rank(Samples side) {
        boolean computed = side.places().areCells() || side.file().endsWith(RunNames.PROBES);
        return (computed ? 1L << Integer.SIZE : 0) + side.places().count();
    }

    static Alignment interpolated(Samples source, Samples target) {
        Places from = source.places();
        boolean onMesh = from.areCells() && from.nodes() == null;
        Optional<CellShapes> outlines = onMesh ? source.outlines().get() : Optional.empty();
        return new Alignment(
                source.file() + " interpolated at the other's " + count(target.places()),
                target.places().fluidVolumes(),
                outlines.isPresent() ? outlines.get().reader(from, target) : interpolator(from, target.places()),
                UnaryOperator.identity(),
                onMesh && outlines.isEmpty()
                        ? List.of(source.file() + " does not show where its walls are, so values beside a thin one"
                                + " may be mixed with those behind it; name a VTK frame, or the run's folder with"
                                + " its mesh file in place")
                        : List.of(),
                SolidMismatch.inVolume(source, target));
    }

    private static String count(Places places) {
        return places.count() + (places.areCells() ? " cells" : places.areTimes() ? " times" : " points");
    }

    private static UnaryOperator<double[]> interpolator(Places from, Places to) {
        return column -> {
            Interpolant interpolant = Interpolant.of(from, column);
            double[] values = new double[to.count()];
            for (int row = 0; row < values.length; row++) {
                double value = interpolant.at(to.point(row));
                values[row] = Double.isNaN(value) ? OUTSIDE : value;
            }
            return values;
        };
    }
}
