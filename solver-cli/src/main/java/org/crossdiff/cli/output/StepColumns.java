package org.crossdiff.cli.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.simulation.State;

/** The columns of history.csv and of probes.csv, and their values at a step. */
public final class StepColumns {
    private static final List<String> FIRST = List.of(
            "step",
            "time",
            "dt",
            "newton_iterations",
            "linear_iterations",
            "entropy",
            "relative_entropy",
            "dissipation",
            "min_fraction",
            "max_sum_error");
    private static final Set<Integer> COUNTS = Set.of(0, 3, 4);

    private final List<String> species;
    private final int boundaries;
    private final boolean reacts;
    private final List<String> history = new ArrayList<>(FIRST);
    private final List<String> probes = new ArrayList<>();

    public StepColumns(Case input) {
        species = input.mixture().species();
        boundaries = input.boundaryNames().size();
        reacts = input.hasReactions();
        addPerSpecies(history, "mass_");
        for (String boundary : input.boundaryNames()) {
            addPerSpecies(history, "flow_" + boundary + ".");
            addPerSpecies(history, "outflow_" + boundary + ".");
        }
        if (reacts) {
            addPerSpecies(history, "reacted_");
        }
        for (String probe : input.probeNames()) {
            addPerSpecies(probes, probe + ".");
        }
    }

    private void addPerSpecies(List<String> columns, String prefix) {
        for (String name : species) {
            columns.add(prefix + name);
        }
    }

    List<String> history() {
        return history;
    }

    /** Without the time. */
    List<String> probes() {
        return probes;
    }

    /** Returns those of the history, and then the probes. */
    public List<String> names() {
        return Text.distinct(Stream.concat(history.stream(), probes.stream()).toList());
    }

    public boolean isFlow(int column) {
        return column < history.size() && history.get(column).startsWith("flow_");
    }

    public boolean isProbe(int column) {
        return column >= history.size();
    }

    /** Returns whether a column is an amount, a flow or a probe, and no measure of the solver. */
    public static boolean isResult(int column) {
        return column >= FIRST.size();
    }

    /** Returns a value as the tables have it. */
    public static String text(int column, double value) {
        return COUNTS.contains(column) ? Long.toString((long) value) : Text.number(value);
    }

    /** Returns a value for each of the {@link #names}. All ranks must ask. */
    public double[] read(State state) {
        double[] first = {
            (double) state.step(),
            state.time(),
            state.dt(),
            state.newtonIterations(),
            state.linearIterations(),
            state.entropy(),
            state.relativeEntropy(),
            state.dissipation(),
            state.minFraction(),
            state.maxSumError()
        };
        double[] row = Arrays.copyOf(first, history.size() + probes.size());
        int count = species.size();
        int next = first.length;
        for (int i = 0; i < count; i++) {
            row[next++] = state.mass(i);
        }
        for (int boundary = 0; boundary < boundaries; boundary++, next += 2 * count) {
            for (int i = 0; i < count; i++) {
                row[next + i] = state.flow(boundary, i);
                row[next + count + i] = state.outflow(boundary, i);
            }
        }
        for (int i = 0; reacts && i < count; i++) {
            row[next++] = state.reacted(i);
        }
        for (int column = 0; column < probes.size(); column++) {
            row[next++] = state.probe(column / count, column % count);
        }
        return row;
    }
}
