package org.crossdiff.cli.table;

import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.crossdiff.cli.input.Axes;

/** How people head a column of times or positions. */
public final class CsvAxes {
    private static final String OPEN = "[ _/,]*(?:in )?[(\\[]?";
    private static final String CLOSE = "[)\\]]?";
    private static final String JOIN = "[-_ :.]?";
    private static final String PLACE = "(?:coord(?:inate)?s?|pos(?:ition)?|cent(?:re|er|roid)|points)";
    private static final String SECONDS = "s|secs?|seconds?";
    private static final String METRES = "m|metres?|meters?";
    private static final String OTHER_TIMES = "[mµμun]s|mins?|minutes?|h|hrs?|hours?|d|days?|weeks?|years?";
    private static final String OTHER_LENGTHS = "[kdcmµμun]m|in|inch|inches|ft|microns?|(?:centi|milli|micro)met\\w+";

    private static final Map<String, Double> METRES_IN =
            Map.of("km", 1e3, "dm", 0.1, "cm", 1e-2, "mm", 1e-3, "µm", 1e-6, "μm", 1e-6, "um", 1e-6, "nm", 1e-9);

    /** A capital T is more often a species or a temperature than a time. */
    private static final Pattern TIME = Pattern.compile("(t|(?i:time))(?i:" + unit(SECONDS) + ")?");

    private static final Pattern LIKE_TIME = Pattern.compile("(?i)(.*[ _])?time(stamp)?(\\P{L}.*)?|elapsed.*|" + "t"
            + unit(SECONDS + "|" + OTHER_TIMES) + "|seconds|minutes|hours|days");

    private static final Pattern LIKE_POSITION = Pattern.compile("r|(?i:r" + unit(METRES + "|" + OTHER_LENGTHS)
            + "|(.*[ _])?(pos|position|distance|depth|height|radius|coord|coordinate)(\\P{L}.*)?)");

    private static final Pattern COORDINATE =
            Pattern.compile("(?:cell_)*([xyzXYZr])(?:" + unit(METRES) + "|" + unit(OTHER_LENGTHS) + ")?");

    /** As other programs head a coordinate: "x-coordinate", "centroid_y", or ParaView's "Points:2". */
    private static final Pattern SPELLED_OUT = Pattern.compile("(?i)(?:([xyz])" + JOIN + PLACE + "|" + PLACE + JOIN
            + "([xyz])|(?:points|centre|coordinates)[:_]([012]))(\\P{Alnum}.*)?");

    private static final Pattern OTHER_UNIT = Pattern.compile("(?i)" + unit(OTHER_TIMES + "|" + OTHER_LENGTHS));

    private static final Pattern AXIS_UNIT =
            Pattern.compile(".*[(\\[](" + String.join("|", SECONDS, METRES, OTHER_TIMES, OTHER_LENGTHS) + ")[)\\]]");

    private CsvAxes() {}

    /** Returns whether a header names times that need no converting. */
    public static boolean isTime(String header) {
        return TIME.matcher(header).matches();
    }

    /** Returns whether a header names the coordinate of this letter, with no need of converting. */
    public static boolean isCoordinate(String header, char letter) {
        Matcher parts = COORDINATE.matcher(header);
        return parts.matches() && parts.group(1).charAt(0) == letter && parts.group(3) == null;
    }

    /** Returns whether a header speaks of time, in any unit. */
    public static boolean suggestsTime(String header) {
        return LIKE_TIME.matcher(header).matches();
    }

    /** Returns whether a header names x, y or z, in any unit and either letter case. */
    public static boolean suggestsAxis(String header, int axis) {
        Matcher parts = COORDINATE.matcher(byLetter(header));
        return parts.matches() && parts.group(1).equalsIgnoreCase(Axes.NAMES.get(axis));
    }

    /** Returns whether a header speaks of a position, in any unit. */
    public static boolean suggestsPosition(String header) {
        return COORDINATE.matcher(header).matches()
                || isSpelledOut(header)
                || LIKE_POSITION.matcher(header).matches();
    }

    /** Returns whether a text is a unit of time or length other than seconds and metres. */
    public static boolean isOtherUnit(String text) {
        return OTHER_UNIT.matcher(text).matches();
    }

    /** Returns whether a header ends in a unit of time or length, in brackets. */
    public static boolean hasAxisUnit(String header) {
        return AXIS_UNIT.matcher(header).matches();
    }

    /** Returns the metres in the unit of a header that names the coordinate of this letter; 1 if it has no unit. */
    static OptionalDouble metresIn(String header, char letter) {
        Matcher parts = COORDINATE.matcher(byLetter(header));
        if (!parts.matches() || parts.group(1).charAt(0) != letter) {
            return OptionalDouble.empty();
        }
        String unit = parts.group(3);
        Double metres = unit == null ? Double.valueOf(1) : METRES_IN.get(unit.toLowerCase(Locale.ROOT));
        return metres == null ? OptionalDouble.empty() : OptionalDouble.of(metres);
    }

    static boolean isSpelledOut(String header) {
        return SPELLED_OUT.matcher(header).matches();
    }

    /** Shortens a coordinate that is spelled out to its letter and unit. */
    private static String byLetter(String header) {
        Matcher parts = SPELLED_OUT.matcher(header);
        if (!parts.matches()) {
            return header;
        }
        String letter = parts.group(3) != null
                ? Axes.NAMES.get(Integer.parseInt(parts.group(3)))
                : Objects.requireNonNullElse(parts.group(1), parts.group(2));
        return letter.toLowerCase(Locale.ROOT) + Objects.requireNonNullElse(parts.group(4), "");
    }

    private static String unit(String names) {
        return OPEN + "(" + names + ")" + CLOSE;
    }
}
