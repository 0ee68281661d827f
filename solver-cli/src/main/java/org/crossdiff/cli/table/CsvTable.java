package org.crossdiff.cli.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import org.crossdiff.cli.input.Spelling;
import org.crossdiff.cli.input.TextFile;
import org.crossdiff.cli.input.UserError;
import org.jspecify.annotations.Nullable;

/** A table of numbers with named columns, read from a CSV file as people save them. */
public final class CsvTable {
    private static final long MAX_BYTES = 16L << 30;
    private static final int MAX_COLUMNS = 100_000;
    private static final int SAMPLE_LINES = 200;
    private static final int MAX_LINES_IN_A_CELL = 100;
    private static final int MAX_NOTES = 10;

    private final Path file;
    private final List<CsvColumn> columns = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private List<String> names = List.of();
    private List<String> units = List.of();
    private int headerLine;
    private int[] lines = new int[16];
    private int rows;
    private int textLine;

    private CsvTable(Path file) {
        this.file = file;
    }

    /** Reads a table, or throws {@link UserError}. Columns may hold text as long as nobody asks for them. */
    public static CsvTable read(Path file) {
        return read(file, List.of());
    }

    /** Like {@link #read(Path)}, with names that tell the header from titles and notes. */
    public static CsvTable read(Path file, Collection<String> expected) {
        CsvTable table = new CsvTable(file);
        try (TextFile text = new TextFile(file, MAX_BYTES)) {
            table.load(text, expected);
        }
        return table;
    }

    /** Returns the headers, with {@link Csv#quote} undone and stray spaces removed. */
    public List<String> names() {
        return names;
    }

    /** Returns what a row of text under the header says of a column, or "". */
    public String unit(int index) {
        return index < units.size() ? units.get(index) : "";
    }

    /** Tells of the first rows that were taken for text and left out, though they hold digits. */
    public List<String> notes() {
        return List.copyOf(notes);
    }

    public int rows() {
        return rows;
    }

    /** Returns the column with this name, else the one that differs only in letter case, else -1. */
    public int indexOf(String name) {
        boolean exact = names.contains(name);
        int found = -1;
        for (int index = 0; index < names.size(); index++) {
            if (exact ? names.get(index).equals(name) : names.get(index).equalsIgnoreCase(name)) {
                if (found >= 0) {
                    throw fault(
                            headerLine,
                            "columns " + (found + 1) + " and " + (index + 1) + " could both be " + name
                                    + "; rename one");
                }
                found = index;
            }
        }
        return found;
    }

    /** Returns a column, not copied; refuses it, naming the line, unless every cell is a finite number. */
    public double[] column(int index) {
        return checked(index, columns.get(index).fault(false, hasDecimalCommas()));
    }

    /** Like {@link #column}, but an empty cell, NA or NaN is NaN, as in a table of measurements. */
    public double[] columnWithGaps(int index) {
        return checked(index, columns.get(index).fault(true, hasDecimalCommas()));
    }

    /** Like {@link #column}, but a cell may hold anything, and is not finite unless it holds a number. */
    public double[] columnWithText(int index) {
        return checked(index, columns.get(index).faultInMarks(hasDecimalCommas()));
    }

    boolean hasAnyNumber(int index) {
        return Arrays.stream(columns.get(index).values(rows)).anyMatch(Double::isFinite);
    }

    /** Returns the line of the file that a row came from. */
    public int line(int row) {
        return lines[row];
    }

    private boolean hasDecimalCommas() {
        return columns.stream().anyMatch(CsvColumn::provesComma);
    }

    private double[] checked(int index, CsvColumn.@Nullable Fault fault) {
        if (fault != null) {
            throw fault(
                    fault.cell().line(),
                    "\"" + Spelling.shorten(fault.cell().text()) + "\" in column " + names.get(index) + " "
                            + fault.problem());
        }
        return columns.get(index).values(rows);
    }

