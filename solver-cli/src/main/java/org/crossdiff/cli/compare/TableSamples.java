package org.crossdiff.cli.compare;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.crossdiff.cli.compare.Samples.Places;
import org.crossdiff.cli.input.CsvTable;
import org.crossdiff.cli.input.UserError;

/** Tells from its headers whether a CSV table holds a field, values at points, or values over time. */
final class TableSamples {
    /** A capital T is more often a species or a temperature than a time. */
    private static final Pattern TIME = Pattern.compile("(t|(?i:time))([ _/]*[(\\[]?(s|sec|seconds)[)\\]]?)?");

    private static final String METRES = "([ _/]*[(\\[]?m[)\\]]?)?";

    private final Path file;
    private final CsvTable table;
    private final List<Integer> quantities = new ArrayList<>();

    private TableSamples(Path file) {
        this.file = file;
        table = CsvTable.read(file);
        IntStream.range(0, table.names().size()).forEach(quantities::add);
    }

    static Samples read(Path file) {
        return new TableSamples(file).samples();
    }

    private Samples samples() {
        if (table.rows() == 0) {
            throw new UserError(file + " has no rows of numbers; there is nothing to compare");
        }
        double[][] centres = takePositions();
        List<String> axes = Places.SPACE.subList(0, centres.length);
        int volume = centres.length == 0 ? -1 : take(Pattern.compile("(cell_)*volume"));
        if (volume >= 0) {
            double[] volumes = table.column(volume);
            if (Arrays.stream(volumes).anyMatch(value -> value <= 0)) {
                throw new UserError(file + ": a volume is not positive; correct it, or remove that column");
            }
            Places cells = new Places(axes, table.rows(), centres, volumes, GridNodes.infer(centres, volumes));
            return samples(cells, Double.NaN);
        }
        int time = take(TIME);
        if (time < 0) {
            return samples(new Places(axes, table.rows(), centres, null, null), Double.NaN);
        }
        double[] times = table.column(time);
        if (centres.length == 0) {
            return samples(new Places(Places.TIME, table.rows(), new double[][] {times}, null, null), Double.NaN);
        }
        if (Arrays.stream(times).anyMatch(value -> value != times[0])) {
            throw new UserError(file + " has both positions and several times; keep the rows of one time to compare"
                    + " with a field, or drop the positions to compare with probes");
        }
        return samples(new Places(axes, table.rows(), centres, null, null), times[0]);
    }

    private Samples samples(Places places, double time) {
        List<String> names = quantities.stream().map(table.names()::get).toList();
        return new Samples(file, places, names, index -> column(places, quantities.get(index)), time);
    }

    /** Measurements may have blanks; a field on a mesh may not. */
    private double[] column(Places places, int column) {
        return places.areCells() ? table.column(column) : table.columnWithGaps(column);
    }

    /** The axes share one letter case, so that "x,X,Y" is a line with the species X and Y. */
    private double[][] takePositions() {
        for (String letters : List.of("xyz", "XYZ")) {
            List<double[]> positions = new ArrayList<>();
            while (positions.size() < letters.length()) {
                int column = take(Pattern.compile("(cell_)*" + letters.charAt(positions.size()) + METRES));
                if (column < 0) {
                    break;
                }
                positions.add(table.column(column));
            }
            if (!positions.isEmpty()) {
                return positions.toArray(double[][]::new);
            }
        }
        return new double[0][];
    }

    /** Returns the first unused column whose header matches, or -1, and counts it as no quantity. */
    private int take(Pattern header) {
        for (int i = 0; i < quantities.size(); i++) {
            if (header.matcher(table.names().get(quantities.get(i))).matches()) {
                return quantities.remove(i);
            }
        }
        return -1;
    }
}
