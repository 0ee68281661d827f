package org.crossdiff.cli.toml;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.crossdiff.cli.input.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * A text made ready for tomlj, which takes about a kilobyte for each value, and is very slow over many empty lines and
 * after an error. Long runs of numbers are read here and leave a marker, comments and empty lines go, the text ends
 * where it plainly is no TOML, and no-break spaces outside strings become plain ones.
 */
public final class TomlDraft {

    private static final int SHORTEST_RUN = 64;
    private static final int SHORTEST_TEXT_WITH_RUNS = 1 << 12;
    private static final int KEPT_AFTER_ERROR = 1000;
    private static final String MARKER = "\0numbers ";

    private final String source;
    private final StringBuilder text = new StringBuilder();
    private final List<Scalars> runs = new ArrayList<>();
    private final List<Integer> sourceLines = new ArrayList<>(List.of(1));
    private final @Nullable Matcher number;
    private int at;
    private int line = 1;
    private int depth;
    private boolean lineIsEmpty = true;
    private boolean broken;

    TomlDraft(String source) {
        this.source = source;
        number = source.length() < SHORTEST_TEXT_WITH_RUNS
                ? null
                : Pattern.compile("[-+]?(?:0|[1-9][0-9]*+)(\\.[0-9]++)?([eE][-+]?[0-9]++)?")
                        .matcher(source);
        while (at < source.length() && !broken && startsStatement()) {
            copyStatement();
        }
        int end = broken ? source.length() : endOfLine(at) + 1;
        for (end = Math.min(Math.min(end, source.length()), at + KEPT_AFTER_ERROR); at < end; at++) {
            copy(source.charAt(at));
        }
    }

    String text() {
        return text.toString();
    }

    /** Returns the line of the source that a line of the draft comes from. */
    int sourceLine(int draftLine) {
        return sourceLines.get(Math.min(draftLine, sourceLines.size()) - 1);
    }

    /** Returns the numbers that a member of a parsed list stands for, if it is a marker. */
    @Nullable
    Scalars run(Object member) {
        if (!runs.isEmpty() && member instanceof String marker && marker.matches(MARKER + "[0-9]{1,9}")) {
            int index = Integer.parseInt(marker.substring(MARKER.length()));
            return index < runs.size() ? runs.get(index) : null;
        }
        return null;
    }

    /** Returns whether the line ahead is empty, or starts as a table's header or a key and its equals sign do. */
    private boolean startsStatement() {
        boolean header = false;
        boolean key = false;
        for (int i = at; i < source.length(); i++) {
            char c = source.charAt(i);
            if (c == '\n' || c == '#') {
                break;
            } else if (c == (header ? ']' : '=')) {
                return key;
            } else if (c == '[' && !key) {
                header = true;
            } else if (c == '"' || c == '\'') {
                i = endOfString(i) - 1;
                key = true;
            } else if (Character.isLetterOrDigit(c) || c == '_' || c == '-' || c == '.') {
                key = true;
            } else if (!isSpace(c)) {
                return false;
            }
        }
        return !header && !key;
    }

    private void copyStatement() {
        int noRunBefore = at;
        while (at < source.length() && !broken) {
            char c = source.charAt(at);
            if (c == '"' || c == '\'') {
                copyString();
            } else if (c == '#') {
                at = endOfLine(at);
            } else {
                copy(c);
                at++;
                depth += c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0;
                if (c == '\n' && depth <= 0) {
                    return;
                }
                if (number != null && (c == '[' || c == ',') && at > noRunBefore) {
                    noRunBefore = liftRun(number);
                }
            }
        }
    }

    private void copy(char c) {
        if (c == '\n') {
            moveToLine(line + 1);
        } else if (!lineIsEmpty || !isSpace(c)) {
            text.append(c == Spelling.NO_BREAK_SPACE ? ' ' : c);
            lineIsEmpty = false;
        }
    }

