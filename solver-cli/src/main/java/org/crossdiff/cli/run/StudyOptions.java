package org.crossdiff.cli.run;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.crossdiff.cli.casefile.Case;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags of the commands that run one case many times. */
@SuppressWarnings("NullAway.Init")
public final class StudyOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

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

    /** Returns the overrides, followed by some more. */
    public List<String> sets(List<String> more) {
        return Stream.concat(sets.stream(), more.stream()).toList();
    }

    public int threads() {
        Flags.checkThreads(threads);
        return threads == null ? Runtime.getRuntime().availableProcessors() : threads;
    }

    public boolean overwrites() {
        return overwrite;
    }

    public Optional<Path> out() {
        return Optional.ofNullable(out);
    }

    public Path folder(Case input) {
        return Flags.folder(out, input);
    }

    public Console newConsole() {
        return new Console(spec.commandLine().getOut(), spec.commandLine().getErr(), quiet, Console.isTerminal());
    }
}
