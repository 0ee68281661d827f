package org.crossdiff.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.crossdiff.cli.compare.CompareCommand;
import org.crossdiff.cli.compare.SampleCommand;
import org.crossdiff.cli.converge.ConvergeCommand;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.mesh.MeshCommand;
import org.crossdiff.cli.run.RunCommand;
import org.crossdiff.cli.run.StopSignal;
import org.crossdiff.cli.study.FitCommand;
import org.crossdiff.cli.study.SweepCommand;
import org.crossdiff.internal.mpi.Launcher;
import org.crossdiff.internal.mpi.MpiTransport;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.simulation.Simulation;
import org.crossdiff.simulation.SolveException;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Picks the command, and turns whatever goes wrong into one message and an exit status. */
public final class Main {
    private static final int BAD_INPUT = 2;
    private static final int FAILED = 3;
    private static final int SECONDS_TO_LET_LEAD_SPEAK = 10;
    private static final List<String> COMMANDS =
            List.of("run", "check", "init", "compare", "sample", "converge", "sweep", "fit", "mesh", "completion");

    private Main() {}

    public static void main(String[] args) {
        boolean runs = args.length > 0 && args[0].equals("run");
        if (runs) {
            Simulation.warmUp();
        }
        Locale.setDefault(Locale.ROOT);
        // Otherwise picocli loads these classes at every start, for options that no command has.
        System.setProperty("picocli.converters.excludes", "java.(sql|time).*");
        PrintWriter out = new PrintWriter(System.out, true, UTF_8);
        PrintWriter err = new PrintWriter(System.err, true, UTF_8);
        Launcher launcher = Launcher.of(System.getenv()).orElse(null);
        if (launcher != null && runs) {
            StopSignal.exit(executeOnMpi(launcher, out, err, args));
        } else if (launcher == null || launcher.rank() == 0) {
            StopSignal.exit(execute(out, err, args));
        }
    }

