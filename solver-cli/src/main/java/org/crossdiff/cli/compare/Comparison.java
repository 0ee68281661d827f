package org.crossdiff.cli.compare;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.crossdiff.cli.input.UserError;

/**
 * The differences between the columns that two sides share.
 *
 * @param notes what was left out harmlessly
 * @param gaps why agreement would not show that the two sides are the same
 */
record Comparison(String method, List<Difference> differences, List<String> notes, List<String> gaps) {
    /** The ways to say that a column is a plain fraction. Any other unit would need converting. */
    private static final Pattern FRACTION_UNIT = Pattern.compile("(?i) ?[(\\[](-|1|mol/mol|mole fraction)[)\\]]$");

    static Comparison of(Samples a, Samples b) {
        Alignment alignment = Alignment.of(a, b);
        Comparison result = new Comparison(alignment.method(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        List<String> onlyInA = new ArrayList<>();
        List<String> onlyInB = new ArrayList<>(b.names());
        for (int i = 0; i < a.names().size(); i++) {
            String name = a.names().get(i);
            int j = partner(name, b.names());
            if (j < 0 || partner(b.names().get(j), a.names()) != i) {
                onlyInA.add(name);
                continue;
            }
            onlyInB.remove(b.names().get(j));
            double[] first = alignment.first().apply(a.columns().apply(i));
            double[] second = alignment.second().apply(b.columns().apply(j));
            result.add(Difference.between(name, first, second, alignment.weights()));
        }
        if (onlyInA.size() == a.names().size()) {
            throw new UserError("no column is in both " + a.file() + " " + a.names() + " and " + b.file() + " "
                    + b.names() + "; give the columns to compare the same headers");
        }
        boolean twoFields = a.places().areCells() && b.places().areCells();
        result.addUnmatched(a, onlyInA, twoFields);
        result.addUnmatched(b, onlyInB, twoFields);
        if (Math.abs(a.time() - b.time()) > Interpolation.SLACK * Math.abs(a.time())) {
            result.notes.add("the fields are at different times, " + a.time() + " and " + b.time());
        }
        return result;
    }

    /** Matches exactly, else as people retype a header, else "N2" with "top.N2"; but only if just one column does. */
    private static int partner(String name, List<String> names) {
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

    private static String withoutUnit(String header) {
        return FRACTION_UNIT.matcher(header).replaceFirst("");
    }

    private static String dotted(String header) {
        return header.replace('_', '.').replace(' ', '.');
    }

    private static boolean isProbeOf(String species, String column) {
        return column.regionMatches(
                true, column.length() - species.length() - 1, "." + species, 0, species.length() + 1);
    }

    private void add(Difference difference) {
        if (difference.compared() > 0) {
            differences.add(difference);
        } else if (difference.outside() == 0) {
            notes.add(difference.name() + " is blank on one side");
        }
        if (difference.outside() > 0) {
            gaps.add(difference.outside() + " of the " + (difference.outside() + difference.compared()) + " values of "
                    + difference.name() + " lie outside the other side's times or domain (check the units)");
        }
    }

    private void addUnmatched(Samples side, List<String> names, boolean matters) {
        if (!names.isEmpty()) {
            (matters ? gaps : notes).add("only " + side.file() + " has " + String.join(", ", names));
        }
    }
}
