package org.crossdiff.cli.study;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.input.Spelling;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.output.StepColumns;
import org.crossdiff.cli.run.Batch;
import org.crossdiff.simulation.SolveException;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.hipparchus.exception.MathRuntimeException;

/** Finds the value of one unknown at which a column of the last row has a wanted value. It walks out from the start until it has passed that. */
final class TargetSearch {
    private static final double FIRST_STRIDE = 0.25;
    /** So many times it halves the way to a run that has failed, as the answer may lie just before. */
    private static final int MOST_RETREATS = 12;
    /** Of the change between the two runs that enclose the answer. More is left only by a jump. */
    private static final double MOST_MISS = 1e-3;

    private final Trials trials;
    private final Unknown unknown;
    private final String name;
    private final int column;
    private final double wanted;
    /** By coordinate, the runs that completed. */
    private final NavigableMap<Double, Batch.Outcome<double[]>> runs = new TreeMap<>();

    /** Takes {@code COLUMN=VALUE}, and runs the start. */
    TargetSearch(Trials trials, String flag, Case input) {
        this.trials = trials;
        unknown = trials.unknowns.get(0);
        if (!flag.contains("=")) {
            throw new UserError("--target " + flag + ": there is no value; write COLUMN=VALUE, as in flow_right.A=0.5");
        }
        name = flag.substring(0, flag.lastIndexOf('=')).strip();
        wanted = Unknown.number(flag.substring(flag.lastIndexOf('=') + 1), "--target " + flag);
        List<String> names = new StepColumns(input).names();
        column = names.indexOf(name);
        if (column < 0) {
            throw new UserError("--target " + flag + ": the run has no such column; " + Spelling.suggest(name, names));
        }
        runs.put(0.0, trials.lastRow(0));
        miss(0);
    }

    FitResult solve() {
        double first = unknown.clamp(FIRST_STRIDE);
        boolean risesToIt = first > 0
                && completes(first)
                && (miss(first) * miss(0) <= 0 || Math.abs(miss(first)) < Math.abs(miss(0)));
        Optional<double[]> bracket = walk(risesToIt ? 1 : -1).or(() -> walk(risesToIt ? -1 : 1));
        List<String> notes = new ArrayList<>();
        double allowed = 0;
        if (bracket.isPresent()) {
            double[] ends = bracket.get();
            allowed = MOST_MISS
                    * Math.min(
                            Math.abs(miss(ends[0]) - miss(ends[1])),
                            Math.max(Math.abs(wanted), wanted == 0 ? Math.abs(miss(0)) : 0));
            try {
                new BrentSolver(1e-14, 1e-10, 0).solve(100, this::miss, ends[0], ends[1]);
            } catch (MathRuntimeException | UserError | SolveException e) {
                notes.add("the search was cut short: " + e.getMessage());
            }
        }
        double best = Collections.min(runs.keySet(), Comparator.comparingDouble(at -> Math.abs(miss(at))));
        boolean found = Math.abs(miss(best)) <= allowed;
        notes.addAll(requireNonNull(runs.get(best)).notices());
        if (!found) {
            notes.add(String.format(
                    Locale.ROOT,
                    "no value of %s from %.4g to %.4g was found to give %s = %.6g%s; the nearest is %.6g, at %.6g",
                    unknown.key(),
                    unknown.value(runs.firstKey()),
                    unknown.value(runs.lastKey()),
                    name,
                    wanted,
                    bracket.isPresent() ? ", as it jumps across that" : "",
                    wanted + miss(best),
                    unknown.value(best)));
        }
        return new FitResult(
                found ? "converged" : "not found",
                List.of(unknown),
                new double[] {best},
                new double[0],
                new double[0][],
                Map.of("rms", Math.abs(miss(best))),
                notes);
    }

    /** Returns two coordinates with the answer between them. */
    private Optional<double[]> walk(int direction) {
        double reached = 0;
        double stride = FIRST_STRIDE;
        for (int retreats = 0; retreats < MOST_RETREATS; ) {
            double next = unknown.clamp(reached + direction * stride);
            if (next == reached) {
                break;
            }
            if (!completes(next)) {
                stride = Math.abs(next - reached) / 2;
                retreats++;
                continue;
            }
            if (Math.signum(miss(next)) * Math.signum(miss(reached)) <= 0) {
                return Optional.of(new double[] {Math.min(reached, next), Math.max(reached, next)});
            }
            reached = next;
            stride *= retreats == 0 ? 2 : 0.5;
            retreats += retreats == 0 ? 0 : 1;
        }
        return Optional.empty();
    }

    private boolean completes(double coordinate) {
        return run(coordinate).failure() == null;
    }

    private double miss(double coordinate) {
        return run(coordinate).orThrow()[column] - wanted;
    }

    private Batch.Outcome<double[]> run(double coordinate) {
        Batch.Outcome<double[]> outcome =
                runs.containsKey(coordinate) ? requireNonNull(runs.get(coordinate)) : trials.lastRow(coordinate);
        if (outcome.failure() == null) {
            runs.put(coordinate, outcome);
        }
        return outcome;
    }
}
