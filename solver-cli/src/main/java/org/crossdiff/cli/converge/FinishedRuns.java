package org.crossdiff.cli.converge;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.crossdiff.cli.input.Axes;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.stored.RunFiles;
import org.crossdiff.cli.stored.RunNames;
import org.crossdiff.cli.stored.Stored;
import org.crossdiff.cli.table.CsvTable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlTable;

/** Runs that exist, as a series: one case on several meshes, or with several time steps. */
final class FinishedRuns {
    private static final String MAY_DIFFER =
            "(mesh[.](cells|x|y|z|file|image|voxel|crop)|time[.](step|tolerance)|output[.].*|solver[.].*|initial[.]file)";

    private final List<Finished> runs;
    private final boolean inSpace;

    private record Finished(Path folder, Map<String, String> summary, TomlTable keys) {
        static Finished read(Path folder) {
            Map<String, String> summary = Files.isDirectory(folder) ? new RunFiles(folder).ofCompletedRun() : Map.of();
            if (!summary.keySet().containsAll(List.of("case", "cells", "time", "steps"))) {
                throw new UserError(
                        folder + " is not the folder of a run; give one case file, or three or more such folders");
            }
            return new Finished(folder, summary, Toml.parse(summary.getOrDefault("case", "")));
        }

        double number(String entry) {
            return Double.parseDouble(requireNonNull(summary.get(entry)));
        }

        double setting(String key, double usual) {
            return keys.get(key) instanceof Number number ? number.doubleValue() : usual;
        }

        String text(String key) {
            return keys.get(key) instanceof TomlArray array ? array.toJson() : String.valueOf(keys.get(key));
        }

        /** The mean, as output times cut steps short. */
        double step() {
            return number("time") / number("steps");
        }
    }

    FinishedRuns(List<Path> folders) {
        List<Finished> read = folders.stream().map(Finished::read).toList();
        if (read.size() < 3) {
            throw new UserError(
                    "an error bar takes three runs or more, and " + read.size() + " are given; add a finer one");
        }
        inSpace = read.stream().map(run -> run.number("cells")).distinct().count() > 1;
        runs = read.stream()
                .sorted(Comparator.comparingDouble(run -> inSpace ? run.number("cells") : -run.step()))
                .toList();
        for (int k = 1; k < runs.size(); k++) {
            requireSeries(runs.get(k - 1), runs.get(k));
        }
    }

    private void requireSeries(Finished coarse, Finished fine) {
        String both = coarse.folder + " and " + fine.folder;
        Stream.of(coarse, fine)
                .flatMap(run -> run.keys.dottedKeySet().stream())
                .filter(key -> !key.matches(MAY_DIFFER) && !coarse.text(key).equals(fine.text(key)))
                .findFirst()
                .ifPresent(key -> {
                    throw new UserError(both + " differ in " + key
                            + "; give runs of one case that differ only in the mesh or the time step");
                });
        if (inSpace
                ? coarse.number("cells") == fine.number("cells")
                : coarse.step() == fine.step() || fine.text("time.end").equals("steady")) {
            throw new UserError(both
                    + " are equally fine; give runs that all differ in their cells, or on one mesh in their time step");
        }
    }

    Path finest() {
        return runs.get(runs.size() - 1).folder;
    }

    /** Says what the bars do not cover. */
    List<String> notes(ErrorBars bars) {
        List<String> notes = new ArrayList<>(scope().stream().toList());
        if (inSpace) {
            for (int index = 0;
                    runs.stream().allMatch(run -> run.keys.isArray("mesh.cells")) && index < Axes.NAMES.size();
                    index++) {
                int axis = index;
                List<String> counts = runs.stream()
                        .map(run -> run.keys.getArrayOrEmpty("mesh.cells"))
                        .map(cells -> axis < cells.size() ? cells.get(axis).toString() : "1")
                        .toList();
                if (Set.copyOf(counts).size() < counts.size()
                        && !Set.copyOf(counts).equals(Set.of("1"))) {
                    notes.add(ErrorBars.unrefined(axis, counts.toString()));
                }
            }
            bars.sameness(runs.get(0).summary.getOrDefault("case", "")).ifPresent(notes::add);
        }
        return notes;
    }

    private Optional<String> scope() {
        return runs.get(0).text("time.end").equals("steady") || (inSpace && refinesSteps())
                ? Optional.empty()
                : Optional.of("the bars cover the error of the "
                        + (inSpace
                                ? "cells, and not that of the time steps"
                                : "time steps, and not that of the cells"));
    }

    ErrorBars estimate() {
        Finished fine = runs.get(runs.size() - 1);
        int timeOrder = (int) fine.setting("time.order", 1);
        double axes = inSpace ? refinedAxes(runs.get(0), fine) : 1;
        return new ErrorBars(
                runs.stream()
                        .map(run -> new ErrorBars.Level(
                                inSpace ? Math.pow(run.number("cells"), -1 / axes) : run.step(),
                                lastRow(run, RunNames.HISTORY, "flow_.*"),
                                lastRow(run, RunNames.PROBES, ".*[.].*")))
                        .toList(),
                inSpace && !refinesSteps() ? 2 : timeOrder,
                runs.stream()
                        .mapToDouble(run -> run.setting("solver.tolerance", ConvergeCommand.USUAL_TOLERANCE))
                        .max()
                        .orElseThrow());
    }

    private boolean refinesSteps() {
        return runs.get(0).keys.contains("time.step")
                && !runs.get(0).text("time.end").equals("steady")
                && runs.stream().map(Finished::step).distinct().count() == runs.size();
    }

    /** The size of a cell goes with this root of their number. Only the order depends on it, and not the limit. */
    private static int refinedAxes(Finished coarse, Finished fine) {
        if (coarse.keys.get("mesh.cells") instanceof TomlArray few
                && fine.keys.get("mesh.cells") instanceof TomlArray many) {
            return (int) Math.max(
                    1,
                    IntStream.range(0, Math.min(few.size(), many.size()))
                            .filter(axis -> !few.get(axis).equals(many.get(axis)))
                            .count());
        }
        if (fine.keys.contains("mesh.x") || fine.keys.contains("mesh.cells")) {
            return (int) Math.max(
                    1,
                    Axes.NAMES.stream()
                            .filter(axis -> !coarse.text("mesh." + axis).equals(fine.text("mesh." + axis)))
                            .count());
        }
        return Stored.open(coarse.folder).places().axes().size();
    }

    private static Map<String, Double> lastRow(Finished run, String file, String wanted) {
        Map<String, Double> row = new LinkedHashMap<>();
        if (file.equals(RunNames.HISTORY) || run.keys.contains("probe")) {
            CsvTable table = CsvTable.read(run.folder.resolve(file));
            for (int column = 0; column < table.names().size(); column++) {
                if (table.names().get(column).matches(wanted)) {
                    row.put(table.names().get(column), table.column(column)[table.rows() - 1]);
                }
            }
        }
        return row;
    }
}