    private static int executeOnMpi(Launcher launcher, PrintWriter out, PrintWriter err, String[] args) {
        MpiTransport world;
        try {
            world = MpiTransport.join(
                    launcher, fault -> err.println("error: on rank " + launcher.rank() + ": " + describe(fault)));
        } catch (IOException e) {
            if (launcher.rank() > 0) {
                // If the first rank has the same trouble, it tells of it, and the launcher ends this one.
                LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(SECONDS_TO_LET_LEAD_SPEAK));
            }
            return Launcher.isFirstOnMachine(System.getenv())
                    ? explain(new UserError(String.valueOf(e.getMessage())), err)
                    : BAD_INPUT;
        }
        Thread.setDefaultUncaughtExceptionHandler((thread, fault) -> world.abort(fault));
        int status = execute(Ranks.over(world), out, err, args);
        world.leave();
        return status;
    }

    /** Runs a command line and returns its exit status. */
    public static int execute(PrintWriter out, PrintWriter err, String... args) {
        return execute(Ranks.ONE, out, err, args);
    }

    /** The same for the run command on some ranks, of which only the lead speaks. */
    static int execute(Ranks ranks, PrintWriter out, PrintWriter err, String... args) {
        PrintWriter silence = new PrintWriter(Writer.nullWriter());
        int status = dispatch(ranks, ranks.isLead() ? out : silence, ranks.isLead() ? err : silence, args);
        if (out.checkError()) {
            err.println("error: cannot write to standard output; check the file or the pipe that it leads to");
            status = status == BAD_INPUT ? status : FAILED;
        }
        err.flush();
        return status;
    }

    private static int dispatch(Ranks ranks, PrintWriter out, PrintWriter err, String[] args) {
        try {
            requireDecoded(args);
            String[] words = withCommandFirst(args);
            CommandLine line = commandLine(words, ranks).setOut(out).setErr(err);
            CommandLine.ParseResult parsed = line.parseArgs(words);
            if (!parsed.hasSubcommand() && !parsed.isUsageHelpRequested() && !parsed.isVersionHelpRequested()) {
                line.usage(err);
                return BAD_INPUT;
            }
            return new CommandLine.RunLast().execute(parsed);
        } catch (CommandLine.ExecutionException e) {
            return explain(e.getCause() == null ? e : e.getCause(), err);
        } catch (RuntimeException | Error e) {
            // Left to the JVM, any of these would end in status 1, which means that compare is over its tolerance.
            return explain(e, err);
        }
    }

    /** Java puts U+FFFD for bytes that it cannot decode, and would then read or write under another name. */
    private static void requireDecoded(String[] args) {
        for (String word : args) {
            if (word.indexOf('\uFFFD') >= 0 && !new File(word).exists()) {
                throw new UserError(word + " is not written in " + System.getProperty("sun.jnu.encoding")
                        + "; rename it, or set LC_ALL to an installed locale with the name's encoding");
            }
        }
    }

    /** Reads {@code help COMMAND} as {@code COMMAND --help}, and refuses a case file in a command's place. */
    private static String[] withCommandFirst(String[] args) {
        String first = args.length > 0 ? args[0] : "";
        if (first.endsWith(".toml")) {
            throw new UserError("name a command first, as in: crossdiff run " + first);
        }
        if (!first.equals("help")) {
            return args;
        }
        String[] words = Arrays.copyOfRange(args, 1, args.length + 1);
        words[words.length - 1] = "--help";
        return words;
    }

    /** Returns a command's specification, or an object whose annotations give it. */
    private static Object command(String name, Ranks ranks) {
        return switch (name) {
            case "run" -> RunCommand.spec(ranks);
            case "check" -> new CheckCommand();
            case "init" -> new InitCommand();
            case "compare" -> new CompareCommand();
            case "sample" -> new SampleCommand();
            case "sweep" -> new SweepCommand();
            case "fit" -> new FitCommand();
            case "converge" -> new ConvergeCommand();
            case "mesh" -> new MeshCommand();
            case "completion" -> new CompletionCommand();
            default -> throw new IllegalArgumentException(name);
        };
    }

    /** Builds only the command that is asked for, as reading the others' annotations would slow every start. */
    private static CommandLine commandLine(String[] args, Ranks ranks) {
        CommandSpec root = CommandSpec.create().name("crossdiff");
        root.usageMessage().description("Solves Maxwell-Stefan multicomponent diffusion.");
        root.version("crossdiff " + Main.class.getPackage().getImplementationVersion());
        root.addOption(OptionSpec.builder("-V", "--version")
                .versionHelp(true)
                .description("Print the version.")
                .build());
        boolean one = args.length > 0 && COMMANDS.contains(args[0]) && !args[0].equals("completion");
        CommandLine line = new CommandLine(root);
        for (String name : one ? List.of(args[0]) : COMMANDS) {
            line.addSubcommand(name, command(name, ranks));
        }
        addHelp(line);
        return line.setExpandAtFiles(false);
    }

    private static void addHelp(CommandLine line) {
        if (line.getCommandSpec().findOption("--help") == null) {
            line.getCommandSpec()
                    .addOption(OptionSpec.builder("-h", "--help")
                            .usageHelp(true)
                            .description("Show this help.")
                            .build());
        }
        for (CommandLine subcommand : line.getSubcommands().values()) {
            addHelp(subcommand);
        }
    }

    private static int explain(Throwable fault, PrintWriter err) {
        if (fault instanceof ParameterException wrong) {
            err.println("error: " + wrong.getMessage());
            UnmatchedArgumentException.printSuggestions(wrong, err);
            err.println("See '" + wrong.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
            return BAD_INPUT;
        }
        err.println("error: " + describe(fault));
        return fault instanceof UserError || fault instanceof InvalidInputException ? BAD_INPUT : FAILED;
    }

    private static String describe(Throwable fault) {
        if (fault instanceof InvalidInputException invalid) {
            return invalid.setting() + ": " + invalid.getMessage();
        }
        if (fault instanceof UserError
                || fault instanceof SolveException
                || fault instanceof IOException
                || fault instanceof UncheckedIOException) {
            return String.valueOf(fault.getMessage());
        }
        if (fault instanceof OutOfMemoryError) {
            return "out of memory with a heap of " + (Runtime.getRuntime().maxMemory() >> 20)
                    + " MiB; use fewer cells, or raise it with -Xmx in CROSSDIFF_JAVA_OPTS";
        }
        return "internal fault: " + fault;
    }
}
