package org.crossdiff.cli.report;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.crossdiff.cli.casefile.FlowFields;
import org.crossdiff.cli.output.AtomicWriter;
import org.crossdiff.cli.output.History;
import org.crossdiff.cli.output.MaterialCells;
import org.crossdiff.cli.output.OutputFolder;
import org.crossdiff.internal.share.Share;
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

    private final OutputFolder folder;
    private final Share share;
    private final MaterialCells medium;
    private final List<String> species;
    private final ShownFields shown;
    private final View view;

    /** Only the lead has one. */
    private final @Nullable FrameStore store;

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
     * last}, the last good state, even if that was no output frame.
     */
    public void write(State last, Outcome outcome) throws IOException {
        List<byte[]> unstored = share.ranks.any(store != null && store.lastStep() < last.step())
                ? List.of(PackedFrame.encode(last, view, shown))
                : List.of();
        PageData data = describe(last, outcome).put("view", view.describe());
        if (shown.flow().hasVelocity()) {
            data.putTexts("flowFields", shown.flowNames()).put("peclet", last.largestPeclet());
        }
        if (!medium.isEmpty()) {
            data.put(
                    "materials",
                    MaterialPicture.describe(share, medium, view)
                            .putObjects("legend", MaterialLegend.describe(share, medium)));
        }
        if (store == null) {
            return;
        }
        List<byte[]> frames = store.spreadWithin(FRAME_BYTES_IN_PAGE);
        frames.addAll(unstored);
        data.put("bytesPerValue", PackedFrame.bytesPerValue(view, shown.count()))
                .put("framesLeftOut", store.isThinned(FRAME_BYTES_IN_PAGE))
                .putBinaries("frames", frames)
                .put("history", Series.history(folder.file(History.FILE), species.size(), last.step()));
        Path probes = folder.file(History.PROBES_FILE);
        if (Files.exists(probes)) {
            data.put("probes", Series.probes(probes, species, last.step()));
        }
        byte[] page = page(data).getBytes(StandardCharsets.UTF_8);
        new AtomicWriter(folder).write(PAGE, sink -> sink.write(page));
    }

    private PageData describe(State last, Outcome outcome) {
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
                .put("kernel", outcome.kernel())
                .put("threads", outcome.threads())
                .put("ranks", share.ranks.count())
                .put("wallSeconds", outcome.wallSeconds())
                .putObjects("phases", phases)
                .putTexts("species", species)
                .put("cells", share.whole.totalCells() - medium.solidCells())
                .put("meshCells", share.whole.totalCells())
                .put("steps", last.step())
                .put("time", last.time())
                .put("rescuedSteps", last.rescuedSteps())
                .put("rejectedSteps", last.rejectedSteps());
    }

    /** The data goes in last, so that nothing a user wrote is taken for a placeholder. */
    private static String page(PageData data) throws IOException {
        String script = resource("common.js")
                + resource("numbers.js")
                + resource("charts.js")
                + resource("fields.js")
                + resource("materials.js")
                + resource("page.js");
        return resource("page.html")
                .replace("/*STYLE*/", resource("page.css"))
                .replace("/*SCRIPT*/", script)
                .replace("/*DATA*/", data.toString());
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = Objects.requireNonNull(Report.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
