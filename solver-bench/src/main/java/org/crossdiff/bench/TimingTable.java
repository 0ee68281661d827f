package org.crossdiff.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A table of whole runs. They take turns, so that the machine's moods fall on all alike, and the median is printed. */
final class TimingTable {
    private final Map<String, List<String>> arguments = new LinkedHashMap<>();

    /** Adds a row; each change is a flag if it starts with a dash, and otherwise a setting. */
    TimingTable add(String name, Path file, String... changes) {
        List<String> words = new ArrayList<>(List.of(file.toString()));
        for (String change : changes) {
            words.add(change.startsWith("-") ? change : "--set=" + change);
        }
        arguments.put(name, words);
        return this;
    }

    void print(Path launcher, Path out, int repeats) throws IOException, InterruptedException {
        Map<String, List<WholeRun>> runs = new LinkedHashMap<>();
        for (int repeat = 0; repeat < repeats; repeat++) {
            for (Map.Entry<String, List<String>> row : arguments.entrySet()) {
                runs.computeIfAbsent(row.getKey(), name -> new ArrayList<>())
                        .add(WholeRun.of(launcher, out, row.getValue()));
            }
        }
        System.out.println(
                "| run | seconds | over the first | ns a cell and step | Newton | linear | bytes a cell | phases |");
        System.out.println("|---|---|---|---|---|---|---|---|");
        double first = 0;
        for (Map.Entry<String, List<WholeRun>> row : runs.entrySet()) {
            row.getValue().sort(Comparator.comparingDouble(WholeRun::seconds));
            WholeRun run = row.getValue().get(repeats / 2);
            first = first == 0 ? run.seconds() : first;
            double cells = run.number("cells");
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %.2f | %.2f | %.0f | %.0f | %.0f | %.0f |%s |%n",
                    row.getKey(),
                    run.seconds(),
                    run.seconds() / first,
                    1e9 * run.seconds() / (cells * run.number("steps")),
                    run.number("newton_iterations"),
                    run.number("linear_iterations"),
                    run.peakBytes() / cells,
                    run.phases());
        }
    }
}
