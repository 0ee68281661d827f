package org.crossdiff.cli.compare;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.output.History;
import org.crossdiff.cli.stored.RunFiles;
import org.crossdiff.cli.stored.Samples;
import org.crossdiff.cli.stored.Stored;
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
        return new RunFiles(folder).hasFields();
    }

    private static boolean hasProbes(Path folder) {
        return Files.exists(folder.resolve(History.PROBES_FILE));
    }

    private static Samples run(Path folder, boolean probes) {
        if (!probes) {
            return Stored.open(folder);
        }
        new RunFiles(folder).ofCompletedRun();
        if (!hasProbes(folder)) {
            throw new UserError(folder + " has no " + History.PROBES_FILE
                    + " to set against a table over time; add a [[probe]] to the case and run it again");
        }
        return file(folder.resolve(History.PROBES_FILE));
    }

    private static Samples file(Path file) {
        Samples samples = Stored.open(file);
        return Double.isNaN(samples.time()) ? samples.at(FrameTimes.of(file)) : samples;
    }
}