    private void moveToLine(int next) {
        line = next;
        if (lineIsEmpty) {
            sourceLines.set(sourceLines.size() - 1, line);
        } else {
            text.append('\n');
            sourceLines.add(line);
            lineIsEmpty = true;
        }
    }

    private void copyString() {
        lineIsEmpty = false;
        for (int end = endOfString(at); at < end; at++) {
            text.append(source.charAt(at));
            if (source.charAt(at) == '\n') {
                sourceLines.add(++line);
            }
        }
    }

    /** Replaces the numbers ahead, each with its comma, by a marker if there are many. Returns where they end. */
    private int liftRun(Matcher matcher) {
        Scalars run = new Scalars();
        int end = at;
        int endLine = line;
        while (matcher.region(afterBlank(end), source.length()).lookingAt()) {
            int comma = afterBlank(matcher.end());
            Number value = value(matcher);
            if (value == null || !source.startsWith(",", comma)) {
                broken = comma > matcher.end()
                        && matcher.region(comma, source.length()).lookingAt();
                break;
            }
            run.add(value, endLine + lineBreaks(end, matcher.start()));
            endLine += lineBreaks(end, comma);
            end = comma + 1;
        }
        broken |= hasBarePoint(afterBlank(end));
        if (run.size() >= SHORTEST_RUN || (broken && run.size() > 0)) {
            text.append(TomlText.quote(MARKER + runs.size())).append(',');
            runs.add(run);
            at = end;
            if (endLine > line) {
                moveToLine(endLine);
            }
        }
        return end;
    }

    /** Returns whether a list goes on as NumPy and Fortran print one, with {@code 1.} or {@code .5}. */
    private boolean hasBarePoint(int from) {
        int i = from;
        while (i < source.length() && "+-0123456789".indexOf(source.charAt(i)) >= 0) {
            i++;
        }
        return source.startsWith(".", i) && (i == from || source.startsWith(",", afterBlank(i + 1)));
    }

    /** Returns null for a number out of range, which is left for tomlj to refuse. */
    private static @Nullable Number value(Matcher matcher) {
        String digits = matcher.group();
        if (matcher.start(1) < 0 && matcher.start(2) < 0) {
            return digits.length() <= 18 ? Long.valueOf(digits) : null;
        }
        double value = Double.parseDouble(digits);
        return Double.isInfinite(value) || (value == 0 && digits.matches("[^eE]*[1-9].*")) ? null : value;
    }

    private int lineBreaks(int from, int to) {
        int count = 0;
        for (int i = from; i < to; i++) {
            count += source.charAt(i) == '\n' ? 1 : 0;
        }
        return count;
    }

    private int afterBlank(int from) {
        int i = from;
        while (i < source.length() && (isSpace(source.charAt(i)) || "\n#".indexOf(source.charAt(i)) >= 0)) {
            i = source.charAt(i) == '#' ? endOfLine(i) : i + 1;
        }
        return i;
    }

    private int endOfLine(int from) {
        int end = source.indexOf('\n', from);
        return end < 0 ? source.length() : end;
    }

    /** Returns the place after the string that opens at {@code from}, or where it breaks off. */
    private int endOfString(int from) {
        char quote = source.charAt(from);
        String triple = String.valueOf(quote).repeat(3);
        boolean multiline = source.startsWith(triple, from);
        for (int i = from + (multiline ? 3 : 1); i < source.length(); i++) {
            char c = source.charAt(i);
            if (c == '\\' && quote == '"' && !source.startsWith("\n", i + 1)) {
                i++;
            } else if (!multiline && (c == quote || c == '\n')) {
                return c == quote ? i + 1 : i;
            } else if (multiline && source.startsWith(triple, i) && !source.startsWith(triple, i + 1)) {
                return i + 3;
            }
        }
        return source.length();
    }

    private static boolean isSpace(char c) {
        return c == ' ' || c == '\t' || c == '\r' || c == Spelling.NO_BREAK_SPACE;
    }
}
