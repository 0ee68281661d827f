package org.crossdiff.cli.converge;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.casefile.CaseFile;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.run.Batch;
import org.crossdiff.cli.run.Console;
import org.crossdiff.cli.run.StudyFolder;
import org.crossdiff.cli.run.StudyOptions;
import org.crossdiff.mesh.Grid;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The converge command. */
@Command(
        name = "converge",
        sortOptions = false,
        description = "Put error bars on flows and probes, or measure the order of convergence against a reference.")
@SuppressWarnings("NullAway.Init")
public final class ConvergeCommand implements Callable<Integer> {
    static final double USUAL_TOLERANCE = 1e-10;
    private static final List<String> ESTIMATE = List.of(ErrorBars.TABLE);

    @Parameters(
            paramLabel = "CASE.toml | RUN",
            arity = "1..*",
            description = "A case; or the folders of three or more runs of one case.")
    private List<Path> paths;

    @Option(
            names = "--cells",
            split = ",",
            paramLabel = "N",
            description = "The cells along x of each grid; other axes follow in proportion.")
    private int[] cells = new int[0];

    @Option(names = "--steps", split = ",", paramLabel = "DT", description = "Instead, the time step of each run.")
    private double[] steps = new double[0];

    @Option(
            names = "--reference-cells",
            paramLabel = "N",
            description = "Measure the fields' errors against a grid with this many cells along x.")
    private @Nullable Integer referenceCells;

    @Mixin
    private StudyOptions options;

    private Console console;

    @Override
    public Integer call() throws IOException {
        console = options.newConsole();
        if (paths.size() > 1 || Files.isDirectory(paths.get(0))) {
            ofFolders();
            return 0;
        }
        checkOptions();
        Case input = CaseFile.read(paths.get(0), options.sets(List.of()));
        try {
            if (referenceCells == null) {
                ofSeries(input);
            } else {
                againstReference(input, referenceCells);
            }
        } finally {
            console.clearProgress();
        }
        return 0;
    }

    private void checkOptions() {
        if ((cells.length == 0) == (steps.length == 0) || (referenceCells != null && cells.length == 0)) {
            throw new UserError(
                    "give either --cells, as in --cells 20,40,80, or --steps; one study measures one of the two errors");
        }
        cells = Arrays.stream(cells).sorted().distinct().toArray();
        steps = Arrays.stream(steps)
                .map(step -> -step)
                .sorted()
                .distinct()
                .map(step -> -step)
                .toArray();
        if (cells.length > 0 && cells[0] < 1) {
            throw new UserError("--cells is " + Arrays.toString(cells) + "; give positive numbers, as in 16,40,80");
        }
        if (!Arrays.stream(steps).allMatch(step -> step > 0 && Double.isFinite(step))) {
            throw new UserError(
                    "--steps is " + Arrays.toString(steps) + "; give positive numbers, as in 0.04,0.02,0.01");
        }
        if (referenceCells == null && cells.length + steps.length < 3) {
            throw new UserError("an error bar takes three different "
                    + (cells.length > 0 ? "--cells; add one, or give --reference-cells" : "--steps; add one"));
        }
        if (referenceCells != null && referenceCells <= cells[cells.length - 1]) {
            throw new UserError("--reference-cells is " + referenceCells
                    + "; make it several times the largest of --cells, which is " + cells[cells.length - 1]);
        }
    }

    private void ofFolders() throws IOException {
        if (cells.length + steps.length > 0
                || referenceCells != null
                || !options.sets(List.of()).isEmpty()) {
            throw new UserError("--cells, --steps and --set need one case file; runs that exist are taken as they are");
        }
        FinishedRuns runs = new FinishedRuns(paths);
        ErrorBars estimates = runs.estimate();
        runs.notes(estimates).forEach(console::warn);
        try (StudyFolder folder = open(options.out().orElse(runs.finest()), ESTIMATE)) {
            publish(estimates, folder);
        }
    }

