package org.crossdiff.cli.stored;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.search.NearestPoints;
import org.crossdiff.cli.stored.Samples.Places;
import org.crossdiff.mesh.Mesh;
import org.jspecify.annotations.Nullable;

/** Moves a state to another mesh of the same domain. Fractions stay non-negative and sum to 1, and each amount is kept. */
public final class Transfer {
    /** Two meshes of one curved shape, or two grids with solids, may differ by this share of their fluid. */
    private static final double MOST_MISMATCH = 0.1;

    /** Beyond these shares, of the fluid in all and cell by cell, the pores are others and not just resolved otherwise. */
    private static final double MOST_KEPT = 0.02;

    private static final double MOST_MOVED = 0.25;

    private static final double ROUND_OFF = 1e-9;
    /** A cell that holds so many of the source's centres takes their mean. Any other is interpolated. */
    private static final int LEAST_TO_AVERAGE = 4;

    private final Samples source;
    private final Places from;
    private final Mesh mesh;
    private final MeshPlaces target;
    private final double[] fromVolumes;
    private final double[] toVolumes;
    private final boolean isSameMesh;
    private final boolean keepsAmounts;
    private final UnaryOperator<double[]> mover;

    /** Takes each cell's porosity, which is 0 in a solid. Refuses a source that is no field on about the same domain. */
    public Transfer(Samples source, Mesh mesh, IntToDoubleFunction porosity) {
        this.source = source;
        this.mesh = mesh;
        from = source.places();
        if (!from.areCells() || from.axes().size() != mesh.dimension()) {
            throw new UserError(source.file() + " is no field in " + mesh.dimension()
                    + "D with the centres and volumes of its cells; name the folder or a frame of such a run");
        }
        target = new MeshPlaces(mesh, porosity);
        fromVolumes = requireNonNull(from.fluidVolumes());
        toVolumes = requireNonNull(target.samples.places().fluidVolumes());
        isSameMesh = Alignment.coincide(from, target.samples.places());
        mover = isSameMesh ? UnaryOperator.identity() : haveOneBox() ? byOverlaps() : byPoints();
        double cellsRatio =
                sum(requireNonNull(target.samples.places().volumes())) / sum(requireNonNull(from.volumes()));
        if (!isSameMesh && Math.abs(cellsRatio - 1) > MOST_MISMATCH) {
            throw otherDomain("this mesh has " + (float) cellsRatio + " times the volume of its cells");
        }
        double[] theirs = from.porosities();
        double[] moved = mover.apply(
                theirs == null
                        ? IntStream.range(0, from.count()).mapToDouble(row -> 1).toArray()
                        : theirs);
        double[] volumes = requireNonNull(target.samples.places().volumes());
        double elsewhere = IntStream.range(0, moved.length)
                        .mapToDouble(row -> Math.abs(moved[row] * volumes[row] - toVolumes[row]))
                        .sum()
                / sum(toVolumes);
        keepsAmounts = Math.abs(sum(toVolumes) / sum(fromVolumes) - 1) <= MOST_KEPT && elsewhere <= MOST_MOVED;
    }

    /** Returns what the user should be told. */
    public Optional<String> notice() {
        double ratio = sum(toVolumes) / sum(fromVolumes);
        if (!keepsAmounts) {
            return Optional.of(String.format(
                    Locale.ROOT,
                    "the fluid of this mesh lies otherwise than in %s, and has %.3g times its volume, so the fractions are kept and not the amounts",
                    source.file(),
                    ratio));
        }
        return isSameMesh || Math.abs(ratio - 1) < ROUND_OFF
                ? Optional.empty()
                : Optional.of(String.format(
                        Locale.ROOT,
                        "this mesh holds %+.2g %% more fluid than that of %s, so every amount changes by as much",
                        100 * (ratio - 1),
                        source.file()));
    }

    /**
     * Takes rows of the source, and returns them by cell of the mesh.
     *
     * @param fractions by species; they sum to 1
     * @param pressure that of a gas whose amounts go with it, which then follows the fractions in the result
     */
    public double[][] apply(double[][] fractions, double @Nullable [] pressure) {
        double[] density = pressure == null
                ? IntStream.range(0, from.count()).mapToDouble(row -> 1).toArray()
                : pressure;
        double[][] moved = isSameMesh ? fractions : new double[fractions.length][];
        double[] total = isSameMesh ? density : new double[toVolumes.length];
        if (!isSameMesh) {
            double[] amounts = new double[fractions.length];
            for (int i = 0; i < moved.length; i++) {
                double[] concentration = product(fractions[i], density);
                amounts[i] = sum(product(concentration, fromVolumes));
                moved[i] = Arrays.stream(mover.apply(concentration))
                        .map(value -> Math.max(0, value))
                        .toArray();
            }
            Arrays.setAll(
                    total,
                    row -> Arrays.stream(moved).mapToDouble(field -> field[row]).sum());
            requireCover(total);
            for (double[] field : moved) {
                Arrays.setAll(field, row -> field[row] / total[row]);
            }
            if (keepsAmounts) {
                AmountKeeper.match(moved, pressure == null ? toVolumes : product(total, toVolumes), amounts);
                double scale = sum(amounts) / sum(fromVolumes) / (sum(product(total, toVolumes)) / sum(toVolumes));
                Arrays.setAll(total, row -> scale * total[row]);
            }
        }
        return Stream.concat(Arrays.stream(moved), pressure == null ? Stream.empty() : Stream.of(total))
                .map(target::byCell)
                .toArray(double[][]::new);
    }

