package org.crossdiff.cli.compare;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.crossdiff.cli.input.Axes;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.stored.Samples;
import org.crossdiff.cli.stored.Samples.Places;
import org.crossdiff.cli.table.CsvAxes;

/** Finds a column that says when or where a table's rows are, under a header that is not read as such. */
final class UnreadAxes {
    private UnreadAxes() {}

    /** Refuses a side that has one among its unmatched columns, as its rows would be compared in the wrong places. */
    static void refuse(Samples side, List<String> unmatched) {
        Places places = side.places();
        for (String name : unmatched) {
            int column = side.names().indexOf(name);
            boolean isBare = places.axes().isEmpty();
            if (CsvAxes.suggestsTime(name)
                    && !places.areTimes()
                    && !places.areCells()
                    && (isBare || varies(side, column))) {
                throw fault(side, name, "a time", "time");
            }
            if (isBare ? CsvAxes.suggestsPosition(name) : isMissingAxis(name, places) && varies(side, column)) {
                throw fault(side, name, "a position", "x, y or z");
            }
            if (isBare && column == 0 && (CsvAxes.hasAxisUnit(name) || isScale(numbers(side, column)))) {
                throw fault(side, name, "a time or a position", "time or x");
            }
        }
    }

    /** A lone letter that was not taken for an axis is a species. */
    private static boolean isMissingAxis(String name, Places places) {
        return name.length() > 1
                && IntStream.range(0, Axes.NAMES.size())
                        .anyMatch(axis -> CsvAxes.suggestsAxis(name, axis)
                                && !places.axes().contains(Axes.NAMES.get(axis)));
    }

    private static boolean varies(Samples side, int column) {
        double[] values = numbers(side, column);
        return Arrays.stream(values).anyMatch(value -> value != values[0]);
    }

    /** Rising numbers that are neither fractions nor a count of the rows are an axis, in whatever language. */
    private static boolean isScale(double[] values) {
        return values.length > 1
                && values[values.length - 1] > 1
                && IntStream.range(1, values.length).allMatch(row -> values[row] > values[row - 1])
                && IntStream.range(1, values.length).anyMatch(row -> values[row] != values[row - 1] + 1);
    }

    /** A column of text has none. */
    private static double[] numbers(Samples side, int column) {
        try {
            return Arrays.stream(side.columns().apply(column))
                    .filter(Double::isFinite)
                    .toArray();
        } catch (UserError e) {
            return new double[0];
        }
    }

    private static UserError fault(Samples side, String name, String meaning, String header) {
        return new UserError(side.file() + ": the column \"" + name + "\" looks like " + meaning
                + ", but is not read as one; convert it to the units of the case and name it " + header
                + ", or remove it");
    }
}
