package org.crossdiff.cli.input;

import java.nio.file.Path;
import java.util.List;

/** A table of numbers with named columns, read from a CSV file as people save them. */
public final class CsvTable {
    private CsvTable() {}

    /** Reads a table, or throws {@link UserError}. Columns may hold text as long as nobody asks for them. */
    public static CsvTable read(Path file) {
        throw new UnsupportedOperationException();
    }

    /** Returns the headers, with {@link Csv#quote} undone and stray spaces removed. */
    public List<String> names() {
        throw new UnsupportedOperationException();
    }

    public int rows() {
        throw new UnsupportedOperationException();
    }

    /** Returns the column with this name, else the one that differs only in letter case, else -1. */
    public int indexOf(String name) {
        throw new UnsupportedOperationException();
    }

    /** Returns a column, not copied; refuses it, naming the line, unless every cell is a finite number. */
    public double[] column(int index) {
        throw new UnsupportedOperationException();
    }

    /** Like {@link #column}, but an empty cell is NaN, as in a table of measurements. */
    public double[] columnWithGaps(int index) {
        throw new UnsupportedOperationException();
    }

    /** Returns the line of the file that a row came from. */
    public int line(int row) {
        throw new UnsupportedOperationException();
    }
}
