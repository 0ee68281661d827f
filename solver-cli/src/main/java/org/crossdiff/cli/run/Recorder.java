package org.crossdiff.cli.run;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.crossdiff.cli.input.Case;
import org.crossdiff.cli.input.Format;
import org.crossdiff.cli.output.Checkpoint;
import org.crossdiff.cli.output.Frames;
import org.crossdiff.cli.output.History;
import org.crossdiff.cli.report.Report;
import org.crossdiff.simulation.Simulation;
import org.crossdiff.simulation.State;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the tables, frames, report and checkpoints in step with a simulation.
 *
 * <p>A checkpoint covers the rows of its own step, but only the frames before it. Whether its own step has a frame is
 * decided again on resuming, so the last frame of a run that failed, or that is now extended, does not linger.
 */
final class Recorder implements Closeable {
    private final Case input;
    private final Simulation simulation;
    private final Ledger ledger;
    private final Checkpoints checkpoints;
    private final History history;
    private final Frames frames;
    private final @Nullable Report report;
    private long rowStep;
    private long savedStep;
    private long frameStep = -1;

    /** Starts new files or, given a checkpoint, cuts the old ones back to it. */
    Recorder(Path folder, Case input, Simulation simulation, Ledger ledger, @Nullable Checkpoint from)
            throws IOException {
        this.input = input;
        this.simulation = simulation;
        this.ledger = ledger;
        List<String> species = input.mixture().species();
        savedStep = from == null ? -1 : from.step();
        rowStep = savedStep;
        checkpoints = new Checkpoints(folder, input);
        frames = new Frames(
                folder, input.mesh(), species, input.formats(), from == null ? List.of() : from.frameTimes());
        if (!input.formats().contains(Format.REPORT)) {
            report = null;
        } else if (from == null) {
            report = Report.start(folder, input.mesh(), species);
        } else {
            report = Report.resume(folder, input.mesh(), species, from.step() - 1);
        }
        history = new History(folder, input, from == null ? History.Position.START : from.tables());
    }

    /** Records the present state. */
    void record() throws IOException {
        double since = ledger.now();
        State state = simulation.state();
        if (state.step() > rowStep) {
            rowStep = state.step();
            ledger.count(state);
            history.add(state);
        }
        if (state.isOutput()) {
            history.flush();
            frame();
        }
        ledger.charge(Ledger.OUTPUT, since);
    }

    /** Lets others see the rows so far, and learns of a frame that could not be written. */
    void flush() throws IOException {
        history.flush();
        frames.poll();
    }

    /** Makes the present state the last frame and final.csv. */
    void recordLast() throws IOException {
        double since = ledger.now();
        frame();
        frames.writeFinal();
        ledger.charge(Ledger.OUTPUT, since);
    }

    void checkpoint() throws IOException {
        State state = simulation.state();
        if (state.step() == savedStep) {
            return;
        }
        double since = ledger.now();
        List<Double> times = frames.times();
        List<Double> before = frameStep == state.step() ? times.subList(0, times.size() - 1) : times;
        checkpoints.prepare(
                new Checkpoint(
                        input.fingerprint(),
                        state.step(),
                        state.time(),
                        history.sync(),
                        before,
                        ledger.totals(simulation)),
                simulation);
        // A checkpoint must not outlive, even in a power cut, the frames that it counts on.
        frames.sync();
        checkpoints.publish();
        savedStep = state.step();
        ledger.charge(Ledger.CHECKPOINT, since);
    }

    void report(Report.Outcome outcome) throws IOException {
        if (report != null) {
            double since = ledger.now();
            history.flush();
            report.write(simulation.state(), outcome);
            ledger.charge(Ledger.OUTPUT, since);
        }
    }

    private void frame() throws IOException {
        State state = simulation.state();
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
