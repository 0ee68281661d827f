package org.crossdiff.cli.output;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.crossdiff.cli.stored.RunNames;
import org.jspecify.annotations.Nullable;

/** Writes history.csv and, if the case has probes, probes.csv. */
public final class History implements Closeable {
    public static final String FILE = RunNames.HISTORY;
    public static final String PROBES_FILE = RunNames.PROBES;

    /** Where both tables ended at some step. */
    public record Position(StepTable.Mark history, StepTable.Mark probes) {
        public static final Position START = new Position(StepTable.Mark.EMPTY, StepTable.Mark.EMPTY);
    }

    private final int historyColumns;
    private final StepTable history;
    private final @Nullable StepTable probes;

    /** Opens the tables, and drops the rows after a position. */
    public History(OutputFolder folder, StepColumns columns, Position from) throws IOException {
        historyColumns = columns.history().size();
        history = new StepTable(folder.file(FILE), columns.history(), from.history());
        List<String> probeColumns = new ArrayList<>(columns.probes());
        probeColumns.add(0, "time");
        probes = columns.probes().isEmpty()
                ? null
                : new StepTable(folder.file(PROBES_FILE), probeColumns, from.probes());
    }

    /** Adds what {@link StepColumns#read} has found to the tables. */
    public void add(double time, double[] row) throws IOException {
        for (int column = 0; column < historyColumns; column++) {
            history.cell(StepColumns.text(column, row[column]));
        }
        history.endRow();
        if (probes != null) {
            probes.cell(Text.number(time));
            for (int column = historyColumns; column < row.length; column++) {
                probes.cell(Text.number(row[column]));
            }
            probes.endRow();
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
