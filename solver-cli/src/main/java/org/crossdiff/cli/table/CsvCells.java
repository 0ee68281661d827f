package org.crossdiff.cli.table;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** One record split into cells, which can be read as text or numbers. It is reused from record to record. */
final class CsvCells {
    /** As a separator, this stands for any run of spaces. */
    static final char SPACES = ' ';

    private static final int MAX_NUMBER_LENGTH = 400;

    private static final Pattern GAP = Pattern.compile("(?i)|[-+]?NaN|#?N/?A");

    /** A number with a footnote sign or a qualifier, such as 0.9* or ~1200. */
    private static final Pattern MARKED = Pattern.compile(
            "[*~<>=≈≤≥]{0,3} ?[-+]?[.,]?[0-9][0-9.,]{0,40}([eE][-+]?[0-9]{1,3})?%? ?[*†‡§?!#^'¹²³]{0,3}");

    private final char separator;
    private final char[] digits = new char[MAX_NUMBER_LENGTH];
    private String record = "";
    private int[] starts = new int[16];
    private int[] ends = new int[16];
    private int count;
    private char mark;
    private boolean groupLike;

    CsvCells(char separator) {
        this.separator = separator;
    }

    /** Splits a record. Returns false if a quote is still open at its end. */
    boolean split(String text) {
        record = text;
        count = 0;
        int at = 0;
        do {
            while (at < text.length()
                    && isSpace(text.charAt(at))
                    && (separator == SPACES || text.charAt(at) != separator)) {
                at++;
            }
            int closed = at < text.length() && text.charAt(at) == '"' ? closingQuote(at) : at;
            int end = closed < 0 ? -1 : text.indexOf(separator, closed);
            add(at, end < 0 ? text.length() : end);
            if (closed < 0) {
                return false;
            }
            at = end + 1;
        } while (at > 0);
        while (count > 0 && isEmpty(count - 1)) {
            count--;
        }
        return true;
    }

    /** Returns the number of cells up to the last that holds anything. */
    int count() {
        return count;
    }

    boolean isEmpty(int cell) {
        return cell >= count || starts[cell] == ends[cell];
    }

    /** Returns whether a cell is empty, or says that it has no value. */
    boolean isGap(int cell) {
        return GAP.matcher(text(cell)).matches();
    }

    boolean areAllGaps() {
        return IntStream.range(0, count).allMatch(this::isGap);
    }

    /** Returns whether a cell holds a number, with or without a mark beside it. */
    boolean resemblesNumber(int cell) {
        return !Double.isNaN(number(cell)) || MARKED.matcher(text(cell)).matches();
    }

    String text(int cell) {
        return isEmpty(cell) ? "" : record.substring(starts[cell], ends[cell]).replace("\"\"", "\"");
    }

    List<String> texts() {
        List<String> texts = new ArrayList<>();
        for (int cell = 0; cell < count; cell++) {
            texts.add(Csv.unguard(text(cell)));
        }
        return texts;
    }

    int numbers() {
        int numbers = 0;
        for (int cell = 0; cell < count; cell++) {
            numbers += Double.isNaN(number(cell)) ? 0 : 1;
        }
        return numbers;
    }

    /** Returns the decimal mark of the number read last, or 0. */
    char mark() {
        return mark;
    }

    /** Returns whether that mark might group thousands instead, as in 1,234. */
    boolean isGroupLike() {
        return groupLike;
    }

    /** Returns a cell's number, which may have a decimal comma or a percent sign, or NaN if it holds none. */
    double number(int cell) {
        mark = 0;
        if (isEmpty(cell) || ends[cell] - starts[cell] > MAX_NUMBER_LENGTH - 3) {
            return Double.NaN;
        }
        int length = ends[cell] - starts[cell];
        record.getChars(starts[cell], ends[cell], digits, 0);
        boolean percent = digits[length - 1] == '%';
        length -= percent ? 1 : 0;
        while (length > 0 && isSpace(digits[length - 1])) {
            length--;
        }
        int first = skipSign(0, length);
        int whole = skipDigits(first, length);
        int end = whole;
        if (end < length && (digits[end] == '.' || digits[end] == ',')) {
            mark = digits[end];
            digits[end] = '.';
            end = skipDigits(end + 1, length);
        }
        groupLike = end == length && end - whole == 4 && whole > first && whole - first <= 3 && digits[first] != '0';
        if (end - first <= (mark == 0 ? 0 : 1) || (end < length && !isExponent(end, length))) {
            return Double.NaN;
        }
        if (percent && end == length) {
            "e-2".getChars(0, 3, digits, length);
            return NumberInput.parseDouble(digits, 0, length + 3, true);
        }
        return NumberInput.parseDouble(digits, 0, length, true) / (percent ? 100 : 1);
    }

    private boolean isExponent(int from, int length) {
        if ("eEdD".indexOf(digits[from]) < 0) {
            return false;
        }
        digits[from] = 'e';
        int first = skipSign(from + 1, length);
        return first < length && skipDigits(first, length) == length;
    }

    private int skipSign(int at, int length) {
        if (at < length && digits[at] == '\u2212') {
            digits[at] = '-';
        }
        return at < length && (digits[at] == '-' || digits[at] == '+') ? at + 1 : at;
    }

    private int skipDigits(int from, int length) {
        int at = from;
        while (at < length && digits[at] >= '0' && digits[at] <= '9') {
            at++;
        }
        return at;
    }

    private int closingQuote(int opening) {
        int at = record.indexOf('"', opening + 1);
        while (at >= 0 && record.startsWith("\"", at + 1)) {
            at = record.indexOf('"', at + 2);
        }
        return at;
    }

    private void add(int start, int end) {
        if (count == starts.length) {
            starts = Arrays.copyOf(starts, 2 * count);
            ends = Arrays.copyOf(ends, 2 * count);
        }
        trim(start, end);
        if (ends[count] - starts[count] > 1
                && record.charAt(starts[count]) == '"'
                && record.charAt(ends[count] - 1) == '"') {
            trim(starts[count] + 1, ends[count] - 1);
        }
        count++;
    }

    private void trim(int start, int end) {
        int from = start;
        int to = end;
        while (from < to && isSpace(record.charAt(from))) {
            from++;
        }
        while (to > from && isSpace(record.charAt(to - 1))) {
            to--;
        }
        starts[count] = from;
        ends[count] = to;
    }

    private static boolean isSpace(char c) {
        return c <= ' ' || (c >= 0xa0 && (Character.isSpaceChar(c) || c == '\u200b' || c == '\ufeff'));
    }
}
