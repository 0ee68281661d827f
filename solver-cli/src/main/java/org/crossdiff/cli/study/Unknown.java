package org.crossdiff.cli.study;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.crossdiff.cli.casefile.Case;
import org.crossdiff.cli.input.Spelling;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.output.Text;

/**
 * A key that is being fitted. The search works in its coordinate, which is 0 at the start: the logarithm of a positive quantity
 * over its start, and for any other the distance from the start in units of its size.
 */
record Unknown(String key, double start, boolean isPositive, double low, double high) {
    /** A positive quantity that would change by more than e to this power has run away. */
    private static final double LOG_REACH = 25;

    private static final double LINEAR_REACH = 1e9;

    /** Reads {@code KEY} or {@code KEY=START}, and any of the {@code KEY=LOW:HIGH} that belongs to it. */
    static Unknown of(String flag, List<String> bounds, Function<List<String>, Case> reader) {
        List<String> sides = Variation.split(flag, '=');
        String key = sides.get(0).strip();
        double start = sides.size() > 1
                ? number(sides.get(1), "--vary " + flag)
                : reader.apply(List.of())
                        .number(key)
                        .orElseThrow(() -> new UserError("--vary " + key
                                + ": the case has no number at this key; check its spelling, or give a start as in --vary "
                                + key + "=1"));
        // Reading the case refuses a key or a start that it cannot take.
        Case unused = reader.apply(List.of(key + "=" + start));
        double[] ends = bounds.stream()
                .filter(bound -> keyOf(bound).equals(key))
                .findFirst()
                .map(Unknown::ends)
                .orElse(new double[] {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY});
        if (!(ends[0] <= start && start <= ends[1] && ends[0] < ends[1])) {
            throw new UserError("--bounds of " + key + " do not hold its start, " + start
                    + "; widen them, or give a start as in --vary " + key + "=VALUE");
        }
        return new Unknown(
                key,
                start,
                start > 0 && (ends[0] > 0 || isRefused(() -> reader.apply(List.of(key + "=" + -start)))),
                ends[0],
                ends[1]);
    }

    static String keyOf(String bound) {
        return Variation.split(bound, '=').get(0).strip();
    }

    private static double[] ends(String bound) {
        String[] ends = bound.substring(bound.lastIndexOf('=') + 1).split(":", -1);
        if (ends.length != 2) {
            throw new UserError("--bounds " + bound + ": write KEY=LOW:HIGH; either end may be left out");
        }
        return new double[] {
            ends[0].isBlank() ? Double.NEGATIVE_INFINITY : number(ends[0], "--bounds " + bound),
            ends[1].isBlank() ? Double.POSITIVE_INFINITY : number(ends[1], "--bounds " + bound)
        };
    }

    static double number(String text, String flag) {
        if (!Variation.isNumber(text.strip()) || !Double.isFinite(Double.parseDouble(text))) {
            throw new UserError(
                    flag + ": \"" + Spelling.shorten(text) + "\" is not a number; give one, such as 2.5e-5");
        }
        return Double.parseDouble(text);
    }

    /** The case itself knows what must be positive, even behind a parameter. */
    private static boolean isRefused(Supplier<Case> negated) {
        try {
            Case input = negated.get();
            input.build(input.builder()).close();
            return false;
        } catch (UserError refused) {
            return true;
        }
    }

    double value(double coordinate) {
        return coordinate == least() && least() > -reach()
                ? low
                : coordinate == most() && most() < reach()
                        ? high
                        : isPositive ? start * Math.exp(coordinate) : start + size() * coordinate;
    }

    /** Returns the derivative of the value by the coordinate. */
    double slope(double coordinate) {
        return isPositive ? value(coordinate) : size();
    }

    /** Returns the change of the coordinate that counts as large there. */
    double scaleAt(double coordinate) {
        return isPositive ? 1 : Math.max(1, Math.abs(coordinate));
    }

    double least() {
        return Math.max(-reach(), coordinate(low));
    }

    double most() {
        return Math.min(reach(), coordinate(high));
    }

    double clamp(double coordinate) {
        return Math.max(least(), Math.min(most(), coordinate));
    }

    String set(double coordinate) {
        return key + "=" + Text.number(value(coordinate));
    }

    private double coordinate(double value) {
        return isPositive ? Math.log(Math.max(0, value) / start) : (value - start) / size();
    }

    private double reach() {
        return isPositive ? LOG_REACH : LINEAR_REACH;
    }

    private double size() {
        return start != 0 ? Math.abs(start) : Double.isFinite(high - low) ? high - low : 1;
    }
}
