package org.crossdiff.cli.compare;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.output.Frames;
import org.crossdiff.cli.output.History;
import org.crossdiff.cli.table.CsvAxes;

/** Opens the two things that the user named. What is taken from a run's folder depends on the other side. */
final class Sources {
    private Sources() {}

    static List<Samples> open(Path first, Path second) {
        if (Files.isDirectory(first) && Files.isDirectory(second)) {
            boolean probesOnly = !(hasFields(first) && hasFields(second)) && hasProbes(first) && hasProbes(second);
            return List.of(run(first, probesOnly), run(second, probesOnly));
        }
        if (Files.isDirectory(first)) {
            Samples table = file(second);
            return List.of(run(first, wantsProbes(table, first)), table);
        }
        Samples table = file(first);
        return List.of(table, Files.isDirectory(second) ? run(second, wantsProbes(table, second)) : file(second));
    }

    /** A table of times under an unknown header is set against the probes too, so that the header gets the blame. */
    private static boolean wantsProbes(Samples table, Path folder) {
        return table.places().areTimes()
                || (table.places().axes().isEmpty()
                        && !hasFields(folder)
                        && hasProbes(folder)
                        && table.names().stream().anyMatch(CsvAxes::suggestsTime));
    }

    private static boolean hasFields(Path folder) {
        return Files.exists(folder.resolve(Frames.FINAL_FILE)) || Files.exists(folder.resolve(Frames.INDEX_FILE));
    }

    private static boolean hasProbes(Path folder) {
        return Files.exists(folder.resolve(History.PROBES_FILE));
    }

    private static Samples run(Path folder, boolean probes) {
        Map<String, String> summary = new RunFiles(folder).summary();
        String status = summary.getOrDefault("status", "completed");
        if (!status.equals("completed")) {
            throw new UserError(folder + ": the run did not complete (its status is \"" + status
                    + "\"); finish it with --resume, or name one of its files");
        }
        if (probes) {
            if (!hasProbes(folder)) {
                throw new UserError(folder + " has no " + History.PROBES_FILE
                        + " to set against a table over time; add a [[probe]] to the case and run it again");
            }
            return file(folder.resolve(History.PROBES_FILE));
        }
        if (!hasFields(folder)) {
            throw new UserError(folder + " has neither " + Frames.FINAL_FILE + " nor " + Frames.INDEX_FILE
                    + "; name the folder of a run that had \"csv\" or \"vtk\" in output.formats");
        }
        Path table = folder.resolve(Frames.FINAL_FILE);
        Samples fields = file(Files.exists(table) ? table : folder.resolve(Frames.INDEX_FILE));
        String time = summary.get("time");
        double end = time == null ? fields.time() : Double.parseDouble(time);
        if (fields.time() < end) {
            throw new UserError(folder + ": the run reached t = " + end + ", but its last frame is of t = "
                    + fields.time() + "; name that frame, or run again with \"csv\" or \"vtk\" in output.formats");
        }
        return fields.at(end);
    }

    private static Samples file(Path file) {
        if (!Files.exists(file)) {
            throw new UserError(file + " does not exist; name a run's folder, a CSV table or a VTK frame");
        }
        String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
        if (name.endsWith(".pvd")) {
            List<VtkIndex.Entry> frames = VtkIndex.read(file);
            VtkIndex.Entry last = frames.get(frames.size() - 1);
            return VtkSamples.read(last.file()).at(last.time());
        }
        Samples samples =
                name.endsWith(".vtr") || name.endsWith(".vtu") ? VtkSamples.read(file) : TableSamples.read(file);
        return Double.isNaN(samples.time()) ? samples.at(RunFiles.beside(file).timeOf(file)) : samples;
    }
}
