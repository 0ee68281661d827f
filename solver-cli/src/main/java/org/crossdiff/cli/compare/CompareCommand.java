package org.crossdiff.cli.compare;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.crossdiff.cli.compare.Difference.Norm;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.output.Json;
import org.crossdiff.cli.stored.Samples;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The compare command. */
@Command(
        name = "compare",
        sortOptions = false,
        description = "Print the L1, L2 and maximum difference of each species between two results.",
        footer = "%nExit status: 0 within the tolerance, 1 over it, 2 if the two cannot be compared.")
@SuppressWarnings("NullAway.Init")
public final class CompareCommand implements Callable<Integer> {
    private static final int OVER_TOLERANCE = 1;

    @Spec
    private CommandSpec spec;

    @Parameters(
            index = "0",
            paramLabel = "A",
            description = "A run's folder, a field file (CSV or VTK) or a table of probes or measurements.")
    private Path first;

    @Parameters(index = "1", paramLabel = "B", description = "Another of these.")
    private Path second;

    @Option(names = "--tolerance", paramLabel = "T", description = "The largest difference that passes.")
    private @Nullable Double tolerance;

    @Option(names = "--norm", paramLabel = "NORM", description = "What T applies to: max (default), l1 or l2.")
    private String normName = "max";

    @Option(names = "--partial", description = "Accept points and species that only one side covers.")
    private boolean partial;

    @Option(names = "--json", description = "Print the differences as JSON, and nothing else.")
    private boolean json;

    @Override
    public Integer call() throws IOException {
        Norm norm = Arrays.stream(Norm.values())
                .filter(known -> known.name().equalsIgnoreCase(normName))
                .findAny()
                .orElseThrow(() -> new UserError("--norm is '" + normName + "'; give max, l1 or l2"));
        if (tolerance != null && !(tolerance >= 0 && Double.isFinite(tolerance))) {
            throw new UserError("--tolerance is " + tolerance + "; give a number that is 0 or more, such as 1e-8");
        }
        List<Samples> sides = Sources.open(first, second);
        Comparison comparison = Comparison.of(sides.get(0), sides.get(1));
        PrintWriter out =
                json ? new PrintWriter(Writer.nullWriter()) : spec.commandLine().getOut();
        out.println(sides.get(0).file() + " against " + sides.get(1).file());
        out.println(comparison.method());
        if (!comparison.differences().isEmpty()) {
            print(comparison.differences(), out);
        }
        requireCoverage(comparison);
        if (json) {
            printJson(comparison);
        }
        return tolerance == null ? 0 : judge(comparison.differences(), norm, tolerance, out);
    }

    private static void print(List<Difference> differences, PrintWriter out) {
        int width = differences.stream().mapToInt(row -> row.name().length()).reduce("species".length(), Math::max);
        out.printf(Locale.ROOT, "%-" + width + "s  %12s  %12s  %12s%n", "species", "L1", "L2", "max");
        for (Difference row : differences) {
            out.printf(
                    Locale.ROOT,
                    "%-" + width + "s  %12.6e  %12.6e  %12.6e%n",
                    row.name(),
                    row.l1(),
                    row.l2(),
                    row.max());
        }
    }

    private void printJson(Comparison comparison) throws IOException {
        spec.commandLine().getOut().print(Json.object(fields -> {
            Json.number(
                    fields,
                    "max",
                    comparison.differences().stream()
                            .mapToDouble(Difference::max)
                            .max()
                            .orElseThrow());
            fields.writeObjectFieldStart("columns");
            for (Difference row : comparison.differences()) {
                fields.writeObjectFieldStart(row.name());
                for (Norm norm : Norm.values()) {
                    Json.number(fields, norm.name().toLowerCase(Locale.ROOT), row.in(norm));
                }
                fields.writeEndObject();
            }
            fields.writeEndObject();
        }));
    }

    private void requireCoverage(Comparison comparison) {
        PrintWriter err = spec.commandLine().getErr();
        comparison.notes().forEach(note -> err.println("note: " + note));
        comparison.gaps().forEach(gap -> err.println("note: " + gap));
        if (comparison.differences().isEmpty()) {
            throw new UserError(first + " and " + second + " have no value in common; check their times and positions");
        }
        if (!comparison.gaps().isEmpty() && !partial) {
            throw new UserError("only part of " + first + " and " + second
                    + " could be compared; make them cover the same, or accept that with --partial");
        }
    }

    private static int judge(List<Difference> differences, Norm norm, double tolerance, PrintWriter out) {
        // NaN sorts last, so it is the worst, and fails the test below.
        Difference worst = differences.stream()
                .max(Comparator.comparingDouble(row -> row.in(norm)))
                .orElseThrow();
        boolean within = worst.in(norm) <= tolerance;
        out.printf(
                Locale.ROOT,
                "%s the tolerance of %.3g: the largest %s difference is %.3e, in %s%n",
                within ? "within" : "over",
                tolerance,
                norm == Norm.MAX ? "max" : norm,
                worst.in(norm),
                worst.name());
        return within ? 0 : OVER_TOLERANCE;
    }
}