    private boolean haveOneBox() {
        double[][] theirs = from.nodes();
        double[][] ours = target.samples.places().nodes();
        return theirs != null
                && ours != null
                && IntStream.range(0, ours.length).allMatch(axis -> Alignment.haveSameEnds(theirs[axis], ours[axis]));
    }

    private UnaryOperator<double[]> byOverlaps() {
        Averaging averaging = new Averaging(
                requireNonNull(from.nodes()),
                from.onGrid(fromVolumes),
                requireNonNull(target.samples.places().nodes()));
        UnaryOperator<double[]> averager = column -> {
            double[] byCell = averaging.apply(from.onGrid(column));
            return target.byRow(cell -> byCell[cell]);
        };
        return from.hasSolids() ? filledFromNearest(averager) : averager;
    }

    private UnaryOperator<double[]> byPoints() {
        UnaryOperator<double[]> reader = source.readerAt(target.samples);
        int[] homes = IntStream.range(0, from.count())
                .map(row -> target.rowOf(mesh.cellAt(from.point(row))))
                .toArray();
        int[] counts = new int[toVolumes.length];
        double[] gathered = new double[toVolumes.length];
        for (int row = 0; row < homes.length; row++) {
            if (homes[row] >= 0) {
                counts[homes[row]]++;
                gathered[homes[row]] += fromVolumes[row];
            }
        }
        return filledFromNearest(column -> {
            double[] values = reader.apply(column);
            double[] range = {
                Arrays.stream(column).min().orElseThrow(),
                Arrays.stream(column).max().orElseThrow()
            };
            Arrays.setAll(
                    values,
                    row -> counts[row] >= LEAST_TO_AVERAGE ? 0 : Math.max(range[0], Math.min(range[1], values[row])));
            for (int row = 0; row < homes.length; row++) {
                if (homes[row] >= 0 && counts[homes[row]] >= LEAST_TO_AVERAGE) {
                    values[homes[row]] += column[row] * fromVolumes[row] / gathered[homes[row]];
                }
            }
            return values;
        });
    }

    /** Fluid where the source has none, as beside a solid that it resolved otherwise, takes the nearest that it has. */
    private UnaryOperator<double[]> filledFromNearest(UnaryOperator<double[]> partial) {
        double[] trial = partial.apply(fromVolumes);
        int[] uncovered = IntStream.range(0, trial.length)
                .filter(row -> Double.isNaN(trial[row]))
                .toArray();
        double share =
                Arrays.stream(uncovered).mapToDouble(row -> toVolumes[row]).sum() / sum(toVolumes);
        if (share > MOST_MISMATCH) {
            throw otherDomain(Math.round(100 * share) + " % of this mesh lies outside its fluid");
        }
        if (uncovered.length == 0) {
            return partial;
        }
        NearestPoints tree = new NearestPoints(
                from.positions(), IntStream.range(0, from.count()).toArray());
        int[] nearest = Arrays.stream(uncovered)
                .map(row -> tree.nearest(target.samples.places().point(row), 1).rows()[0])
                .toArray();
        return column -> {
            double[] values = partial.apply(column);
            for (int k = 0; k < uncovered.length; k++) {
                values[uncovered[k]] = column[nearest[k]];
            }
            return values;
        };
    }

    private void requireCover(double[] total) {
        if (!Arrays.stream(total).allMatch(value -> value > 0)) {
            throw otherDomain("some cells of this mesh get nothing from it");
        }
    }

    private UserError otherDomain(String sign) {
        return new UserError(source.file() + " is of another domain, as " + sign
                + "; start from a run on the same one, in the same units");
    }

    private static double[] product(double[] a, double[] b) {
        return IntStream.range(0, a.length).mapToDouble(row -> a[row] * b[row]).toArray();
    }

    private static double sum(double[] values) {
        return Arrays.stream(values).sum();
    }
}
