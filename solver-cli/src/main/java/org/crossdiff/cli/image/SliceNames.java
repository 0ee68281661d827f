package org.crossdiff.cli.image;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The order and numbering of the files in a folder. */
final class SliceNames {
    private static final Pattern PIECE = Pattern.compile("[0-9]+|[^0-9]");

    private SliceNames() {}

    /** Compares runs of digits by value, so that slice2 comes before slice10, and letters without regard to case. */
    static int compare(String one, String other) {
        Matcher left = PIECE.matcher(one);
        Matcher right = PIECE.matcher(other);
        while (left.find()) {
            if (!right.find()) {
                return 1;
            }
            int order = isNumber(left.group()) && isNumber(right.group())
                    ? new BigInteger(left.group()).compareTo(new BigInteger(right.group()))
                    : left.group().compareToIgnoreCase(right.group());
            if (order != 0) {
                return order;
            }
        }
        return right.find() ? -1 : one.compareTo(other);
    }

    /** Returns the neighbours among sorted names that do not differ by just one in one number. */
    static List<String> breaks(List<String> names) {
        List<String> breaks = new ArrayList<>();
        for (int i = 1; i < names.size(); i++) {
            if (!consecutive(pieces(names.get(i - 1)), pieces(names.get(i)))) {
                breaks.add("between " + names.get(i - 1) + " and " + names.get(i));
            }
        }
        return breaks;
    }

    private static boolean consecutive(List<String> before, List<String> after) {
        if (before.size() != after.size()) {
            return false;
        }
        for (int i = 0; i < before.size(); i++) {
            String one = before.get(i);
            String other = after.get(i);
            if (!one.equalsIgnoreCase(other)
                    && !(isNumber(one)
                            && isNumber(other)
                            && new BigInteger(one).add(BigInteger.ONE).equals(new BigInteger(other)))) {
                return false;
            }
        }
        return true;
    }

    private static List<String> pieces(String name) {
        return PIECE.matcher(name).results().map(MatchResult::group).toList();
    }

    private static boolean isNumber(String piece) {
        return piece.charAt(0) >= '0' && piece.charAt(0) <= '9';
    }
}
