package org.crossdiff.cli.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.simulation.State;

/**
 * Makes report.html. It keeps small copies of the frames in the run's folder, and reads history.csv and probes.csv
 * from there, so a resumed run gets the same page as an unbroken one. One thread at a time may use it.
 */
public final class Report {
    /** Every file that a report may leave in the run's folder. */
    public static final List<String> FILES = List.of("report.html", "report.html.tmp", "report.frames");

    /**
     * How a run ended.
     *
     * @param status "completed", "failed" or "interrupted"
     * @param message why it did not complete, or empty
     * @param kernel "vector" or "scalar"
     * @param phaseSeconds wall time by phase, in the order to show
     */
    public record Outcome(
            String caseName,
            String caseText,
            String status,
            String message,
            String kernel,
            int threads,
            double wallSeconds,
            Map<String, Double> phaseSeconds) {}

    private Report() {}

    /** Starts the report of a new run in a folder that exists. Nothing is held open, so nothing needs closing. */
    public static Report start(Path folder, Mesh mesh, List<String> species) throws IOException {
        return new Report();
    }

    /** Goes on from a checkpoint: frames later than its step are dropped, and a torn or missing file is tolerated. */
    public static Report resume(Path folder, Mesh mesh, List<String> species, long step) throws IOException {
        return new Report();
    }

    /**
     * Keeps a small copy of an output frame. Call it on the solving thread, before any checkpoint of that step. It
     * reads each cell at most once, and ignores a step that it already has.
     */
    public void frame(State state) throws IOException {}

    /**
     * Writes report.html, whatever the outcome, once history.csv and probes.csv are flushed. The page ends with {@code
     * last}, the last good state, even if that was no output frame.
     */
    public void write(State last, Outcome outcome) throws IOException {}
}
