package org.crossdiff.cli.run;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.casefile.CaseFile;
import org.crossdiff.cli.input.MeshProgress;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.output.Checkpoint;
import org.crossdiff.cli.run.Checkpoints.Restored;
import org.crossdiff.internal.mesh.MeshWork;
import org.crossdiff.internal.mpi.Processors;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.simulation.Simulation;
import org.crossdiff.simulation.State;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The run command. It changes no file until the case, the flags and any checkpoint are known to be good. */
public final class RunCommand implements Callable<Integer> {

    private final RunCost cost = new RunCost();
    private final CommandSpec spec = CommandSpec.wrapWithoutInspection(this).name("run");

    private final Ranks started;

    /** Those that solve: all that were started, or the lead alone. */
    private Ranks ranks;

    private RunCommand(Ranks started) {
        this.started = started;
        ranks = started;
    }

    /** Describes the command in code, which starts sooner than annotations do. */
    public static CommandSpec spec(Ranks started) {
        CommandSpec spec = new RunCommand(started).spec;
        spec.usageMessage().description("Solve a case and write its results.").sortOptions(false);
        spec.addPositional(PositionalParamSpec.builder()
                .index("0")
                .arity("1")
                .required(true)
                .paramLabel("CASE.toml")
                .type(Path.class)
                .description("The case file.")
                .build());
        spec.addOption(option("--out", Path.class, "The folder for results (default: out/<case name>).")
                .paramLabel("DIR")
                .build());
        spec.addOption(option("--set", List.class, "Override a key of the case, as in time.end=0.5. Repeatable.")
                .auxiliaryTypes(String.class)
                .paramLabel("KEY=VALUE")
                .build());
        spec.addOption(option("--threads", Integer.class, "Solve on N threads in each rank (default: every processor).")
                .paramLabel("N")
                .build());
        spec.addOption(option("--overwrite", boolean.class, "Replace earlier results in the folder.")
                .build());
        spec.addOption(option("--resume", boolean.class, "Go on from the folder's last checkpoint.")
                .build());
        spec.addOption(
                option("--quiet", boolean.class, "Print only notes and errors.").build());
        return spec;
    }

    private static OptionSpec.Builder option(String name, Class<?> type, String description) {
        return OptionSpec.builder(name).type(type).description(description);
    }

    @Override
    public Integer call() throws IOException {
        OptionalInt status = started.together(this::attempt);
        if (status.isEmpty() && started.isLead()) {
            ranks = Ranks.ONE;
            status = attempt();
        }
        return status.orElse(0);
    }

    /** Returns the exit status, or nothing if the ranks cannot divide the case. */
    private OptionalInt attempt() throws IOException {
        CommandLine line = spec.commandLine();
        CommandLine.ParseResult given = line.getParseResult();
        boolean resume = given.matchedOptionValue("--resume", false);
        boolean overwrite = given.matchedOptionValue("--overwrite", false);
        if (resume && overwrite) {
            throw new UserError("--resume keeps earlier results and --overwrite removes them; give only one");
        }
        Path file = spec.positionalParameters().get(0).getValue();
        List<String> sets = given.matchedOptionValue("--set", List.of());
        Integer threads = spec.findOption("--threads").getValue();
        Flags.checkThreads(threads);
        MeshWork work = MeshProgress.on(
                threads == null ? Processors.of(ranks).threads() : threads,
                !ranks.isLead() || given.matchedOptionValue("--quiet", false));
        Case input = resume ? CaseFile.readToResume(file, sets, ranks, work) : CaseFile.read(file, sets, ranks, work);
        Console console = new Console(
                line.getOut(), line.getErr(), given.matchedOptionValue("--quiet", false), Console.isTerminal());
        Simulation.Builder builder = builder(input, threads, console);
        if (ranks.areSeveral() && !input.share(builder).ranks.areSeveral()) {
            console.warn("the first rank runs this case alone, as " + builder.whyUndivided());
            return OptionalInt.empty();
        }
        try (RunFolder folder =
                new RunFolder(Flags.folder(spec.findOption("--out").getValue(), input), console, ranks)) {
            folder.requireNoInputs(input);
            if (!resume && !overwrite) {
                folder.requireNoResults();
            }
            return OptionalInt.of(
                    resume ? resume(folder, input, builder, console) : start(folder, input, builder, console));
        }
    }

