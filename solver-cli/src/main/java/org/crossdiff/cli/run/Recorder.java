package org.crossdiff.cli.run;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.casefile.Format;
import org.crossdiff.cli.output.AtomicWriter;
import org.crossdiff.cli.output.BoundaryTables;
import org.crossdiff.cli.output.Checkpoint;
import org.crossdiff.cli.output.Frames;
import org.crossdiff.cli.output.History;
import org.crossdiff.cli.output.MaterialCells;
import org.crossdiff.cli.output.OutputFolder;
import org.crossdiff.cli.output.StepColumns;
import org.crossdiff.cli.report.Report;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.simulation.Simulation;
import org.crossdiff.simulation.State;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the tables, frames, report and checkpoints in step with a simulation.
 *
 * <p>A checkpoint covers the rows of its own step, but only the frames before it. Whether its own step has a frame is
 * decided again on resuming, so the last frame of a run that failed, or that is now extended, does not linger.
 *
 * <p>Several ranks make the same calls. A failure may be one rank's alone.
 */
final class Recorder implements Closeable {
    private final OutputFolder folder;
    private final Case input;
    private final Simulation simulation;
    private final RunCost cost;
    private final Ranks ranks;

    /** Only the lead has one. */
    private final @Nullable History history;

    private final StepColumns columns;
    private final Frames frames;
    private final @Nullable Report report;
    private long rowStep;
    private long savedStep;
    private long frameStep = -1;

    /** Starts new files or, given a checkpoint, cuts the old ones back to it. */
    Recorder(OutputFolder folder, Case input, Simulation simulation, RunCost cost, @Nullable Checkpoint from)
            throws IOException {
        this.folder = folder;
        this.input = input;
        this.simulation = simulation;
        this.cost = cost;
        List<String> species = input.mixture().species();
        savedStep = from == null ? -1 : from.step();
        rowStep = savedStep;
        MaterialCells medium = MaterialCells.of(input.space(), simulation);
        ranks = folder.ranks();
        columns = new StepColumns(input);
        frames = new Frames(folder, simulation.share(), medium, input, from == null ? List.of() : from.frameTimes());
        if (!input.formats().contains(Format.REPORT)) {
            report = null;
        } else if (from == null) {
            report = Report.start(folder, simulation.share(), medium, species, input.flowFields());
        } else {
            report = Report.resume(folder, simulation.share(), medium, species, input.flowFields(), from.step() - 1);
        }
        if (report != null) {
            report.mark(input.boundaryNames(), simulation.contacts());
        }
        history = ranks.isLead()
                ? new History(folder, columns, from == null ? History.Position.START : from.tables())
                : null;
    }

    /** Records the present state. */
    void record() throws IOException {
        double since = cost.now();
        State state = simulation.state();
        if (state.step() > rowStep) {
            rowStep = state.step();
            cost.count(state);
            double[] row = columns.read(state);
            if (history != null) {
                history.add(state.time(), row);
            }
        }
        if (state.isOutput()) {
            flushHistory();
            frame();
        }
        cost.charge(RunCost.OUTPUT, since);
    }

    /** Lets others see the rows so far, and learns of a frame that could not be written or a file that is gone. */
    void flush() throws IOException {
        folder.requireOwn();
        if (history != null) {
            history.requireInPlace();
        }
        flushHistory();
        frames.poll();
    }

    /** Makes the present state the last frame, and writes the files of the last state. */
    void recordLast() throws IOException {
        double since = cost.now();
        frame();
        frames.writeFinal();
        if (input.formats().contains(Format.CSV)) {
            BoundaryTables.write(folder, input, simulation);
        }
        cost.charge(RunCost.OUTPUT, since);
    }

    void checkpoint() throws IOException {
        State state = simulation.state();
        if (state.step() == savedStep) {
            return;
        }
        double since = cost.now();
        List<Double> times = frames.times();
        List<Double> before = frameStep == state.step() ? times.subList(0, times.size() - 1) : times;
        Checkpoint checkpoint = new Checkpoint(
                input.fingerprint(), state.step(), state.time(), syncHistory(), before, cost.totals(simulation));
        AtomicWriter writer = new AtomicWriter(folder, simulation.share().ownCount());
        writer.prepareTogether(Checkpoints.LATEST, sink -> checkpoint.write(sink, simulation::save));
        ranks.onLead(() -> {
            // A checkpoint must not outlive, even in a power cut, the frames that it counts on.
            syncFrames();
            // At every moment there is a whole checkpoint under one of the two names.
            writer.publish(Checkpoints.LATEST, Checkpoints.PREVIOUS);
            folder.sync();
        });
        savedStep = state.step();
        cost.charge(RunCost.CHECKPOINT, since);
    }

    void report(Supplier<Report.Outcome> outcome) throws IOException {
        if (report != null) {
            // The wait for the last frames belongs in the times that the page shows.
            sync();
            double since = cost.now();
            report.write(simulation.ownState(), () -> {
                cost.charge(RunCost.OUTPUT, since);
                return outcome.get();
            });
        }
    }

    /** Puts all on the disk itself, so that a summary which says how the run ended cannot outlive the results. */
    void sync() throws IOException {
        double since = cost.now();
        syncHistory();
        ranks.onLead(this::syncFrames);
        cost.charge(RunCost.OUTPUT, since);
    }

    /** Returns whether the report has lost some of the frames before a restart. */
    boolean reportLacksFrames() {
        return report != null && report.lacksSomeOf(frames.times().size());
    }

    private void flushHistory() throws IOException {
        if (history != null) {
            history.flush();
        }
    }

    private History.Position syncHistory() throws IOException {
        return history == null ? History.Position.START : history.sync();
    }

    private void syncFrames() throws IOException {
        frames.finish();
        if (report != null) {
            report.sync();
        }
        folder.sync();
    }

    private void frame() throws IOException {
        State state = simulation.ownState();
        if (state.step() > frameStep) {
            frameStep = state.step();
            frames.add(state);
            if (report != null) {
                report.frame(state);
            }
        }
    }

    @Override
    public void close() throws IOException {
        try (history) {
            frames.close();
        }
    }
}
