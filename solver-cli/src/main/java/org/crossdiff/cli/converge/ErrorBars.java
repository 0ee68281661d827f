package org.crossdiff.cli.converge;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.input.Axes;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.output.StepColumns;
import org.crossdiff.cli.output.Text;
import org.crossdiff.cli.table.Csv;

/** The error bars of the flows and probes of a series of runs. */
final class ErrorBars {
    static final String TABLE = "estimate.csv";
    /** The solver's error in a result, over its tolerance. */
    private static final double NOISE = 100;

    private static final int MOST_NAMED = 6;

    private final Map<String, Extrapolation> byQuantity = new LinkedHashMap<>();

    /** One run: the size of its cells or steps, in any unit, and its last flows and probes by column. */
    record Level(double size, Map<String, Double> flows, Map<String, Double> probes) {
        static Level of(double size, Case input, double[] lastRow) {
            StepColumns columns = new StepColumns(input);
            List<String> names = columns.names();
            Level level = new Level(size, new LinkedHashMap<>(), new LinkedHashMap<>());
            for (int column = 0; column < lastRow.length; column++) {
                if (columns.isFlow(column) || columns.isProbe(column)) {
                    (columns.isFlow(column) ? level.flows : level.probes).put(names.get(column), lastRow[column]);
                }
            }
            return level;
        }

        double value(String quantity) {
            return requireNonNull(flows.getOrDefault(quantity, probes.get(quantity)));
        }
    }

    /** Takes the runs from coarse to fine, and the solver's tolerance. */
    ErrorBars(List<Level> levels, int formalOrder, double tolerance) {
        Level finest = levels.get(levels.size() - 1);
        if (finest.flows.isEmpty() && finest.probes.isEmpty()) {
            throw nothingToEstimate();
        }
        double[] sizes = levels.stream().mapToDouble(Level::size).toArray();
        double largestFlow =
                finest.flows.values().stream().mapToDouble(Math::abs).max().orElse(0);
        Stream.concat(finest.flows.keySet().stream(), finest.probes.keySet().stream())
                .forEach(quantity -> byQuantity.put(
                        quantity,
                        Extrapolation.of(
                                sizes,
                                levels.stream()
                                        .mapToDouble(level -> level.value(quantity))
                                        .toArray(),
                                formalOrder,
                                NOISE
                                        * tolerance
                                        * (finest.flows.containsKey(quantity)
                                                ? largestFlow
                                                : Math.abs(finest.value(quantity))))));
    }

    static UserError nothingToEstimate() {
        return new UserError(
                "the case has no boundary and no probe, so there is nothing to put an error bar on; add a [[probe]], or measure the fields with --reference-cells");
    }

    Optional<String> doubt() {
        List<String> lost = byQuantity.entrySet().stream()
                .filter(entry -> !entry.getValue().converges())
                .map(Map.Entry::getKey)
                .toList();
        return lost.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        "the values of " + String.join(", ", lost.subList(0, Math.min(MOST_NAMED, lost.size())))
                                + (lost.size() > MOST_NAMED ? " and " + (lost.size() - MOST_NAMED) + " more" : "")
                                + " do not converge: their changes grow, stay or turn, so they have no error bar; refine further, or tighten the tolerances");
    }

    static String unrefined(int axis, String counts) {
        return Axes.NAMES.get(axis) + " is not refined from each grid to the next, as it has " + counts
                + " cells, so the bars leave out its error";
    }

    /** Tells of values that the grids agree on, if the case's TOML has regions. */
    Optional<String> sameness(String text) {
        return byQuantity.entrySet().stream()
                .filter(entry -> text.contains("where = ")
                        && entry.getValue().converges()
                        && Double.isNaN(entry.getValue().order()))
                .map(Map.Entry::getKey)
                .findFirst()
                .map(
                        quantity -> "some values, such as " + quantity
                                + ", are the same on every grid. That is no proof if the edge of a `where` falls to the same face on each; put it on a face, or use grids that are no multiples of each other");
    }

    /** Tells if time errs by more than the bars allow, given one grid's runs with a step and with half of it. */
    Optional<String> timeError(Level whole, Level halved, int timeOrder) {
        ToDoubleFunction<String> error =
                quantity -> Math.abs(whole.value(quantity) - halved.value(quantity)) / (1 - Math.pow(0.5, timeOrder));
        ToDoubleFunction<String> bar =
                quantity -> requireNonNull(byQuantity.get(quantity)).error();
        return byQuantity.keySet().stream()
                .filter(quantity -> error.applyAsDouble(quantity) > bar.applyAsDouble(quantity))
                .max(Comparator.comparingDouble(
                        quantity -> error.applyAsDouble(quantity) / bar.applyAsDouble(quantity)))
                .map(quantity -> String.format(
                        Locale.ROOT,
                        "the bars cover the cells alone, and the time steps err by more: %s by about %.2g, against a bar of %.2g; shorten them, or measure that with --steps",
                        quantity,
                        error.applyAsDouble(quantity),
                        bar.applyAsDouble(quantity)));
    }

    String table() {
        StringBuilder table = new StringBuilder("quantity,value,order,extrapolated,error\n");
        byQuantity.forEach((quantity, found) -> table.append(Csv.quote(quantity))
                .append(',')
                .append(Text.csvRow(found.value(), found.order(), found.extrapolated(), found.error())));
        return table.toString();
    }

    String shown() {
        int width = byQuantity.keySet().stream().mapToInt(String::length).reduce("quantity".length(), Math::max);
        String row = "%-" + width + "s  %14s  %6s  %14s  %8s";
        return Stream.concat(
                        Stream.of(String.format(row, "quantity", "value", "order", "extrapolated", "error")),
                        byQuantity.entrySet().stream()
                                .map(entry -> String.format(
                                                row,
                                                entry.getKey(),
                                                shown("%.7e", entry.getValue().value()),
                                                shown("%.2f", entry.getValue().order()),
                                                shown("%.7e", entry.getValue().extrapolated()),
                                                shown("%.1e", entry.getValue().error()))
                                        .stripTrailing()))
                .collect(Collectors.joining(System.lineSeparator()));
    }

    private static String shown(String format, double value) {
        return Double.isNaN(value) ? "" : String.format(Locale.ROOT, format, value);
    }
}
