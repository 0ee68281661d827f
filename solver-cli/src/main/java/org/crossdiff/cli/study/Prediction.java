package org.crossdiff.cli.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.output.StepColumns;
import org.crossdiff.cli.stored.MeshPlaces;
import org.crossdiff.cli.stored.Samples;
import org.crossdiff.simulation.Simulation;
import org.crossdiff.simulation.State;

/** What one run gives for the columns of some {@link Measurements}. */
final class Prediction {
    private static final int CURVE_POINTS = 400;

    /** As {@code [table][column]}: the values at the table's rows, and a curve to draw. */
    final List<List<double[]>> values = new ArrayList<>();

    final List<List<Curve>> curves = new ArrayList<>();

    /** Over time, or along a profile's {@link #abscissa}. */
    record Curve(double[] x, double[] y) {}

    /** Has the steps land on the profiles' times; and if they are adaptive, and so may be long, on all. */
    static Simulation.Builder builder(Case input, List<Measurements> tables) {
        double[] times = tables.stream()
                .filter(table -> !table.isSeries() || input.step().isEmpty())
                .flatMapToDouble(table -> Arrays.stream(table.times()))
                .toArray();
        return times.length == 0 ? input.builder() : input.builder().outputTimes(times);
    }

    /** Runs a simulation from such a builder. */
    Prediction(Case input, Simulation simulation, List<Measurements> tables) {
        tables.forEach(table -> {
            values.add(new ArrayList<>());
            curves.add(new ArrayList<>());
        });
        StepColumns columns = new StepColumns(input);
        List<double[]> rows = new ArrayList<>();
        DoubleStream.Builder times = DoubleStream.builder();
        simulation.run(state -> {
            times.add(state.time());
            rows.add(columns.read(state));
            for (int index = 0; index < tables.size(); index++) {
                Measurements table = tables.get(index);
                boolean isDue = state.isFinal()
                        || Arrays.stream(table.times())
                                .anyMatch(time -> !table.isSeries() && state.time() >= time * (1 - 1e-9));
                if (!table.isSeries() && isDue && values.get(index).isEmpty()) {
                    readProfile(index, table, input, state);
                }
            }
        });
        double[] stepTimes = times.build().toArray();
        // A flow is a step's mean. Measurements cannot share adaptive steps, and at second order the difference shows.
        boolean centresFlows =
                input.step().isEmpty() && input.number("time.order").orElse(1) == 2;
        double[] flowTimes = IntStream.range(0, stepTimes.length)
                .mapToDouble(step ->
                        centresFlows && step > 0 ? (stepTimes[step - 1] + stepTimes[step]) / 2 : stepTimes[step])
                .toArray();
        for (int index = 0; index < tables.size(); index++) {
            if (tables.get(index).isSeries()) {
                readSeries(index, tables.get(index), columns, stepTimes, flowTimes, rows);
            }
        }
    }

    private void readSeries(
            int index,
            Measurements table,
            StepColumns columns,
            double[] stepTimes,
            double[] flowTimes,
            List<double[]> rows) {
        for (Measurements.Column column : table.columns) {
            double[] times = columns.isFlow(column.index()) ? flowTimes : stepTimes;
            double[] series =
                    rows.stream().mapToDouble(row -> row[column.index()]).toArray();
            // The first row has no flow yet.
            series[0] = columns.isFlow(column.index()) ? series[1] : series[0];
            values.get(index)
                    .add(Arrays.stream(table.times())
                            .map(time -> between(times, series, time))
                            .toArray());
            int[] drawn = IntStream.range(0, times.length)
                    .filter(step -> step % (times.length / CURVE_POINTS + 1) == 0 || step == times.length - 1)
                    .toArray();
            curves.get(index)
                    .add(new Curve(
                            Arrays.stream(drawn)
                                    .mapToDouble(step -> times[step])
                                    .toArray(),
                            Arrays.stream(drawn)
                                    .mapToDouble(step -> series[step])
                                    .toArray()));
        }
    }

    private static double between(double[] times, double[] series, double time) {
        int found = Arrays.binarySearch(times, time);
        int before = Math.min(times.length - 2, found >= 0 ? found : -found - 2);
        double share = (time - times[before]) / (times[before + 1] - times[before]);
        return (1 - share) * series[before] + share * series[before + 1];
    }

    private void readProfile(int index, Measurements table, Case input, State state) {
        MeshPlaces cells = new MeshPlaces(input.mesh(), state::porosity);
        UnaryOperator<double[]> reader = cells.readerAt(table.table);
        double[] x = abscissa(table);
        int[] order = IntStream.range(0, x.length)
                .boxed()
                .sorted(Comparator.comparingDouble(row -> x[row]))
                .mapToInt(row -> row)
                .toArray();
        double[] line = IntStream.range(0, CURVE_POINTS)
                .mapToDouble(k -> x[order[0]] + (x[order[x.length - 1]] - x[order[0]]) * k / (CURVE_POINTS - 1))
                .toArray();
        double[] field = new double[input.mesh().cellCount()];
        for (Measurements.Column column : table.columns) {
            input.flowFields()
                    .copy(
                            state,
                            column.index(),
                            input.flowFields()
                                    .scalars(input.mixture().species())
                                    .size(),
                            field);
            double[] read = reader.apply(field);
            for (int row = 0; row < read.length; row++) {
                if (Double.isNaN(read[row]) && !Double.isNaN(column.values()[row])) {
                    throw new UserError(table.table.file() + ": the point "
                            + Arrays.toString(table.table.places().point(row))
                            + " lies in a solid or outside the domain; check its units, or remove it");
                }
            }
            values.get(index).add(read);
            curves.get(index)
                    .add(
                            input.mesh().dimension() == 1
                                    ? new Curve(
                                            line,
                                            cells.readerAt(Samples.atPoints(new double[][] {line}))
                                                    .apply(field))
                                    : new Curve(
                                            Arrays.stream(order)
                                                    .mapToDouble(row -> x[row])
                                                    .toArray(),
                                            Arrays.stream(order)
                                                    .mapToDouble(row -> read[row])
                                                    .toArray()));
        }
    }

    /** Returns the axis along which a table's places spread most. */
    static int widestAxis(Measurements table) {
        double[][] positions = table.table.places().positions();
        return IntStream.range(0, positions.length)
                .boxed()
                .max(Comparator.comparingDouble(
                        axis -> Arrays.stream(positions[axis]).max().orElse(0)
                                - Arrays.stream(positions[axis]).min().orElse(0)))
                .orElseThrow();
    }

    static double[] abscissa(Measurements table) {
        return table.table.places().positions()[widestAxis(table)];
    }

    /** Returns the run's values less the measured ones, without the gaps; if asked, over their standard deviations. */
    double[] residuals(List<Measurements> tables, boolean weighted) {
        DoubleStream.Builder residuals = DoubleStream.builder();
        for (int index = 0; index < tables.size(); index++) {
            for (int k = 0; k < tables.get(index).columns.size(); k++) {
                Measurements.Column column = tables.get(index).columns.get(k);
                double[] found = values.get(index).get(k);
                IntStream.range(0, found.length)
                        .filter(row -> !Double.isNaN(column.values()[row]))
                        .forEach(row -> residuals.add((found[row] - column.values()[row])
                                / (weighted && column.deviations().length > 0 ? column.deviations()[row] : 1)));
            }
        }
        return residuals.build().toArray();
    }
}
