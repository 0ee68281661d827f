package org.crossdiff.cli.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.input.Axes;
import org.crossdiff.cli.input.Spelling;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.output.StepColumns;
import org.crossdiff.cli.stored.Headers;
import org.crossdiff.cli.stored.Samples;
import org.crossdiff.cli.stored.Stored;

/** One table of a fit: columns of the history or the probes over time, or fields at points at one time. */
final class Measurements {
    private static final Pattern DEVIATION =
            Pattern.compile("(?i)(?:(?:sd|std|sigma)[_. ](.+)|(.+)[_. ](?:sd|std|sigma)|sd|std|sigma)");

    final Samples table;
    final List<Column> columns = new ArrayList<>();

    /**
     * @param name the run's name for it, and {@code index} its place among those of the steps or of the fields
     * @param values NaN in a gap
     * @param deviations none if the table gives none
     */
    record Column(String name, int index, double[] values, double[] deviations) {}

    Measurements(Path file, Case input, Consumer<String> notes) {
        table = Stored.open(file);
        table.notes().forEach(notes);
        requirePlaces(input);
        List<String> known = isSeries()
                ? new StepColumns(input).names()
                : input.flowFields().scalars(input.mixture().species());
        List<String> results = isSeries()
                ? IntStream.range(0, known.size())
                        .filter(StepColumns::isResult)
                        .mapToObj(known::get)
                        .toList()
                : known;
        // A bare species means its probe, and not its flow too.
        List<String> probes = results.subList(
                isSeries()
                        ? results.size()
                                - input.probeNames().size()
                                        * input.mixture().species().size()
                        : 0,
                results.size());
        List<String> unused = new ArrayList<>();
        for (int column = 0; column < table.names().size(); column++) {
            String header = table.names().get(column);
            List<String> among = Headers.match(column, table.names(), probes) >= 0 ? probes : results;
            int match = Headers.match(column, table.names(), among);
            if (match >= 0) {
                add(column, among.get(match), known);
            } else if (!DEVIATION.matcher(Headers.withoutUnit(header)).matches()) {
                unused.add(header);
            }
        }
        if (columns.isEmpty()) {
            throw new UserError(file
                    + ": no column with values is one of the run's; no unit is converted, so give plain fractions and head them as in "
                    + Spelling.shorten(String.join(", ", probes.isEmpty() ? results : probes)));
        }
        int species = input.mixture().species().size();
        if (columns.stream()
                .filter(column -> probes.contains(column.name)
                        && probes.indexOf(column.name) < (isSeries() ? probes.size() : species))
                .collect(Collectors.groupingBy(column -> probes.indexOf(column.name) / species, Collectors.counting()))
                .containsValue((long) species)) {
            notes.accept(
                    file
                            + " has every species at one place. If one was found from the others, leave it out, or the standard errors come out too small");
        }
        if (!unused.isEmpty()) {
            notes.accept(file + ": the run has no " + String.join(", ", unused) + ", which the fit leaves out");
        }
    }

    boolean isSeries() {
        return table.places().areTimes();
    }

    /** Returns the times at which the run must be known. None stands for its last state. */
    double[] times() {
        return isSeries()
                ? table.places().positions()[0]
                : Double.isNaN(table.time()) ? new double[0] : new double[] {table.time()};
    }

    private void requirePlaces(Case input) {
        if (!isSeries() && table.places().axes().size() != input.mesh().dimension()) {
            throw new UserError(table.file() + " has neither a column of time nor those of "
                    + String.join(", ", Axes.NAMES.subList(0, input.mesh().dimension()))
                    + "; head them so, with values in the units of the case");
        }
        for (double time : times()) {
            if (Double.isInfinite(input.endTime())) {
                throw new UserError(
                        table.file()
                                + " has times, but the case is steady; remove that column from a profile, or meet a steady flow with --target");
            }
            if (time < 0 || time > input.endTime() * (1 + 1e-9)) {
                throw new UserError(table.file() + " has the time " + time + ", but the run goes from 0 to "
                        + input.endTime() + "; check its units, or --set time.end");
            }
        }
    }

    private void add(int column, String name, List<String> known) {
        double[] values = table.columns().apply(column);
        double[] deviations = deviationsOf(table.names().get(column));
        for (int row = 0; row < deviations.length; row++) {
            if (!Double.isNaN(values[row]) && !(deviations[row] > 0)) {
                throw new UserError(table.file() + ": the standard deviation of "
                        + table.names().get(column) + " in data row " + (row + 1)
                        + " is not positive; give one for each value");
            }
        }
        if (!Arrays.stream(values).allMatch(Double::isNaN)) {
            columns.add(new Column(name, known.indexOf(name), values, deviations));
        }
    }

    /** A column's own come before those of the whole table. */
    private double[] deviationsOf(String header) {
        int found = -1;
        for (int column = 0; column < table.names().size(); column++) {
            Matcher matcher =
                    DEVIATION.matcher(Headers.withoutUnit(table.names().get(column)));
            if (matcher.matches() && !header.equals(table.names().get(column))) {
                String of = matcher.group(1) == null ? matcher.group(2) : matcher.group(1);
                found = (of == null ? found < 0 : Headers.partner(of, List.of(header)) == 0) ? column : found;
            }
        }
        return found < 0 ? new double[0] : table.columns().apply(found);
    }
}
