package org.crossdiff.cli.output;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.simulation.State;
import org.jspecify.annotations.Nullable;

/** Writes history.csv and, if the case has probes, probes.csv. */
public final class History implements Closeable {
    public static final String FILE = "history.csv";
    public static final String PROBES_FILE = "probes.csv";

    private static final List<String> FIRST_COLUMNS = List.of(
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

    /** Where both tables ended at some step. */
    public record Position(StepTable.Mark history, StepTable.Mark probes) {
        public static final Position START = new Position(StepTable.Mark.EMPTY, StepTable.Mark.EMPTY);
    }

    private final List<String> species;
    private final int boundaryCount;

    private final boolean reacts;
    private final StepTable history;
    private final @Nullable StepTable probes;

    /** Opens the tables, and drops the rows after a position. */
    public History(OutputFolder folder, Case input, Position from) throws IOException {
        species = input.mixture().species();
        boundaryCount = input.boundaryNames().size();

        reacts = input.hasReactions();
        history = new StepTable(folder.file(FILE), historyColumns(input), from.history());
        probes = input.probeNames().isEmpty()
                ? null
                : new StepTable(folder.file(PROBES_FILE), probeColumns(input), from.probes());
    }

    private List<String> historyColumns(Case input) {
        List<String> columns = new ArrayList<>(FIRST_COLUMNS);
        addPerSpecies(columns, "mass_");
        for (String boundary : input.boundaryNames()) {
            addPerSpecies(columns, "flow_" + boundary + ".");
            addPerSpecies(columns, "outflow_" + boundary + ".");
        }
        if (reacts) {
            addPerSpecies(columns, "reacted_");
        }
        return columns;
    }

    private List<String> probeColumns(Case input) {
        List<String> columns = new ArrayList<>(List.of("time"));
        for (String probe : input.probeNames()) {
            addPerSpecies(columns, probe + ".");
        }
        return columns;
    }

    private void addPerSpecies(List<String> columns, String prefix) {
        for (String name : species) {
            columns.add(prefix + name);
        }
    }

    /** Returns each species at each probe. All ranks must ask. */
    public static double[] readProbes(State state, Case input) {
        int species = input.mixture().species().size();
        double[] values = new double[input.probeNames().size() * species];
        Arrays.setAll(values, column -> state.probe(column / species, column % species));
        return values;
    }

    /** Adds a row to each table. */
    public void add(State state, double[] atProbes) throws IOException {
        history.count(state.step()).number(state.time()).number(state.dt());
        history.count(state.newtonIterations()).count(state.linearIterations());
        history.number(state.entropy()).number(state.relativeEntropy()).number(state.dissipation());
        history.number(state.minFraction()).number(state.maxSumError());
        addBalances(state);
        history.endRow();
        if (probes != null) {
            probes.number(state.time());
            Arrays.stream(atProbes).forEach(probes::number);
            probes.endRow();
        }
    }

    private void addBalances(State state) {
        for (int i = 0; i < species.size(); i++) {
            history.number(state.mass(i));
        }
        for (int boundary = 0; boundary < boundaryCount; boundary++) {
            for (int i = 0; i < species.size(); i++) {
                history.number(state.flow(boundary, i));
            }
            for (int i = 0; i < species.size(); i++) {
                history.number(state.outflow(boundary, i));
            }
        }
        if (reacts) {
            for (int i = 0; i < species.size(); i++) {
                history.number(state.reacted(i));
            }
        }
    }

    /** Lets other programs read the rows so far. */
    public void flush() throws IOException {
        history.flush();
        if (probes != null) {
            probes.flush();
        }
    }

    /** Fails if a table was removed or replaced, as its rows would then be lost in silence. */
    public void requireInPlace() throws IOException {
        history.requireInPlace();
        if (probes != null) {
            probes.requireInPlace();
        }
    }

    /** Puts the rows so far on the disk itself, and returns where they end. */
    public Position sync() throws IOException {
        requireInPlace();
        return new Position(history.sync(), probes == null ? StepTable.Mark.EMPTY : probes.sync());
    }

    @Override
    public void close() throws IOException {
        try (history;
                probes) {
            flush();
        }
    }
}
