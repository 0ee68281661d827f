package org.crossdiff.cli.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.Set;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.output.Checkpoint;
import org.crossdiff.cli.output.LostFile;
import org.crossdiff.cli.output.OutputFolder;
import org.crossdiff.cli.output.Summary;
import org.crossdiff.cli.output.Totals;
import org.crossdiff.cli.output.WriteFailure;
import org.crossdiff.cli.report.Report;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.simulation.Simulation;
import org.crossdiff.simulation.SolveException;
import org.crossdiff.simulation.State;
import org.jspecify.annotations.Nullable;

/** The time loop of the run command, and its three endings: completed, interrupted and failed. All ranks come to the same one. */
final class Run {
    private static final double REFRESH_SECONDS = 0.25;

    private final OutputFolder folder;
    private final Case input;
    private final Simulation simulation;
    private final RunCost cost;
    private final Console console;
    private final Summary summary;
    private final Set<String> told;
    private final Ranks ranks;

    /** {@code started} counts the ranks that the launcher has started. */
    Run(OutputFolder folder, Case input, Simulation simulation, RunCost cost, Console console, int started)
            throws IOException {
        ranks = folder.ranks();
        this.folder = folder;
        this.input = input;
        this.simulation = simulation;
        this.cost = cost;
        this.console = console;
        summary = new Summary(folder, input, simulation, started);
        told = new HashSet<>(simulation.notices());
    }

    /** Runs from the start or from a checkpoint, and returns the exit status. A failure is recorded, then thrown. */
    int execute(@Nullable Checkpoint from, StopSignal stop) throws IOException {
        summary.begin(cost.totals(simulation));
        try {
            ranks.doTogether(() -> record(from, stop));
        } catch (IOException e) {
            // A lost folder is the cause of whatever else failed, and no place for a summary.
            ranks.onLead(folder::requireOwn);
            throw recorded(withRemedy(e));
        } catch (RuntimeException e) {
            throw recorded(e);
        } catch (OutOfMemoryError e) {
            throw recorded(e);
        } finally {
            console.clearProgress();
            tellNews();
        }
        return conclude();
    }

    private void record(@Nullable Checkpoint from, StopSignal stop) throws IOException {
        try (Recorder recorder = new Recorder(folder, input, simulation, cost, from)) {
            // The simulation has counted its own share.
            cost.charge(RunCost.SETUP, simulation.phaseSeconds().getOrDefault(RunCost.SETUP, 0.0));
            if (recorder.reportLacksFrames()) {
                console.warn("the report lacks some earlier frames, as its copies of them are missing or cut short");
            }
            solve(recorder, stop);
        }
    }

    /** Prints the notices that the steps have added to those of the start. */
    private void tellNews() {
        for (String notice : simulation.notices()) {
            if (told.add(notice)) {
                console.warn(notice);
            }
        }
    }

    private IOException withRemedy(IOException fault) {
        if (fault instanceof LostFile) {
            return fault;
        }
        WriteFailure failure = fault instanceof WriteFailure named ? named : new WriteFailure(folder.path(), fault);
        return new IOException(failure.getMessage() + ", then go on with --resume", fault);
    }

    private void solve(Recorder recorder, StopSignal stop) throws IOException {
        try {
            ranks.doTogether(() -> loop(recorder, stop));
        } catch (SolveException e) {
            throw keepLastGoodStep(recorder, e);
        } catch (InvalidInputException e) {
            // A formula of time can turn out to be invalid only now.
            throw keepLastGoodStep(recorder, input.locate(e));
        }
        boolean completed = simulation.state().isFinal();
        if (!completed || !input.formats().isEmpty()) {
            recorder.checkpoint();
        }
        if (completed) {
            recorder.recordLast();
        }
        recorder.report(() -> outcome(status(), ""));
        recorder.sync();
    }

    private void loop(Recorder recorder, StopSignal stop) throws IOException {
        double refreshed = cost.now();
        double saved = refreshed;
        ProgressLine progress =
                new ProgressLine(input.endTime(), simulation.state().time(), refreshed);
        recorder.record();
        while (!ranks.any(stop.received()) && simulation.advance()) {
            recorder.record();
            tellNews();
            State state = simulation.state();
            double now = cost.now();
            if (now - refreshed >= REFRESH_SECONDS) {
                refreshed = now;
                recorder.flush();
                if (console.showsProgress()) {
                    console.progress(progress.line(state.step(), state.time(), now));
                }
            }
            if (ranks.any(now - saved >= input.checkpointSeconds()) && !state.isFinal()) {
                recorder.checkpoint();
                saved = cost.now();
            }
        }
    }

    private RuntimeException keepLastGoodStep(Recorder recorder, RuntimeException fault) {
        try {
            ranks.doTogether(() -> {
                recorder.checkpoint();
                recorder.recordLast();
                recorder.report(() -> outcome("failed", String.valueOf(fault.getMessage())));
                recorder.sync();
            });
        } catch (IOException e) {
            return new UncheckedIOException(
                    fault.getMessage() + ". The last good step is not all on disk: " + e.getMessage(), e);
        }
        return fault;
    }

    private <T extends Throwable> T recorded(T fault) {
        try {
            summary.write("failed", String.valueOf(fault.getMessage()), cost.totals(simulation));
        } catch (IOException e) {
            console.warn(String.valueOf(e.getMessage()));
        }
        return fault;
    }

    private int conclude() throws IOException {
        Totals totals = cost.totals(simulation);
        summary.write(status(), "", totals);
        State state = simulation.state();
        if (!state.isFinal()) {
            console.warn("interrupted after step " + state.step() + "; go on with the same command and --resume");
            return StopSignal.INTERRUPTED;
        }
        if (!console.isQuiet()) {
            console.conclude("Reached t = " + ProgressLine.rounded(state.time()) + " in " + state.step()
                    + (state.step() == 1 ? " step on " : " steps on ")
                    + simulation.fluidCells() + (simulation.fluidCells() == 1 ? " cell, in " : " cells, in ")
                    + ProgressLine.duration(totals.seconds()) + ". Results are in " + folder.path()
                    + summary.transport()
                            .map(line -> System.lineSeparator() + line)
                            .orElse(""));
        }
        return 0;
    }

    private String status() {
        return simulation.state().isFinal() ? "completed" : "interrupted";
    }

    private Report.Outcome outcome(String status, String message) {
        Totals totals = cost.close(simulation);
        return new Report.Outcome(
                input.name(),
                input.text(),
                status.equals("completed") && Double.isInfinite(input.endTime()) ? "steady" : status,
                message,
                input.mixture(),
                summary.kernel(),
                simulation.threads(),
                totals.seconds(),
                totals.phaseSeconds());
    }
}
