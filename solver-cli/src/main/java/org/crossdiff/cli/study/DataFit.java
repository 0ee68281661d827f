package org.crossdiff.cli.study;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.output.Text;
import org.crossdiff.cli.report.PlotPage;
import org.crossdiff.cli.run.Batch;
import org.crossdiff.cli.run.StudyFolder;
import org.crossdiff.cli.stored.Headers;
import org.crossdiff.cli.table.Csv;

/** Fits unknowns to tables by least squares. */
final class DataFit {
    static final String POINTS = "fit.csv";
    static final String CURVES = "fit-curves.csv";
    static final String PAGE = "fit.html";
    /** Changes of a coordinate that stand out of a run's noise. Adaptive steps make that far greater. */
    private static final double INCREMENT = 1e-4;

    private static final double ADAPTIVE_INCREMENT = 2e-2;

    private final Trials trials;
    private final List<Measurements> tables;
    private final boolean isWeighted;
    private final boolean isAdaptive;
    private final double tolerance;
    private Prediction prediction;

    /** Runs the start, and refuses data that cannot be fitted. */
    DataFit(Trials trials, List<Measurements> tables, Case input) {
        this.trials = trials;
        this.tables = tables;
        isWeighted = columns().anyMatch(column -> column.deviations().length > 0);
        columns()
                .filter(column -> isWeighted && column.deviations().length == 0)
                .findAny()
                .ifPresent(column -> {
                    throw new UserError(
                            column.name() + " has no standard deviations, though other data do; add a column "
                                    + column.name() + "_sd, or remove all");
                });
        isAdaptive = input.step().isEmpty() && Double.isFinite(input.endTime());
        tolerance = input.number("solver.tolerance").orElse(0);
        prediction = Batch.await(trials.predict(new double[trials.unknowns.size()], tables))
                .orThrow();
        int values = prediction.residuals(tables, false).length;
        if (values < trials.unknowns.size()) {
            throw new UserError("--data holds " + values + " values for " + trials.unknowns.size()
                    + " parameters; add data, or vary fewer");
        }
    }

    FitResult solve() {
        double increment = isAdaptive
                ? ADAPTIVE_INCREMENT
                : Math.max(INCREMENT, Math.min(ADAPTIVE_INCREMENT, Math.cbrt(tolerance)));
        Descent descent = new Descent(
                trials.unknowns,
                point -> trials.predict(point, tables)
                        .thenApply(outcome ->
                                Optional.ofNullable(outcome.value()).map(found -> found.residuals(tables, true))),
                increment);
        double[] point = descent.minimise();
        double size = Math.sqrt(columns()
                .flatMapToDouble(column -> IntStream.range(0, column.values().length)
                        .mapToDouble(row -> column.values()[row] / (isWeighted ? column.deviations()[row] : 1)))
                .filter(Double::isFinite)
                .map(value -> value * value)
                .sum());
        Uncertainty uncertainty = new Uncertainty(trials.unknowns, descent, point, size, increment / 10);
        Batch.Outcome<Prediction> last = Batch.await(trials.predict(point, tables));
        prediction = last.orThrow();
        Map<String, Double> measures = new LinkedHashMap<>();
        double[] residuals = prediction.residuals(tables, false);
        measures.put("rms", Math.sqrt(squares(residuals) / residuals.length));
        if (isWeighted) {
            measures.put(
                    "reduced_chi_square",
                    squares(prediction.residuals(tables, true)) / (residuals.length - point.length));
        }
        List<String> notes = new ArrayList<>(last.notices());
        notes.addAll(uncertainty.notes);
        if (!isWeighted
                && columns()
                                .map(column -> column.name().matches("(flow|outflow|mass|reacted)_.*")
                                                || Headers.isPressure(column.name())
                                        ? column.name().split("_", -1)[0]
                                        : "")
                                .distinct()
                                .count()
                        > 1) {
            notes.add(
                    "the data have different units, and the larger numbers rule the fit; give their standard deviations");
        }
        return new FitResult(
                uncertainty.status(),
                trials.unknowns,
                point,
                uncertainty.errors,
                uncertainty.correlations,
                measures,
                notes);
    }

    /** Writes the fitted values beside the data. */
    void publish(String name, FitResult result, StudyFolder folder) throws IOException {
        StringBuilder points = new StringBuilder("table,quantity,time,x,y,z,measured,standard_deviation,fitted\n");
        StringBuilder curves = new StringBuilder("table,quantity,axis,position,fitted\n");
        List<PlotPage.Plot> plots = new ArrayList<>();
        for (int index = 0; index < tables.size(); index++) {
            Measurements table = tables.get(index);
            String axis = table.table.places().axes().get(Prediction.widestAxis(table));
            for (int k = 0; k < table.columns.size(); k++) {
                Measurements.Column column = table.columns.get(k);
                String label = Csv.quote(table.table.file().toString()) + "," + Csv.quote(column.name()) + ",";
                double[] x = Prediction.abscissa(table);
                int[] rows = IntStream.range(0, x.length)
                        .filter(row -> !Double.isNaN(column.values()[row]))
                        .boxed()
                        .sorted(Comparator.comparingDouble(row -> x[row]))
                        .mapToInt(row -> row)
                        .toArray();
                for (int row : rows) {
                    points.append(label)
                            .append(row(
                                    table,
                                    column,
                                    row,
                                    prediction.values.get(index).get(k)[row]));
                }
                Prediction.Curve curve = prediction.curves.get(index).get(k);
                for (int at = 0; at < curve.x().length; at++) {
                    curves.append(label).append(axis).append(',').append(Text.csvRow(curve.x()[at], curve.y()[at]));
                }
                plots.add(new PlotPage.Plot(
                        column.name() + " in " + table.table.file().getFileName(),
                        axis,
                        false,
                        List.of(
                                new PlotPage.Line("fitted", curve.x(), curve.y(), false),
                                new PlotPage.Line(
                                        "data",
                                        Arrays.stream(rows)
                                                .mapToDouble(row -> x[row])
                                                .toArray(),
                                        Arrays.stream(rows)
                                                .mapToDouble(row -> column.values()[row])
                                                .toArray(),
                                        true))));
            }
        }
        folder.write(POINTS, points.toString());
        folder.write(CURVES, curves.toString());
        folder.write(
                PAGE,
                PlotPage.html(
                        "Fit of " + name,
                        Stream.concat(result.lines().stream(), result.notes().stream())
                                .toList(),
                        plots));
    }

    private static String row(Measurements table, Measurements.Column column, int row, double fitted) {
        double[] cells = {
            table.table.time(),
            Double.NaN,
            Double.NaN,
            Double.NaN,
            column.values()[row],
            column.deviations().length > 0 ? column.deviations()[row] : Double.NaN,
            fitted
        };
        double[] place = table.table.places().point(row);
        System.arraycopy(place, 0, cells, table.isSeries() ? 0 : 1, place.length);
        return Text.csvRow(cells);
    }

    private Stream<Measurements.Column> columns() {
        return tables.stream().flatMap(table -> table.columns.stream());
    }

    private static double squares(double[] values) {
        return Arrays.stream(values).map(value -> value * value).sum();
    }
}
