package org.crossdiff.cli.compare;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.crossdiff.cli.casefile.FlowFields;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.output.Text;
import org.crossdiff.cli.stored.Headers;
import org.crossdiff.cli.stored.Samples;
import org.crossdiff.cli.stored.Stored;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The sample command. */
@Command(name = "sample", sortOptions = false, description = "Print the fields along a line, as CSV.")
@SuppressWarnings("NullAway.Init")
public final class SampleCommand implements Callable<Integer> {
    private static final int MAX_POINTS = 10_000_000;

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "RUN", description = "A run's folder, for its last fields; or a frame.")
    private Path run;

    @Option(
            names = "--from",
            required = true,
            split = ",",
            paramLabel = "X,Y",
            hideParamSyntax = true,
            description = "Where the line starts.")
    private double[] from;

    @Option(
            names = "--to",
            required = true,
            split = ",",
            paramLabel = "X,Y",
            hideParamSyntax = true,
            description = "Where it ends.")
    private double[] to;

    @Option(names = "--points", paramLabel = "N", description = "The points on it, both ends included (default: 101).")
    private int points = 101;

    @Override
    public Integer call() {
        if (points < 1 || points > MAX_POINTS) {
            throw new UserError("--points is " + points + "; give a number from 1 to " + MAX_POINTS);
        }
        Samples fields = Stored.open(run);
        if (!fields.places().areCells()) {
            throw new UserError(run + " is no field; name a run's folder, or one of its frames");
        }
        List<String> axes = fields.places().axes();
        requirePoint("--from", from, axes);
        requirePoint("--to", to, axes);
        double[][] line = new double[axes.size()][];
        Arrays.setAll(line, axis -> along(from[axis], to[axis]));
        List<double[]> values = read(fields, Samples.atPoints(line));
        long outside = Arrays.stream(values.get(0)).filter(Double::isNaN).count();
        if (outside == points) {
            throw new UserError("the line misses the fluid of " + fields.file()
                    + "; give --from and --to in the units of the case");
        }
        if (outside > 0) {
            spec.commandLine()
                    .getErr()
                    .println("note: " + outside + " of the " + points
                            + " points lie in a solid or outside the domain, and are left blank");
        }
        double length = Math.sqrt(IntStream.range(0, from.length)
                .mapToDouble(axis -> Math.pow(to[axis] - from[axis], 2))
                .sum());
        print(
                Stream.concat(
                                Stream.concat(Stream.of("distance"), axes.stream())
                                        .map(name -> FlowFields.unlike(fields.names(), name)),
                                fields.names().stream())
                        .toList(),
                Stream.of(List.of(along(0, length)), List.of(line), values)
                        .flatMap(List::stream)
                        .toList());
        return 0;
    }

    private static void requirePoint(String flag, double[] point, List<String> axes) {
        if (point.length != axes.size() || !Arrays.stream(point).allMatch(Double::isFinite)) {
            throw new UserError(flag + " is " + Arrays.toString(point) + "; give a number for each axis of the run: "
                    + String.join(",", axes));
        }
    }

    private double[] along(double first, double last) {
        return IntStream.range(0, points)
                .mapToDouble(k -> k == 0 ? first : k == points - 1 ? last : first + (last - first) * k / (points - 1))
                .toArray();
    }

    /** A line through the last two centres can leave the range of a fraction before it meets the wall. */
    private static List<double[]> read(Samples fields, Samples line) {
        UnaryOperator<double[]> reader = fields.readerAt(line);
        return IntStream.range(0, fields.names().size())
                .mapToObj(column -> Arrays.stream(reader.apply(fields.columns().apply(column)))
                        .map(value -> Headers.isPressure(fields.names().get(column))
                                ? value
                                : Math.max(0, Math.min(1, value)))
                        .toArray())
                .toList();
    }

    private void print(List<String> names, List<double[]> columns) {
        PrintWriter out = spec.commandLine().getOut();
        out.print(Text.csvHeader(names));
        for (int k = 0; k < points; k++) {
            int row = k;
            out.print(Text.csvRow(
                    columns.stream().mapToDouble(column -> column[row]).toArray()));
        }
        out.flush();
    }
}
