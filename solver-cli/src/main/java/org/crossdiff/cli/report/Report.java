package org.crossdiff.cli.report;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.crossdiff.cli.casefile.FlowFields;
import org.crossdiff.cli.output.AtomicWriter;
import org.crossdiff.cli.output.History;
import org.crossdiff.cli.output.MaterialCells;
import org.crossdiff.cli.output.OutputFolder;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.share.Share;
import org.crossdiff.model.Mixture;
import org.crossdiff.simulation.State;
import org.jspecify.annotations.Nullable;

/**
 * Makes report.html. It keeps small copies of the frames in the run's folder, and reads history.csv and probes.csv
 * from there, so a resumed run gets the same page as an unbroken one. One thread at a time may use it.
 * Several ranks must make the same calls, with their own states; the lead keeps the files.
 */
public final class Report {
    public static final String PAGE = "report.html";

    /** Every file that a report may leave in the run's folder. */
    public static final List<String> FILES = List.of(PAGE, FrameStore.FILE);

    private static final int FRAME_BYTES_IN_PAGE = 2_000_000;
    private static final int LONGEST_CASE_TEXT = 50_000;
    private static final List<String> SCRIPTS = List.of(
            "frames.js",
            "materials.js",
            "boundaries.js",
            "profiles.js",
            "planes.js",
            "pictures.js",
            "controls.js",
            "history.js",
            "balance.js",
            "report.js");

    /**
     * How a run ended.
     *
     * @param status "steady" if it has reached the steady state that it was asked for; else "completed", "failed" or "interrupted"
     * @param message why it did not complete, or empty
     * @param kernel "vector" or "scalar"
     * @param phaseSeconds wall time by phase, in the order to show
     */
    public record Outcome(
            String caseName,
            String caseText,
            String status,
            String message,
            Mixture mixture,
            String kernel,
            int threads,
            double wallSeconds,
            Map<String, Double> phaseSeconds) {}

    private final OutputFolder folder;
    private final Share share;
    private final MaterialCells medium;
    private final List<String> species;
    private final ShownFields shown;
    private final View view;

    /** Only the lead has one. */
    private final @Nullable FrameStore store;

    private @Nullable PageData boundaries;

    private Report(
            OutputFolder folder, Share share, MaterialCells medium, ShownFields shown, @Nullable FrameStore store) {
        this.folder = folder;
        this.share = share;
        this.shown = shown;
        species = shown.species();
        this.medium = medium;
        View whole = View.of(share, shown.count());
        this.view = medium.isEmpty() ? whole : new FluidView(whole, medium);
        this.store = store;
    }

    /** Starts the report of a new run in a folder that exists. Nothing is held open, so nothing needs closing. */
    public static Report start(
            OutputFolder folder, Share share, MaterialCells medium, List<String> species, FlowFields flow)
            throws IOException {
        return resume(folder, share, medium, species, flow, -1);
    }

    /** Goes on from a checkpoint: frames later than its step are dropped, and a torn or missing file is tolerated. */
    public static Report resume(
            OutputFolder folder, Share share, MaterialCells medium, List<String> species, FlowFields flow, long step)
            throws IOException {
        return new Report(
                folder,
                share,
                medium,
                new ShownFields(share.mesh, species, flow),
                share.ranks.isLead() ? FrameStore.open(folder, step) : null);
    }

    /** Has the page mark the boundaries, of which these are the faces in this rank's share. */
    public void mark(List<String> boundaryNames, List<Contact> faces) {
        if (!boundaryNames.isEmpty()) {
            boundaries = BoundaryMarks.describe(share, shown.count(), boundaryNames, faces);
        }
    }

    /**
     * Keeps a small copy of an output frame. Call it on the solving thread, before any checkpoint of that step. It
     * reads each cell at most once, and ignores a step that it already has.
     */
    public void frame(State state) throws IOException {
        if (share.ranks.any(store != null && store.wants(state.step()))) {
            byte[] frame = PackedFrame.encode(state, view, shown);
            if (store != null) {
                store.append(state.step(), frame);
            }
        }
    }

    /** Puts the frames so far on the disk itself. */
    public void sync() throws IOException {
        if (store != null) {
            store.sync();
        }
    }

