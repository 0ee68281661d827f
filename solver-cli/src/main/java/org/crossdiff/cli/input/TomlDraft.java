package org.crossdiff.cli.input;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A text made ready for tomlj, which takes about a kilobyte for each value, and long to recover from each error. Long
 * runs of numbers are read here and leave a marker, the text ends at the first line that cannot be TOML, and no-break
 * spaces outside strings become plain ones. Lines keep their numbers.
 */
final class TomlDraft {
    static final char NO_BREAK_SPACE = '\u00a0';

    private static final int SHORTEST_RUN = 64;
    private static final int SHORTEST_TEXT_WITH_RUNS = 1 << 12;
    private static final int KEPT_OF_BAD_LINE = 1000;
    private static final String MARKER = "\0numbers ";

    private final String source;
    private final StringBuilder text = new StringBuilder();
    private final List<Scalars> runs = new ArrayList<>();
    private final @Nullable Matcher number;
    private int at;
    private int line = 1;
    private int depth;

    TomlDraft(String source) {
        this.source = source;
        number = source.length() < SHORTEST_TEXT_WITH_RUNS
                ? null
                : Pattern.compile("[-+]?(?:0|[1-9][0-9]*+)(\\.[0-9]++)?([eE][-+]?[0-9]++)?")
                        .matcher(source);
        while (at < source.length() && startsStatement()) {
            copyStatement();
        }
        int lineEnd = source.indexOf('\n', at);
        text.append(source, at, Math.min(lineEnd < 0 ? source.length() : lineEnd + 1, at + KEPT_OF_BAD_LINE));
    }

    String text() {
        return text.toString();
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
        while (at < source.length()) {
            char c = source.charAt(at);
            if (c == '"' || c == '\'') {
                copyString();
            } else if (c == '#') {
                at = endOfComment(at);
            } else {
                text.append(c == NO_BREAK_SPACE ? ' ' : c);
                at++;
                line += c == '\n' ? 1 : 0;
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

    private void copyString() {
        for (int end = endOfString(at); at < end; at++) {
            char c = source.charAt(at);
            line += c == '\n' ? 1 : 0;
            text.append(c);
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
                break;
            }
            run.add(value, endLine + lineBreaks(end, matcher.start()));
            endLine += lineBreaks(end, comma);
            end = comma + 1;
        }
        if (run.size() >= SHORTEST_RUN) {
            text.append(TomlText.quote(MARKER + runs.size())).append(',').append("\n".repeat(endLine - line));
            runs.add(run);
            at = end;
            line = endLine;
        }
        return end;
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
            i = source.charAt(i) == '#' ? endOfComment(i) : i + 1;
        }
        return i;
    }

    private int endOfComment(int from) {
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
        return c == ' ' || c == '\t' || c == '\r' || c == NO_BREAK_SPACE;
    }
}
