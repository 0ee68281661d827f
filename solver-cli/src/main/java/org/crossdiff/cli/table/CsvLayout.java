package org.crossdiff.cli.table;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * How a table is laid out, judged from its first lines.
 *
 * @param header the index of the header among those lines, or -1
 */
record CsvLayout(char separator, int header) {
    /** In order of preference: a comma beside semicolons or tabs is a decimal mark. */
    private static final char[] SEPARATORS = {'\t', ';', '|', ',', CsvCells.SPACES};

    /** A row that starts with #DIV/0!, #N/A or ##### is data with a bad cell, and must not vanish as a comment. */
    private static final Pattern SPREADSHEET_ERROR =
            Pattern.compile("#([\\p{Lu}/0¡]{3,12}[!?]|(N/?[A-Z]|#{2,99})[,;\t|])");

    /** {@code expected} are names that the header is likely to hold. */
    static CsvLayout of(List<String> lines, Collection<String> expected) {
        char separator = separator(lines);
        CsvCells cells = new CsvCells(separator);
        int header = byName(lines, cells, expected);
        return new CsvLayout(separator, header >= 0 ? header : byPosition(lines, cells));
    }

    static boolean isComment(String line) {
        return line.startsWith("#") && !SPREADSHEET_ERROR.matcher(line).lookingAt();
    }

    /** Some programs write the header as a comment. */
    static String uncommented(String line) {
        return isComment(line) ? line.substring(1) : line;
    }

    /** Picks the separator that splits a line of text, and leaves the largest share of numbers in the others. */
    private static char separator(List<String> lines) {
        char best = ';';
        double bestShare = 0;
        for (char separator : SEPARATORS) {
            CsvCells cells = new CsvCells(separator);
            int numbers = 0;
            int filled = 0;
            boolean splitsHeader = false;
            boolean splitsData = false;
            for (String line : lines) {
                cells.split(uncommented(line));
                splitsHeader |= cells.count() > 1 && (cells.numbers() < cells.count() || !splitsData);
                if (!isComment(line) && cells.numbers() > 0) {
                    splitsData |= cells.count() > 1;
                    numbers += cells.numbers();
                    filled += cells.count();
                }
            }
            double share = splitsHeader && splitsData ? (double) numbers / filled : 0;
            // The first that works wins, but commas may do better: the others can occur in a column of notes.
            if (share > bestShare && (bestShare == 0 || separator == ',')) {
                best = separator;
                bestShare = share;
            }
        }
        return best == ',' && isOneColumn(lines) ? ';' : best;
    }

    /** A lone column of numbers with decimal commas has a header without one. */
    private static boolean isOneColumn(List<String> lines) {
        CsvCells cells = new CsvCells(';');
        int data = 0;
        for (String line : lines) {
            cells.split(line);
            if (cells.count() == 1 && cells.numbers() == 1) {
                data++;
            } else if (line.indexOf(',') >= 0) {
                return false;
            }
        }
        return data > 0 && data < lines.size();
    }

    private static int byName(List<String> lines, CsvCells cells, Collection<String> expected) {
        Set<String> wanted = new HashSet<>();
        for (String name : expected) {
            wanted.add(name.toLowerCase(Locale.ROOT));
        }
        int best = -1;
        int most = 0;
        for (int index = 0; index < lines.size(); index++) {
            cells.split(uncommented(lines.get(index)));
            Set<String> found = new HashSet<>();
            for (String text : cells.texts()) {
                found.add(text.toLowerCase(Locale.ROOT));
            }
            found.retainAll(wanted);
            if (found.size() > most
                    || (found.size() == most
                            && best >= 0
                            && isComment(lines.get(best))
                            && !isComment(lines.get(index)))) {
                best = index;
                most = found.size();
            }
        }
        return best;
    }

    /** Takes the fullest line of text above the numbers: titles are shorter, and a row of units repeats or brackets. */
    private static int byPosition(List<String> lines, CsvCells cells) {
        int data = firstData(lines, cells);
        int best = -1;
        int most = 0;
        for (int index = 0; index < data; index++) {
            cells.split(uncommented(lines.get(index)));
            Set<String> names = new HashSet<>();
            for (int cell = 0; cell < cells.count(); cell++) {
                if (!cells.isEmpty(cell)
                        && !cells.resemblesNumber(cell)
                        && "[(-".indexOf(cells.text(cell).charAt(0)) < 0) {
                    names.add(cells.text(cell));
                }
            }
            int score = isComment(lines.get(index)) ? Math.min(1, names.size()) : 2 * names.size();
            if (score > 0 && score >= most && !(best >= 0 && cells.areAllGaps())) {
                best = index;
                most = score;
            }
        }
        return best;
    }

    /** Finds the first line that has a number in the first column where the last lines have one. */
    private static int firstData(List<String> lines, CsvCells cells) {
        int column = Integer.MAX_VALUE;
        for (String line : lines.subList(lines.size() / 2, lines.size())) {
            if (isComment(line)) {
                continue;
            }
            cells.split(line);
            for (int cell = 0; cell < Math.min(column, cells.count()); cell++) {
                column = Double.isNaN(cells.number(cell)) ? column : cell;
            }
        }
        for (int index = 0; index < lines.size(); index++) {
            cells.split(lines.get(index));
            if (!isComment(lines.get(index))
                    && !Double.isNaN(cells.number(column))
                    && !(cells.count() == 1 && index == 0)) {
                return index;
            }
        }
        return lines.size();
    }
}
