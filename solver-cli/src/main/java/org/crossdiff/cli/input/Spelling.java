package org.crossdiff.cli.input;

import java.util.Collection;
import java.util.Locale;

/** Help with names that are not known. */
public final class Spelling {
    public static final char NO_BREAK_SPACE = '\u00a0';

    private static final int MAX_SHOWN = 60;

    private Spelling() {}

    /** Returns the remedy for an unknown name: the nearest known one if any is close, and the list. */
    public static String suggest(String name, Collection<String> known) {
        String nearest = null;
        int least = Math.max(2, name.length() / 2) + 1;
        for (String candidate : known) {
            if (!candidate.equals(name) && plainSpaces(candidate).equals(plainSpaces(name))) {
                return "it differs from \"" + candidate + "\" by a no-break space; use the same space in both";
            }
            int distance = distance(
                    shorten(name).toLowerCase(Locale.ROOT), shorten(candidate).toLowerCase(Locale.ROOT));
            boolean abbreviates = Math.min(name.length(), candidate.length()) >= 3
                    && (candidate.startsWith(name) || name.startsWith(candidate));
            distance = abbreviates ? Math.min(distance, 2) : distance;
            if (distance < least && distance < Math.max(name.length(), candidate.length())) {
                least = distance;
                nearest = candidate;
            }
        }
        return (nearest == null ? "use" : "did you mean \"" + nearest + "\"? Use") + " one of: "
                + String.join(", ", known);
    }

    public static String plainSpaces(String text) {
        return text.replace(NO_BREAK_SPACE, ' ');
    }

    /** Cuts a user's text to a length that suits a message. */
    public static String shorten(String text) {
        return text.length() <= MAX_SHOWN ? text : text.substring(0, MAX_SHOWN) + "...";
    }

    /** Counts insertions, deletions, replacements and swaps of neighbours. */
    private static int distance(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
