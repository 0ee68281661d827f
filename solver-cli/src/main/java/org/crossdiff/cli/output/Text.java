package org.crossdiff.cli.output;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.crossdiff.cli.table.Csv;

/** How numbers and names are written. */
public final class Text {
    private Text() {}

    /** Returns the shortest text that reads back to the value. JDK 17's own is slower, and differs from later JDKs'. */
    public static String number(double value) {
        return NumberOutput.toString(value, true);
    }

    /** Returns the names in order, with underscores added to any that an earlier one has taken. */
    static List<String> distinct(List<String> names) {
        Set<String> taken = new HashSet<>(names);
        Set<String> seen = new HashSet<>();
        List<String> result = new ArrayList<>();
        for (String name : names) {
            String free = name;
            if (!seen.add(name)) {
                while (!taken.add(free)) {
                    free += "_";
                }
            }
            result.add(free);
        }
        return result;
    }

    public static String csvHeader(List<String> columns) {
        List<String> cells = new ArrayList<>();
        for (String column : distinct(columns)) {
            cells.add(Csv.quote(column));
        }
        return String.join(",", cells) + "\n";
    }

    /** Returns a number, or nothing for NaN. */
    public static String cell(double value) {
        return Double.isNaN(value) ? "" : number(value);
    }

    public static String csvRow(double... values) {
        return Arrays.stream(values).mapToObj(Text::cell).collect(Collectors.joining(",", "", "\n"));
    }

    /** Returns the text for an XML attribute in double quotes. What XML cannot hold becomes U+FFFD. */
    static String xml(String text) {
        StringBuilder escaped = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if ("&<>\"'\t\n\r".indexOf(c) >= 0) {
                escaped.append("&#").append((int) c).append(';');
            } else {
                escaped.append(c < ' ' || c > 0xFFFD ? (char) 0xFFFD : c);
            }
        }
        return escaped.toString();
    }
}