    private Simulation.Builder builder(Case input, @Nullable Integer threads, Console console) {
        if (threads != null || !ranks.areSeveral()) {
            return threads == null ? input.builder() : input.builder().threads(threads);
        }
        Processors processors = Processors.of(ranks);
        if (processors.areMostlyIdle()) {
            console.warn(
                    "each rank is bound to one core, so most of the machine is idle; give mpirun --bind-to numa or none, or srun --cpus-per-task");
        }
        return input.builder().threads(processors.threads());
    }

    private int start(RunFolder folder, Case input, Simulation.Builder builder, Console console) throws IOException {
        try (Simulation simulation = input.build(builder)) {
            return run(folder, input, simulation, null, console);
        }
    }

    private int resume(RunFolder folder, Case input, Simulation.Builder builder, Console console) throws IOException {
        Checkpoints checkpoints = new Checkpoints(folder.path(), input, ranks);
        EarlierResults earlier = new EarlierResults(folder.path(), input);
        Restored restored = checkpoints.restore(builder, console).orElse(null);
        if (restored == null) {
            if (ranks.leadFinds(earlier::areComplete)) {
                return leaveAlone(folder, console);
            }
            input.requireStart();
            if (folder.hasResults()) {
                checkpoints.requireSameCaseInSummary();
            }
            console.warn(folder.path() + " has no checkpoint, so the run starts from the beginning");
            return start(folder, input, builder, console);
        }
        try (Simulation simulation = restored.simulation()) {
            int framesBefore = restored.checkpoint().frameTimes().size();
            ranks.onLead(() -> earlier.noteOtherStart(restored.name(), console));
            if (restored.name().equals(Checkpoints.LATEST) && ranks.leadFinds(earlier::areComplete)) {
                ranks.onLead(() -> earlier.noteLostFrames(framesBefore + 1, console));
                return leaveAlone(folder, console);
            }
            console.inform("resuming after step " + restored.checkpoint().step());
            ranks.onLead(() -> earlier.noteLostFrames(framesBefore, console));
            return run(folder, input, simulation, restored, console);
        }
    }

    private static int leaveAlone(RunFolder folder, Console console) {
        if (!console.isQuiet()) {
            console.conclude("The run has already completed. Results are in " + folder.path());
        }
        return 0;
    }

    private int run(RunFolder folder, Case input, Simulation simulation, @Nullable Restored restored, Console console)
            throws IOException {
        for (List<String> notices : List.of(input.notices(), simulation.notices())) {
            for (String notice : notices) {
                console.warn(notice);
            }
        }
        // The folder is closed here too, so that its lock file is gone before a signal ends the JVM.
        try (StopSignal stop = new StopSignal(console);
                folder) {
            folder.claim();
            Checkpoint from = null;
            if (restored == null) {
                folder.clear();
            } else {
                from = restored.checkpoint();
                rewind(folder, restored);
            }
            return new Run(folder.output(), input, simulation, cost, console, started.count()).execute(from, stop);
        }
    }

    private void rewind(RunFolder folder, Restored restored) throws IOException {
        if (!restored.name().equals(Checkpoints.LATEST)) {
            // Left there, the unusable one would take the place of the sound one at the next checkpoint.
            folder.remove(Checkpoints.LATEST);
        }
        State state = restored.simulation().state();
        folder.rewind(restored.checkpoint().frameTimes().size() + (state.isOutput() ? 1 : 0), state.isFinal());
        cost.carryOver(restored.checkpoint().totals());
    }
}
