package org.crossdiff.cli.stored;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Pairs the columns of two tables by their headers. */
public final class Headers {
    /** The ways to say that a column is a plain fraction. Any other unit would need converting. */
    private static final Pattern FRACTION_UNIT = Pattern.compile("(?i) ?[(\\[](-|1|mol/mol|mole fraction)[)\\]]$");

    private Headers() {}

    /** Returns the other side's column if each is the other's partner, or -1. */
    public static int match(int column, List<String> names, List<String> others) {
        int partner = partner(names.get(column), others);
        return partner >= 0 && partner(others.get(partner), names) == column ? partner : -1;
    }

    /** Matches exactly, else as people retype a header, else "N2" with "top.N2"; but only if just one column does. */
    public static int partner(String name, List<String> names) {
        String bare = withoutUnit(name);
        List<Predicate<String>> tests = List.of(
                name::equals,
                name::equalsIgnoreCase,
                other -> dotted(bare).equalsIgnoreCase(dotted(withoutUnit(other))),
                other -> isProbeOf(bare, other) || isProbeOf(withoutUnit(other), name));
        for (Predicate<String> test : tests) {
            int[] found = IntStream.range(0, names.size())
                    .filter(i -> test.test(names.get(i)))
                    .toArray();
            if (found.length > 0) {
                return found.length == 1 && !name.isEmpty() ? found[0] : -1;
            }
        }
        return -1;
    }

    /** Returns whether a field is a pressure, and no fraction. */
    public static boolean isPressure(String name) {
        return name.matches("(cell_)*(pressure|potential)");
    }

    public static String withoutUnit(String header) {
        return FRACTION_UNIT.matcher(header).replaceFirst("");
    }

    private static String dotted(String header) {
        return header.replace('_', '.').replace(' ', '.').replace('\u00a0', '.');
    }

    private static boolean isProbeOf(String species, String column) {
        return column.regionMatches(
                true, column.length() - species.length() - 1, "." + species, 0, species.length() + 1);
    }
}
