package org.crossdiff.cli.study;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.crossdiff.cli.output.StepColumns;
import org.crossdiff.cli.output.Text;
import org.crossdiff.cli.table.Csv;

/**
 * What one run of a sweep gave.
 *
 * @param cells the last row of its tables, by column; none if it failed
 * @param results the columns that are worth a plot
 */
record SweepRow(String status, String message, Map<String, String> cells, List<String> results) {
    static final SweepRow PENDING = new SweepRow("pending", "", Map.of(), List.of());

    static SweepRow failed(RuntimeException failure) {
        return new SweepRow("failed", String.valueOf(failure.getMessage()), Map.of(), List.of());
    }

    static SweepRow completed(StepColumns columns, double[] values) {
        List<String> names = columns.names();
        Map<String, String> cells = new LinkedHashMap<>();
        for (int column = 0; column < values.length; column++) {
            cells.put(names.get(column), StepColumns.text(column, values[column]));
        }
        // Flows and probes first. In a steady run, what has passed says only how long it took.
        return new SweepRow(
                "completed",
                "",
                cells,
                IntStream.range(0, values.length)
                        .filter(column -> StepColumns.isResult(column)
                                && (columns.isProbe(column)
                                        || names.get(column).startsWith("mass_")
                                        || columns.isFlow(column)))
                        .boxed()
                        .sorted(Comparator.comparing(column -> !columns.isFlow(column) && !columns.isProbe(column)))
                        .map(names::get)
                        .toList());
    }

    boolean isCompleted() {
        return !cells.isEmpty();
    }

    /** Returns the table of a sweep. */
    static String table(Combinations combinations, List<SweepRow> rows) {
        List<String> columns = rows.stream()
                .flatMap(row -> row.cells.keySet().stream())
                .distinct()
                .toList();
        StringBuilder table = new StringBuilder(Text.csvHeader(Stream.of(
                        combinations.variations().stream().map(Variation::key).toList(),
                        List.of("status"),
                        columns,
                        List.of("message"))
                .flatMap(List::stream)
                .toList()));
        for (int run = 0; run < rows.size(); run++) {
            SweepRow row = rows.get(run);
            combinations
                    .values(run)
                    .forEach(value -> table.append(Variation.isNumber(value) ? value : Csv.quote(value))
                            .append(','));
            table.append(row.status).append(',');
            columns.forEach(
                    column -> table.append(row.cells.getOrDefault(column, "")).append(','));
            table.append(Csv.quote(row.message)).append('\n');
        }
        return table.toString();
    }
}