    private void load(TextFile text, Collection<String> expected) {
        List<String> sample = new ArrayList<>();
        List<Integer> numbers = new ArrayList<>();
        String record = nextRecord(text);
        for (; record != null && sample.size() < SAMPLE_LINES; record = nextRecord(text)) {
            sample.add(record);
            numbers.add(text.number());
        }
        CsvLayout layout = CsvLayout.of(sample, expected);
        if (layout.header() < 0) {
            throw fault(
                    1,
                    (sample.isEmpty() ? "the file is empty" : "there is no header")
                            + "; start with a row that names the columns");
        }
        CsvCells cells = new CsvCells(layout.separator());
        addHeader(sample.get(layout.header()), numbers.get(layout.header()), cells);
        for (int index = layout.header() + 1; index < sample.size(); index++) {
            addRow(sample.get(index), numbers.get(index), cells);
        }
        for (; record != null; record = nextRecord(text)) {
            addRow(record, text.number(), cells);
        }
        if (rows == 0) {
            throw fault(
                    headerLine,
                    "no numbers follow the header; separate them as it does, by commas, semicolons or tabs");
        }
    }

    /** Returns the next line that is not blank, joined to those that a quoted cell runs on into. */
    private static @Nullable String nextRecord(TextFile text) {
        String record = text.next();
        while (record != null && record.isBlank()) {
            record = text.next();
        }
        int first = text.number();
        for (int joined = 0; record != null && !CsvLayout.isComment(record) && endsInsideQuotes(record); joined++) {
            String more = joined < MAX_LINES_IN_A_CELL ? text.next() : null;
            if (more == null) {
                throw text.fault(first, "a quote is never closed; close or remove it");
            }
            record += " " + more;
        }
        return record;
    }

    /** A quote opens a cell only after a separator, so that an inch mark in a note opens nothing. */
    private static boolean endsInsideQuotes(String record) {
        boolean inside = false;
        for (int at = record.indexOf('"'); at >= 0; at = record.indexOf('"', at + 1)) {
            inside = !inside && (at == 0 || ",;\t|\"".indexOf(record.charAt(at - 1)) >= 0);
        }
        return inside;
    }

    private void addHeader(String record, int line, CsvCells cells) {
        cells.split(CsvLayout.uncommented(record));
        if (cells.count() > MAX_COLUMNS) {
            throw fault(line, "there are more than the limit of " + MAX_COLUMNS + " columns; keep those that matter");
        }
        headerLine = line;
        names = List.copyOf(cells.texts());
        for (int index = 0; index < names.size(); index++) {
            columns.add(new CsvColumn());
        }
    }

    /** Lines without numbers may stand above the data, as units, and below it, as notes, but not within it. */
    private void addRow(String record, int line, CsvCells cells) {
        cells.split(record);
        if (cells.count() == 0 || CsvLayout.isComment(record)) {
            return;
        }
        if (Double.isNaN(cells.number(0)) && cells.numbers() == 0 && !isData(cells)) {
            addText(record, line, cells);
            return;
        }
        if (textLine > 0) {
            throw fault(textLine, "this row has no numbers, but more follow; mend it, or keep one table in the file");
        }
        if (cells.count() > names.size()) {
            throw fault(
                    line,
                    "the row has " + cells.count() + " cells, but the header on line " + headerLine + " has "
                            + names.size()
                            + "; name every column, and with decimal commas separate cells by semicolons");
        }
        if (rows == lines.length) {
            lines = Arrays.copyOf(lines, rows + rows / 2);
        }
        lines[rows] = line;
        for (int index = 0; index < columns.size(); index++) {
            columns.get(index).add(rows, line, cells, index);
        }
        rows++;
    }

    /** A row of marked numbers is data with bad cells. In a lone column, so is a gap. */
    private boolean isData(CsvCells cells) {
        long marked =
                IntStream.range(0, cells.count()).filter(cells::resemblesNumber).count();
        long gaps = IntStream.range(0, cells.count()).filter(cells::isGap).count();
        return marked > 1 || (marked + gaps == cells.count() && (marked > 0 || names.size() == 1));
    }

    /** A row of nothing but gaps is an empty row. */
    private void addText(String record, int line, CsvCells cells) {
        if (cells.areAllGaps()) {
            return;
        }
        if (rows == 0 && units.isEmpty()) {
            units = cells.texts();
        }
        if (rows > 0 && textLine == 0) {
            textLine = line;
        }
        if (notes.size() < MAX_NOTES && record.chars().anyMatch(Character::isDigit)) {
            notes.add(file + ":" + line + ": \"" + Spelling.shorten(record) + "\" is taken for text, and left out");
        }
    }

    private UserError fault(int line, String problem) {
        return new UserError(file + ":" + line + ": " + problem);
    }
}
