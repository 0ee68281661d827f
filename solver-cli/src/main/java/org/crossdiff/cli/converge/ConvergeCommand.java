package org.crossdiff.cli.converge;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.casefile.CaseFile;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.output.AtomicWriter;
import org.crossdiff.cli.output.OutputFolder;
import org.crossdiff.cli.output.WriteFailure;
import org.crossdiff.cli.run.Flags;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The converge command. */
@Command(name = "converge", sortOptions = false, description = "Measure a case's order of convergence in space.")
@SuppressWarnings("NullAway.Init")
public final class ConvergeCommand implements Callable<Integer> {
    private static final String TABLE = "convergence.csv";
    private static final String PLOT = "convergence.svg";

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "CASE.toml", description = "A case on a grid, with a fixed time step.")
    private Path file;

    @Option(
            names = "--cells",
            required = true,
            split = ",",
            paramLabel = "N",
            description = "The cells along x of each grid; other axes follow in proportion.")
    private int[] cells;

    @Option(
            names = "--reference-cells",
            required = true,
            paramLabel = "N",
            description = "The cells along x of the grid that errors are measured against.")
    private int referenceCells;

    @Option(names = "--out", paramLabel = "DIR", description = "The folder for results (default: out/<case name>).")
    private @Nullable Path out;

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Override a key of the case. Repeatable.")
    private List<String> sets = new ArrayList<>();

    @Option(names = "--threads", paramLabel = "N", description = "Solve on N threads (default: every processor).")
    private @Nullable Integer threads;

    @Option(names = "--overwrite", description = "Replace an earlier study in the folder.")
    private boolean overwrite;

    @Option(names = "--quiet", description = "Print only notes and errors.")
    private boolean quiet;

    @Override
    public Integer call() throws IOException {
        checkOptions();
        Case input = CaseFile.read(file, sets);
        Refinement refinement = new Refinement(input, sets);
        Path folder = Flags.folder(out, input);
        if (!overwrite && (Files.exists(folder.resolve(TABLE)) || Files.exists(folder.resolve(PLOT)))) {
            throw new UserError(folder + " holds an earlier study; replace it with --overwrite, or give another --out");
        }
        try (Study study = new Study(refinement.withCells(referenceCells), threads)) {
            for (int count : cells) {
                study.add(refinement.withCells(count));
            }
            prepare(folder);
            List<String> early = study.notices();
            early.forEach(this::note);
            solve(study, input.endTime());
            study.notices().stream().filter(notice -> !early.contains(notice)).forEach(this::note);
            publish(folder, input.name(), study.errors());
        }
        return 0;
    }

    private void checkOptions() {
        cells = Arrays.stream(cells).sorted().distinct().toArray();
        if (cells.length == 0 || cells[0] < 1) {
            throw new UserError("--cells is " + Arrays.toString(cells) + "; give positive numbers, as in 16,40,80");
        }
        if (referenceCells <= cells[cells.length - 1]) {
            throw new UserError("--reference-cells is " + referenceCells + "; make it several times the largest of"
                    + " --cells, which is " + cells[cells.length - 1]);
        }
        Flags.checkThreads(threads);
    }

    /** A folder that cannot be written should show before the study, not after it. */
    private static void prepare(Path folder) throws IOException {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new UserError("--out " + folder + " is not a folder; name a folder, or a new path");
        }
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw new WriteFailure(folder, e);
        }
        Files.delete(new AtomicWriter(new OutputFolder(folder)).prepare(TABLE, sink -> sink.write('\n')));
    }

    private void note(String notice) {
        spec.commandLine().getErr().println("note: " + notice);
    }

    private void solve(Study study, double end) {
        PrintWriter err = spec.commandLine().getErr();
        boolean showsProgress = !quiet && Boolean.getBoolean("crossdiff.terminal");
        int shown = -1;
        while (study.advance()) {
            int percent = (int) (100 * study.time() / end);
            if (showsProgress && percent != shown) {
                err.print(percent < 100 ? percent + "%\r" : "   \r");
                err.flush();
                shown = percent;
            }
        }
    }

    private void publish(Path folder, String name, double[] errors) throws IOException {
        StringBuilder table = new StringBuilder("cells,error,order\n");
        StringBuilder shown = new StringBuilder("   cells         error   order\n");
        for (int i = 0; i < cells.length; i++) {
            double order = i == 0
                    ? Double.NaN
                    : StrictMath.log(errors[i - 1] / errors[i]) / StrictMath.log((double) cells[i] / cells[i - 1]);
            boolean known = Double.isFinite(order);
            table.append(cells[i] + "," + errors[i] + "," + (known ? Double.toString(order) : "") + "\n");
            shown.append(String.format(Locale.ROOT, "%8d  %12.6e", cells[i], errors[i]));
            shown.append(known ? String.format(Locale.ROOT, "  %6.3f\n", order) : "\n");
        }
        if (!quiet) {
            spec.commandLine().getOut().print(shown);
        }
        String plot = ConvergencePlot.svg(name + ", against " + referenceCells + " cells", cells, errors);
        write(folder, TABLE, table.toString());
        write(folder, PLOT, plot);
        if (!quiet) {
            spec.commandLine().getOut().println("wrote " + TABLE + " and " + PLOT + " in " + folder);
        }
    }

    private static void write(Path folder, String name, String text) throws IOException {
        new AtomicWriter(new OutputFolder(folder))
                .write(name, sink -> sink.write(text.getBytes(StandardCharsets.UTF_8)));
    }
}