    private void ofSeries(Case input) throws IOException {
        if (input.boundaryNames().isEmpty() && input.probeNames().isEmpty()) {
            throw ErrorBars.nothingToEstimate();
        }
        boolean isSteady = Double.isInfinite(input.endTime());
        if (steps.length > 0 && isSteady) {
            throw new UserError(
                    input.file() + ": time.end: a steady state does not depend on the time step; use --cells");
        }
        Refinement refinement = cells.length == 0 ? null : new Refinement(input, options.sets(List.of()));
        List<Case> series = (refinement == null
                ? Arrays.stream(steps)
                        .mapToObj(step -> CaseFile.read(input.file(), options.sets(List.of("time.step=" + step))))
                        .toList()
                : Arrays.stream(cells).mapToObj(refinement::withCells).toList());
        int timeOrder = (int) input.number("time.order").orElse(1);
        try (Batch batch = new Batch(options.threads());
                StudyFolder folder = open(options.folder(input), ESTIMATE)) {
            List<double[]> rows = solve(series, batch);
            // Output times and the end cut steps short, so what counts is how many were taken.
            double[] sizes = IntStream.range(0, rows.size())
                    .mapToDouble(run -> 1 / (refinement == null ? rows.get(run)[0] : cells[run]))
                    .toArray();
            if (Arrays.stream(sizes).distinct().count() < sizes.length) {
                throw new UserError(
                        "--steps: some runs took the same steps, as time.end or the output times cut them short; give shorter steps, or fewer output times");
            }
            List<ErrorBars.Level> levels = IntStream.range(0, rows.size())
                    .mapToObj(run -> ErrorBars.Level.of(sizes[run], input, rows.get(run)))
                    .toList();
            ErrorBars estimates = new ErrorBars(
                    levels,
                    refinement == null ? timeOrder : 2,
                    input.number("solver.tolerance").orElse(USUAL_TOLERANCE));
            if (refinement != null) {
                if (!isSteady) {
                    double[] halved = solve(List.of(withHalfTheStep(input, rows.get(0)[0], timeOrder)), batch)
                            .get(0);
                    estimates
                            .timeError(levels.get(0), ErrorBars.Level.of(0, input, halved), timeOrder)
                            .ifPresent(console::warn);
                }
                noteCells(input, series, estimates);
            }
            publish(estimates, folder);
        }
    }

    /** Returns the coarsest grid's case, given how many steps that took. */
    private Case withHalfTheStep(Case input, double taken, int timeOrder) {
        // Steps under a tolerance go with its root.
        String halved = input.step().isPresent()
                ? "time.step=" + input.endTime() / taken / 2
                : "time.tolerance=" + input.number("time.tolerance").orElseThrow() / Math.pow(2, timeOrder + 1);
        return new Refinement(input, options.sets(List.of(halved))).withCells(cells[0]);
    }

    private void noteCells(Case input, List<Case> series, ErrorBars estimates) {
        for (int index = 0; index < input.mesh().dimension(); index++) {
            int axis = index;
            int[] counts = series.stream()
                    .mapToInt(next -> ((Grid) next.mesh()).cells(axis))
                    .toArray();
            if (((Grid) input.mesh()).cells(axis) > 1
                    && Arrays.stream(counts).distinct().count() < counts.length) {
                console.warn(ErrorBars.unrefined(axis, Arrays.toString(counts)));
            }
        }
        if (input.hasPointProbes()) {
            console.warn(
                    "a probe at a point reads the cell that holds it, so it converges evenly only if it has the same place in its cell on every grid");
        }
        estimates.sameness(input.text()).ifPresent(console::warn);
    }

    private List<double[]> solve(List<Case> series, Batch batch) {
        List<CompletableFuture<Batch.Outcome<double[]>>> runs = new ArrayList<>();
        for (Case next : series) {
            runs.add(batch.lastRow(next));
            if (console.showsProgress()) {
                console.progress("run " + runs.size() + " of " + series.size());
            }
        }
        List<Batch.Outcome<double[]>> outcomes = runs.stream().map(Batch::await).toList();
        outcomes.stream()
                .flatMap(outcome -> outcome.notices().stream())
                .distinct()
                .forEach(console::warn);
        return outcomes.stream().map(Batch.Outcome::orThrow).toList();
    }

    private void publish(ErrorBars estimates, StudyFolder folder) throws IOException {
        estimates.doubt().ifPresent(console::warn);
        folder.write(ErrorBars.TABLE, estimates.table());
        if (!console.isQuiet()) {
            console.conclude(estimates.shown());
            console.conclude("wrote " + ErrorBars.TABLE + " in " + folder.path());
        }
    }

    private void againstReference(Case input, int finest) throws IOException {
        Refinement refinement = new Refinement(input, options.sets(List.of()));
        if (input.step().isEmpty() && Double.isFinite(input.endTime())) {
            throw new UserError(input.file()
                    + ": time: every grid must take the same steps; give time.step, or leave out --reference-cells");
        }
        try (Study study = new Study(refinement.withCells(finest), options.threads())) {
            for (int count : cells) {
                study.add(refinement.withCells(count));
            }
            try (StudyFolder folder = open(options.folder(input), FieldErrors.FILES)) {
                List<String> early = study.notices();
                early.forEach(console::warn);
                for (int shown = -1; study.advance(); ) {
                    int percent = (int) (100 * study.time() / input.endTime());
                    if (console.showsProgress() && percent != shown) {
                        console.progress(percent + "%");
                        shown = percent;
                    }
                }
                study.notices().stream()
                        .filter(notice -> !early.contains(notice))
                        .forEach(console::warn);
                new FieldErrors(cells, study.errors())
                        .publish(input.name() + ", against " + finest + " cells", folder, console);
            }
        }
    }

    private StudyFolder open(Path path, List<String> files) throws IOException {
        if (!options.overwrites()) {
            StudyFolder.requireNone(path, files, "replace it with --overwrite");
        }
        return new StudyFolder(path, List.of(), console);
    }
}
