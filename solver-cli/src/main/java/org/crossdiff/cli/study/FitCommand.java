package org.crossdiff.cli.study;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.function.Supplier;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.casefile.CaseFile;
import org.crossdiff.cli.input.Spelling;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.run.Batch;
import org.crossdiff.cli.run.Console;
import org.crossdiff.cli.run.StudyFolder;
import org.crossdiff.cli.run.StudyOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The fit command. */
@Command(
        name = "fit",
        sortOptions = false,
        description = "Fit keys of a case to measurements, or find the value that gives a wanted result.",
        footer = "%nExit status: 0 if it converged, 3 if not, or if the data cannot fix the keys.")
@SuppressWarnings("NullAway.Init")
public final class FitCommand implements Callable<Integer> {
    private static final String RESULT = "fit.json";
    private static final List<String> FILES = List.of(RESULT, DataFit.POINTS, DataFit.CURVES, DataFit.PAGE);
    private static final int NOT_CONVERGED = 3;

    @Parameters(paramLabel = "CASE.toml", description = "The case file.")
    private Path file;

    @Option(
            names = "--vary",
            required = true,
            paramLabel = "KEY[=START]",
            description = "A key to fit, by default from its value in the case. Repeatable.")
    private List<String> varied;

    @Option(
            names = "--data",
            paramLabel = "TABLE",
            description = "Probes or flows over time, or a profile. Repeatable.")
    private List<Path> data = new ArrayList<>();

    @Option(
            names = "--target",
            paramLabel = "COLUMN=VALUE",
            description = "Instead, the value wanted in the last row of history.csv or probes.csv.")
    private @Nullable String target;

    @Option(
            names = "--bounds",
            paramLabel = "KEY=LOW:HIGH",
            description = "Keep a key within these; either may be left out. Repeatable.")
    private List<String> bounds = new ArrayList<>();

    @Mixin
    private StudyOptions options;

    @Override
    public Integer call() throws IOException {
        checkOptions();
        Console console = options.newConsole();
        Function<List<String>, Case> reader = sets -> CaseFile.read(file, options.sets(sets));
        List<Unknown> unknowns =
                varied.stream().map(flag -> Unknown.of(flag, bounds, reader)).toList();
        Case input =
                reader.apply(unknowns.stream().map(unknown -> unknown.set(0)).toList());
        Path path = options.folder(input);
        requireNoData(path);
        if (!options.overwrites()) {
            StudyFolder.requireNone(path, FILES, "replace it with --overwrite");
        }
        List<Measurements> tables = data.stream()
                .map(table -> new Measurements(table, input, console::warn))
                .toList();
        try (Batch batch = new Batch(options.threads())) {
            Trials trials = new Trials(unknowns, reader, batch, console);
            DataFit fit = target == null ? new DataFit(trials, tables, input) : null;
            Supplier<FitResult> search =
                    fit == null ? new TargetSearch(trials, requireNonNull(target), input)::solve : fit::solve;
            try (StudyFolder folder = new StudyFolder(path, FILES, console)) {
                FitResult result = search.get();
                result.notes().forEach(console::warn);
                if (fit != null) {
                    fit.publish(input.name(), result, folder);
                }
                folder.write(RESULT, result.json(trials.count()));
                if (!console.isQuiet()) {
                    result.lines().forEach(console::conclude);
                    console.conclude("It took " + trials.count() + " runs. Results are in " + path);
                }
                return result.isConverged() ? 0 : NOT_CONVERGED;
            }
        } finally {
            console.clearProgress();
        }
    }

    private void checkOptions() {
        if (data.isEmpty() == (target == null)) {
            throw new UserError("give either --data with measurements, or --target with a wanted value");
        }
        if (target != null && varied.size() > 1) {
            throw new UserError("one --target fixes one key, and " + varied.size() + " are varied; keep one --vary");
        }
        List<String> keys = varied.stream().map(Unknown::keyOf).toList();
        Variation.requireDistinct(keys);
        if (data.stream()
                        .map(table -> table.toAbsolutePath().normalize())
                        .distinct()
                        .count()
                < data.size()) {
            throw new UserError("--data names a table twice, which would count its values twice; keep one");
        }
        for (String bound : bounds) {
            if (!keys.contains(Unknown.keyOf(bound))) {
                throw new UserError("--bounds " + bound + ": that key is not varied; "
                        + Spelling.suggest(Unknown.keyOf(bound), keys));
            }
        }
    }

    private void requireNoData(Path folder) throws IOException {
        for (Path table : data) {
            Path written = folder.resolve(String.valueOf(table.getFileName()));
            if (FILES.contains(String.valueOf(table.getFileName()))
                    && Files.exists(table)
                    && Files.exists(written)
                    && Files.isSameFile(table, written)) {
                throw new UserError(
                        "--data " + table + " is a file that the fit would replace; rename it, or give another --out");
            }
        }
    }
}
