package org.crossdiff.cli.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.crossdiff.cli.report.PlotPage;

/** Plots each result of a sweep against the key that has most numbers, with a line for each combination of the others. */
final class SweepPlots {
    private static final int MOST_PLOTS = 36;
    private static final int MOST_LINES = 12;
    private static final double LEAST_LOG_SPAN = 30;

    private final Combinations combinations;
    private final List<SweepRow> rows;
    private final int across;
    private final double[] places;
    /** By the other keys' values, the runs in the order of their places. */
    private final Map<String, List<Integer>> lines = new LinkedHashMap<>();

    private SweepPlots(Combinations combinations, List<SweepRow> rows) {
        this.combinations = combinations;
        this.rows = rows;
        List<Variation> all = combinations.variations();
        Variation chosen = Collections.max(
                all,
                Comparator.comparing((Variation variation) -> variation.values().size() > 1
                                && variation.numbers().isPresent())
                        .thenComparing(variation -> variation.values().size()));
        across = all.indexOf(chosen);
        places = chosen.numbers()
                .orElseGet(() -> IntStream.rangeClosed(1, chosen.values().size())
                        .asDoubleStream()
                        .toArray());
        for (int run = 0; run < rows.size(); run++) {
            List<String> others = new ArrayList<>(combinations.sets(run));
            others.remove(across);
            lines.computeIfAbsent(String.join(", ", others), name -> new ArrayList<>())
                    .add(run);
        }
        lines.values().forEach(runs -> runs.sort(Comparator.comparingDouble(this::placeOf)));
    }

    static String page(String name, Combinations combinations, List<SweepRow> rows) {
        return new SweepPlots(combinations, rows).page(name);
    }

    private String page(String name) {
        List<String> results =
                rows.stream().flatMap(row -> row.results().stream()).distinct().toList();
        Variation chosen = combinations.variations().get(across);
        List<String> words = new ArrayList<>(
                List.of(rows.stream().filter(SweepRow::isCompleted).count() + " of " + rows.size()
                        + " runs completed. The plots show the last state of each."));
        if (chosen.numbers().isEmpty()) {
            words.add(IntStream.range(0, places.length)
                    .mapToObj(k -> (k + 1) + " is " + chosen.values().get(k))
                    .collect(Collectors.joining("; ", chosen.key() + ": ", ".")));
        }
        if (results.size() > MOST_PLOTS || lines.size() > MOST_LINES) {
            words.add("Only the first " + MOST_PLOTS + " results and " + MOST_LINES
                    + " lines are drawn; sweep.csv has all.");
        }
        return PlotPage.html(
                "Sweep of " + name,
                words,
                results.stream()
                        .limit(MOST_PLOTS)
                        .map(result -> plot(result, chosen.key()))
                        .toList());
    }

    private PlotPage.Plot plot(String result, String key) {
        return new PlotPage.Plot(
                result,
                key,
                isLogarithmic(),
                lines.entrySet().stream()
                        .limit(MOST_LINES)
                        .map(line -> new PlotPage.Line(
                                line.getKey().isEmpty() ? result : line.getKey(),
                                line.getValue().stream()
                                        .mapToDouble(this::placeOf)
                                        .toArray(),
                                line.getValue().stream()
                                        .mapToDouble(run -> Double.parseDouble(
                                                rows.get(run).cells().getOrDefault(result, "NaN")))
                                        .toArray(),
                                false))
                        .toList());
    }

    /** The middle value tells evenly spread exponents from evenly spread values. */
    private boolean isLogarithmic() {
        double[] sorted = Arrays.stream(places).sorted().toArray();
        double last = sorted[sorted.length - 1];
        return sorted[0] > 0 && last > LEAST_LOG_SPAN * sorted[0] && sorted[(sorted.length - 1) / 2] < last / 4;
    }

    private double placeOf(int run) {
        return places[combinations.choice(run, across)];
    }
}
