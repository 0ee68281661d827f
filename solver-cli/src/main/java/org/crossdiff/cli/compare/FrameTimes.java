package org.crossdiff.cli.compare;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.crossdiff.cli.output.Checkpoint;
import org.crossdiff.cli.stored.RunFiles;
import org.crossdiff.cli.stored.RunNames;

/** Finds the time of a field file that does not hold it, from the other files of its run. */
final class FrameTimes {
    private FrameTimes() {}

    /** Returns NaN if it is unknown. */
    static double of(Path file) {
        RunFiles run = RunFiles.beside(file);
        String name = String.valueOf(file.getFileName());
        int frame = RunNames.frameOf(name);
        try {
            if (name.equals(RunNames.FINAL_TABLE)) {
                Map<String, String> summary = run.readSummary();
                boolean ended = List.of("completed", "failed").contains(summary.getOrDefault("status", ""));
                return ended ? Double.parseDouble(summary.getOrDefault("time", "NaN")) : Double.NaN;
            }
            double listed = frame < 0 ? Double.NaN : run.timeInIndex(frame);
            return frame >= 0 && Double.isNaN(listed) ? inCheckpoint(run.folder(), frame) : listed;
        } catch (IOException e) {
            return Double.NaN;
        }
    }

    /** A checkpoint lists the frames before its own step, which is the last frame if the run ended there. */
    private static double inCheckpoint(Path folder, int frame) throws IOException {
        try (DataInputStream in = Checkpoint.open(folder.resolve(Checkpoint.FILE))) {
            Checkpoint saved = Checkpoint.read(in);
            if (frame < saved.frameTimes().size()) {
                return saved.frameTimes().get(frame);
            }
            boolean isLast =
                    frame == saved.frameTimes().size() && saved.time() == of(folder.resolve(RunNames.FINAL_TABLE));
            return isLast ? saved.time() : Double.NaN;
        }
    }
}
