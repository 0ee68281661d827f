package org.crossdiff.cli.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.casefile.Format;
import org.crossdiff.cli.output.Checkpoint;
import org.crossdiff.cli.output.FrameFiles;
import org.crossdiff.cli.output.Frames;
import org.crossdiff.cli.output.History;
import org.crossdiff.cli.output.Summary;
import org.crossdiff.cli.report.Report;

/** What --resume finds in a folder, beside its checkpoints. It changes no file. */
final class EarlierResults {
    private static final int MOST_NAMED = 5;

    private final Path folder;
    private final Case input;
    private final FrameFiles frames;
    private final double[] lastCentre;

    EarlierResults(Path folder, Case input) {
        this.folder = folder;
        this.input = input;
        frames = new FrameFiles(folder, input.mesh());
        lastCentre = input.formats().contains(Format.CSV) ? input.space().lastFluidCentre() : new double[0];
    }

    /** Returns whether a run has completed this case to this end, and left the last file of each format. */
    boolean areComplete() {
        Optional<Summary.Completion> completion = Summary.completionIn(folder, input);
        if (completion.isEmpty()) {
            return false;
        }
        boolean sameEnd = Double.isInfinite(input.endTime())
                ? completion.get().steady()
                : completion.get().time() == input.endTime();
        return sameEnd
                && has(History.FILE)
                && (input.probeNames().isEmpty() || has(History.PROBES_FILE))
                && input.formats().stream().allMatch(this::hasLastFile);
    }

    /** Tells of those among the first frames that are missing or cut short. */
    void noteLostFrames(int count, Console console) {
        List<String> lost = frames.lost(count, input.formats(), lastCentre);
        if (!lost.isEmpty()) {
            int named = Math.min(lost.size(), MOST_NAMED);
            console.warn("earlier frames in " + folder + " are missing or cut short: "
                    + String.join(", ", lost.subList(0, named))
                    + (lost.size() > named ? " and " + (lost.size() - named) + " more" : "")
                    + "; to get them, start again with --overwrite");
        }
    }

    /** Tells if a new run would start otherwise. Runs that wrote version 1 ignored a start table's coordinates. */
    void noteOtherStart(String checkpoint, Console console) throws IOException {
        String began = "this run began with its table's rows in the order of final.csv, and a new one would ";
        input.startFault().ifPresent(fault -> console.warn(began + "be refused: " + fault.getMessage()));
        if (input.reordersStart() && Checkpoint.versionOf(folder.resolve(checkpoint)) == 1) {
            console.warn(began + "place them by their coordinates; for that, start again with --overwrite");
        }
    }

    private boolean hasLastFile(Format format) {
        return switch (format) {
            case VTK -> frames.isWholeXml(Frames.INDEX_FILE);
            case CSV -> frames.isWholeTable(Frames.FINAL_FILE, lastCentre);
            case NPZ -> frames.isWholeZip(Frames.FINAL_ARRAYS);
            case REPORT -> has(Report.PAGE);
        };
    }

    private boolean has(String name) {
        Path file = folder.resolve(name);
        return Files.isRegularFile(file) && file.toFile().length() > 0;
    }
}
