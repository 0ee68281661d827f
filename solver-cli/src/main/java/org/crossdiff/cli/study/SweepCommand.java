package org.crossdiff.cli.study;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.casefile.CaseFile;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.output.StepColumns;
import org.crossdiff.cli.run.Batch;
import org.crossdiff.cli.run.Console;
import org.crossdiff.cli.run.ProgressLine;
import org.crossdiff.cli.run.StudyFolder;
import org.crossdiff.cli.run.StudyOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The sweep command. */
@Command(
        name = "sweep",
        sortOptions = false,
        description = "Run a case for every combination of some values, and tabulate the results.",
        footer = "%nExit status: 0 if all runs completed, 3 if any failed.")
@SuppressWarnings("NullAway.Init")
public final class SweepCommand implements Callable<Integer> {
    private static final String TABLE = "sweep.csv";
    private static final String PAGE = "sweep.html";
    private static final List<String> FILES = List.of(TABLE, PAGE, Journal.FILE);
    private static final int SOME_FAILED = 3;
    private static final int MOST_NOTES = 10;
    private static final double REFRESH_SECONDS = 5;

    @Parameters(paramLabel = "CASE.toml", description = "The case file.")
    private Path file;

    @Option(
            names = "--vary",
            required = true,
            paramLabel = "KEY=VALUES",
            description =
                    "A list such as 1,2,5 or [8,8],[16,16], or a range FROM:TO:COUNT or FROM:TO:COUNT:log. Repeatable.")
    private List<String> varied;

    @Option(names = "--resume", description = "Keep the runs that the folder has completed, and do the rest.")
    private boolean resume;

    @Mixin
    private StudyOptions options;

    private final long start = System.nanoTime();
    private final AtomicInteger done = new AtomicInteger();
    private final Set<String> told = new HashSet<>();
    private Console console;
    private Combinations combinations;

    @Override
    public Integer call() throws IOException {
        if (resume && options.overwrites()) {
            throw new UserError("--resume keeps earlier results and --overwrite removes them; give only one");
        }
        console = options.newConsole();
        combinations = new Combinations(varied.stream().map(Variation::parse).toList());
        int threads = options.threads();
        Case sound = anySoundCase();
        Path path = options.folder(sound);
        if (!resume && !options.overwrites()) {
            StudyFolder.requireNone(path, FILES, "continue it with --resume, replace it with --overwrite");
        }
        try (StudyFolder folder = new StudyFolder(path, resume ? List.of() : FILES, console);
                Journal journal = new Journal(path);
                Batch batch = new Batch(threads)) {
            List<SweepRow> rows = runAll(folder, journal, batch);
            folder.write(TABLE, SweepRow.table(combinations, rows));
            folder.write(PAGE, SweepPlots.page(sound.name(), combinations, rows));
            long completed = rows.stream().filter(SweepRow::isCompleted).count();
            if (!console.isQuiet()) {
                console.conclude(completed + " of " + rows.size() + " runs completed, in "
                        + ProgressLine.duration(seconds()) + ". " + TABLE + " and " + PAGE + " are in " + path);
            }
            return completed == rows.size() ? 0 : SOME_FAILED;
        } finally {
            console.clearProgress();
        }
    }

    /** What is wrong with every combination, such as a misspelt key, is bad input. */
    private Case anySoundCase() {
        UserError first = null;
        for (int run = 0; run < combinations.count(); run++) {
            try {
                return read(run);
            } catch (UserError e) {
                first = first == null ? e : first;
            }
        }
        throw requireNonNull(first);
    }

    private Case read(int run) {
        return CaseFile.read(file, options.sets(combinations.sets(run)));
    }

    private List<SweepRow> runAll(StudyFolder folder, Journal journal, Batch batch) throws IOException {
        List<CompletableFuture<SweepRow>> runs = new ArrayList<>(
                Collections.nCopies(combinations.count(), CompletableFuture.completedFuture(SweepRow.PENDING)));
        double refreshed = 0;
        showProgress(0);
        for (int index = 0; index < runs.size(); index++) {
            int run = index;
            runs.set(run, start(run, journal, batch).thenApply(row -> finish(run, row)));
            if (seconds() - refreshed > REFRESH_SECONDS) {
                folder.write(
                        TABLE,
                        SweepRow.table(
                                combinations,
                                runs.stream()
                                        .map(row -> row.isDone() ? Batch.await(row) : SweepRow.PENDING)
                                        .toList()));
                refreshed = seconds();
            }
        }
        return runs.stream().map(Batch::await).toList();
    }

    private CompletableFuture<SweepRow> start(int run, Journal journal, Batch batch) {
        Case input;
        try {
            input = read(run);
        } catch (UserError e) {
            return CompletableFuture.completedFuture(SweepRow.failed(e));
        }
        StepColumns columns = new StepColumns(input);
        return journal.find(input)
                .map(row -> CompletableFuture.completedFuture(SweepRow.completed(columns, row)))
                .orElseGet(() -> batch.lastRow(input).thenApply(outcome -> {
                    outcome.notices().forEach(notice -> tell(run, notice));
                    if (outcome.failure() != null) {
                        return SweepRow.failed(outcome.failure());
                    }
                    journal.add(input, outcome.orThrow());
                    return SweepRow.completed(columns, outcome.orThrow());
                }));
    }

    private SweepRow finish(int run, SweepRow row) {
        if (!row.isCompleted()) {
            console.warn("the run with " + String.join(" ", combinations.sets(run)) + " failed: " + row.message());
        }
        showProgress(done.incrementAndGet());
        return row;
    }

    /** Notes that differ only in their numbers are told once. */
    private synchronized void tell(int run, String notice) {
        if (told.size() < MOST_NOTES && told.add(notice.replaceAll("[-+.\\deE]*\\d", ""))) {
            console.warn(notice + " (first with " + String.join(" ", combinations.sets(run)) + ")");
        }
    }

    private void showProgress(int count) {
        if (console.showsProgress()) {
            console.progress(count + " of " + combinations.count() + " runs"
                    + (count == 0
                            ? ""
                            : "  " + ProgressLine.duration(seconds() * (combinations.count() - count) / count)
                                    + " left"));
        }
    }

    private double seconds() {
        return (System.nanoTime() - start) * 1e-9;
    }
}
