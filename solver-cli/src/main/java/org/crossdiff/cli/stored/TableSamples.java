package org.crossdiff.cli.stored;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.crossdiff.cli.input.Axes;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.stored.Samples.Places;
import org.crossdiff.cli.table.CsvAxes;
import org.crossdiff.cli.table.CsvTable;

/** Tells from its headers whether a CSV table holds a field, values at points, or values over time. */
final class TableSamples {
    private final Path file;
    private final CsvTable table;
    private final List<Integer> quantities = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();

    private TableSamples(Path file) {
        this.file = file;
        table = CsvTable.read(file);
        IntStream.range(0, table.names().size()).forEach(quantities::add);
        notes.addAll(table.notes());
    }

    static Samples read(Path file) {
        return new TableSamples(file).samples();
    }

    private Samples samples() {
        if (table.rows() == 0) {
            throw new UserError(file + " has no rows of numbers; there is nothing to compare");
        }
        double[][] centres = takePositions();
        List<String> axes = Axes.NAMES.subList(0, centres.length);
        int volume = centres.length == 0 ? -1 : take(header -> header.matches("(cell_)*volume"));
        if (volume >= 0) {
            return field(centres, table.column(volume), takePorosities(volume + 1));
        }
        int time = take(CsvAxes::isTime);
        if (time < 0) {
            return samples(new Places(axes, table.rows(), centres, null, null), Double.NaN);
        }
        double[] times = axis(time);
        if (centres.length == 0) {
            return samples(new Places(Places.TIME, table.rows(), new double[][] {times}, null, null), Double.NaN);
        }
        if (Arrays.stream(times).anyMatch(value -> value != times[0])) {
            throw new UserError(file + " has both positions and several times; keep the rows of one time to compare"
                    + " with a field, or drop the positions to compare with probes");
        }
        return samples(new Places(axes, table.rows(), centres, null, null), times[0]);
    }

    private Samples field(double[][] centres, double[] volumes, Optional<double[]> porosities) {
        if (Arrays.stream(volumes).anyMatch(value -> value <= 0)) {
            throw new UserError(file + ": a volume is not positive; correct it, or remove that column");
        }
        List<String> axes = Axes.NAMES.subList(0, centres.length);
        Places plain = new Places(axes, volumes.length, centres, volumes, null);
        Places loose = porosities.map(plain::withPorosities).orElse(plain);
        RunFiles run = RunFiles.beside(file);
        // The cells of a line mesh look like a grid's even where it has a gap.
        Optional<CellShapes> line = centres.length == 1 ? run.outlinesOf(loose) : Optional.empty();
        Optional<Places> grid;
        if (line.isPresent() && !line.get().formOneLine()) {
            grid = Optional.empty();
        } else if (porosities.isPresent() && line.isEmpty()) {
            grid = RunGrid.of(run, centres, volumes).map(loose::among);
        } else {
            grid = Optional.ofNullable(GridNodes.infer(centres, volumes))
                    .map(nodes -> new Places(axes, volumes.length, centres, volumes, nodes, loose.porosities(), null));
        }
        return grid.isPresent()
                ? samples(grid.get(), Double.NaN)
                : samples(loose, Double.NaN).outlinedBy(() -> line.or(() -> run.outlinesOf(loose)));
    }

    /** The porosity follows the volume. So may a species of that name, but then the fractions need it to sum to 1. */
    private Optional<double[]> takePorosities(int column) {
        if (!quantities.contains(column)
                || !table.names().get(column).matches("(cell_)*porosity")
                || quantitiesSumToOne()) {
            return Optional.empty();
        }
        quantities.remove(Integer.valueOf(column));
        double[] porosities = table.column(column);
        if (Arrays.stream(porosities).anyMatch(value -> value <= 0)) {
            throw new UserError(file + ": a porosity is not positive; leave out the rows of solid cells");
        }
        return Optional.of(porosities);
    }

    private boolean quantitiesSumToOne() {
        List<double[]> columns = quantities.stream().map(table::columnWithText).toList();
        return IntStream.range(0, table.rows())
                .allMatch(row -> Math.abs(columns.stream()
                                        .mapToDouble(column -> column[row])
                                        .sum()
                                - 1)
                        < 1e-12);
    }

    private double[] axis(int column) {
        if (CsvAxes.isOtherUnit(table.unit(column))) {
            notes.add(file + " gives " + table.names().get(column) + " in " + table.unit(column)
                    + ", which is not converted; it must be in the units of the case");
        }
        return table.column(column);
    }

    private Samples samples(Places places, double time) {
        List<String> names = quantities.stream().map(table.names()::get).toList();
        return new Samples(file, places, names, index -> column(places, quantities.get(index)), notes).at(time);
    }

    /** Measurements may have gaps; a field on a mesh and the probes of a run may not. */
    private double[] column(Places places, int column) {
        boolean ofRun = file.endsWith(RunNames.PROBES) && Files.exists(file.resolveSibling(RunNames.SUMMARY));
        return places.areCells() || ofRun ? table.column(column) : table.columnWithGaps(column);
    }

    /** The axes share one letter case, so that "x,X,Y" is a line with the species X and Y. */
    private double[][] takePositions() {
        for (String letters : List.of("xyz", "XYZ")) {
            List<double[]> positions = new ArrayList<>();
            while (positions.size() < letters.length()) {
                char letter = letters.charAt(positions.size());
                int column = take(header -> CsvAxes.isCoordinate(header, letter));
                if (column < 0) {
                    break;
                }
                positions.add(axis(column));
            }
            if (!positions.isEmpty()) {
                return positions.toArray(double[][]::new);
            }
        }
        return new double[0][];
    }

    /** Returns the first unused column whose header matches, or -1, and counts it as no quantity. */
    private int take(Predicate<String> header) {
        for (int i = 0; i < quantities.size(); i++) {
            if (header.test(table.names().get(quantities.get(i)))) {
                return quantities.remove(i);
            }
        }
        return -1;
    }
}
