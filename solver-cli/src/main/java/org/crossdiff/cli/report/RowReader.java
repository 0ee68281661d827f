package org.crossdiff.cli.report;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Streams a table that a run wrote. It holds one row and parses only the cells asked for, because a history may be far
 * larger than the memory left beside the solver.
 */
final class RowReader implements Closeable {
    private final Path file;
    private final BufferedReader in;
    private final List<String> names = new ArrayList<>();
    private final int[] cellEnds;
    private String row = "";

    RowReader(Path file) throws IOException {
        this.file = file;
        in = Files.newBufferedReader(file);
        readHeader();
        cellEnds = new int[names.size()];
    }

    private void readHeader() throws IOException {
        StringBuilder name = new StringBuilder();
        boolean quoted = false;
        for (int previous = 0, c = in.read(); ; previous = c, c = in.read()) {
            if (c == '"') {
                name.append(!quoted && previous == '"' ? "\"" : "");
                quoted = !quoted;
            } else if (c >= 0 && (quoted || (c != ',' && c != '\n'))) {
                name.append((char) c);
            } else {
                // A leading apostrophe is the guard against spreadsheet formulas.
                names.add(name.substring(name.indexOf("'") == 0 ? 1 : 0));
                name.setLength(0);
                if (c != ',') {
                    return;
                }
            }
        }
    }

    List<String> names() {
        return names;
    }

    /** Moves to the next row; returns false at the end of the file, or at a row that a failed write cut short. */
    boolean next() throws IOException {
        String line = in.readLine();
        if (line == null) {
            return false;
        }
        row = line;
        int last = cellEnds.length - 1;
        for (int column = 0; column < last; column++) {
            cellEnds[column] = line.indexOf(',', start(column));
            if (cellEnds[column] < 0) {
                return false;
            }
        }
        cellEnds[last] = line.length();
        return start(last) < line.length();
    }

    double number(int column) throws IOException {
        try {
            return Double.parseDouble(row.substring(start(column), cellEnds[column]));
        } catch (NumberFormatException fault) {
            throw new IOException(file + " is damaged in the column " + names.get(column), fault);
        }
    }

    private int start(int column) {
        return column == 0 ? 0 : cellEnds[column - 1] + 1;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