    /** Returns whether some of the frames before a restart, of which there were so many, are lost to the page. */
    public boolean lacksSomeOf(int frames) {
        return store != null && store.lacksSomeOf(frames);
    }

    /**
     * Writes report.html, whatever the outcome, once history.csv and probes.csv are flushed. The page ends with {@code
     * last}, the last good state, even if that was no output frame. It asks for the outcome when all else is ready, so
     * that the wall times cover the making of the page.
     */
    public void write(State last, Supplier<Outcome> outcome) throws IOException {
        List<byte[]> unstored = share.ranks.any(store != null && store.lastStep() < last.step())
                ? List.of(PackedFrame.encode(last, view, shown))
                : List.of();
        PageData data = describe(last).put("view", view.describe());
        if (shown.flow().hasVelocity()) {
            data.putTexts("flowFields", shown.flowNames()).put("peclet", last.largestPeclet());
        }
        if (!medium.isEmpty()) {
            data.put(
                    "materials",
                    MaterialPicture.describe(share, medium, view)
                            .putObjects("legend", MaterialLegend.describe(share, medium)));
        }
        if (boundaries != null) {
            data.put("boundaries", boundaries);
        }
        if (store != null) {
            addFramesAndTables(data, store, unstored);
        }
        PageData whole = describe(outcome.get()).putAll(data);
        if (store != null) {
            byte[] page = Html.page("report.html", SCRIPTS, whole).getBytes(StandardCharsets.UTF_8);
            new AtomicWriter(folder).write(PAGE, sink -> sink.write(page));
        }
    }

    private void addFramesAndTables(PageData data, FrameStore store, List<byte[]> unstored) throws IOException {
        List<byte[]> frames = store.spreadWithin(FRAME_BYTES_IN_PAGE);
        frames.addAll(unstored);
        long[] steps = frames.stream().mapToLong(PackedFrame::step).toArray();
        Path history = folder.file(History.FILE);
        data.put("bytesPerValue", PackedFrame.bytesPerValue(view, shown.count()))
                .put("framesLeftOut", store.isThinned(FRAME_BYTES_IN_PAGE))
                .putBinaries("frames", frames)
                .put("history", Series.history(history, species.size(), steps))
                .put("amounts", Series.amounts(history, steps));
        Path probes = folder.file(History.PROBES_FILE);
        if (Files.exists(probes)) {
            data.put("probes", Series.probes(probes, species, steps));
        }
    }

    private PageData describe(Outcome outcome) {
        List<PageData> phases = new ArrayList<>();
        for (Map.Entry<String, Double> phase : outcome.phaseSeconds().entrySet()) {
            phases.add(new PageData().put("name", phase.getKey()).put("seconds", phase.getValue()));
        }
        String text = outcome.caseText();
        if (text.length() > LONGEST_CASE_TEXT) {
            text = text.substring(0, LONGEST_CASE_TEXT) + "\n# Cut short here; summary.json has all of it.";
        }
        return new PageData()
                .put("name", outcome.caseName())
                .put("caseText", text)
                .put("status", outcome.status())
                .put("message", outcome.message())
                .put("concentration", outcome.mixture().concentration().orElse(Double.NaN))
                .put("diffusivity", greatestDiffusivity(outcome.mixture()))
                .put("kernel", outcome.kernel())
                .put("threads", outcome.threads())
                .put("ranks", share.ranks.count())
                .put("wallSeconds", outcome.wallSeconds())
                .putObjects("phases", phases);
    }

    private static double greatestDiffusivity(Mixture mixture) {
        double greatest = 0;
        for (int first = 0; first < mixture.species().size(); first++) {
            for (int second = 0; second < first; second++) {
                greatest = Math.max(greatest, 1 / mixture.friction(first, second));
            }
        }
        return greatest;
    }

    private PageData describe(State last) {
        return new PageData()
                .putTexts("species", species)
                .put("cells", share.whole.totalCells() - medium.solidCells())
                .put("meshCells", share.whole.totalCells())
                .put("steps", last.step())
                .put("time", last.time())
                .put("rescuedSteps", last.rescuedSteps())
                .put("rejectedSteps", last.rejectedSteps());
    }
}
