package org.crossdiff.cli.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.stored.Alignment;
import org.crossdiff.cli.stored.Headers;
import org.crossdiff.cli.stored.Samples;

/**
 * The differences between the columns that two sides share.
 *
 * @param notes what was left out harmlessly
 * @param gaps why agreement would not show that the two sides are the same
 */
record Comparison(String method, List<Difference> differences, List<String> notes, List<String> gaps) {
    /** Times may have been rounded when they were written. */
    private static final double TIME_SLACK = 1e-6;

    static Comparison of(Samples a, Samples b) {
        List<String> onlyInA = unmatched(a, b);
        List<String> onlyInB = unmatched(b, a);
        UnreadAxes.refuse(a, onlyInA);
        UnreadAxes.refuse(b, onlyInB);
        Alignment alignment = Alignment.of(a, b);
        Comparison result = new Comparison(alignment.method(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        List.of(a.notes(), b.notes(), alignment.notes(), alignment.solids().notes())
                .forEach(result.notes::addAll);
        result.gaps.addAll(alignment.solids().gaps());
        boolean hasSolids = a.places().hasSolids() || b.places().hasSolids();
        for (int i = 0; i < a.names().size(); i++) {
            int j = match(i, a, b);
            if (j >= 0) {
                double[] first = alignment.first().apply(result.column(a, i));
                double[] second = alignment.second().apply(result.column(b, j));
                Difference difference = Difference.between(a.names().get(i), first, second, alignment.weights());
                result.add(
                        a.places().areCells() || b.places().areCells()
                                ? result.relativeIfPressure(difference, first)
                                : difference,
                        hasSolids);
            }
        }
        if (onlyInA.size() == a.names().size()) {
            throw new UserError("no column is in both " + a.file() + " " + a.names() + " and " + b.file() + " "
                    + b.names() + "; give the columns to compare the same headers");
        }
        boolean twoFields = a.places().areCells() && b.places().areCells();
        result.addUnmatched(a, onlyInA, twoFields);
        result.addUnmatched(b, onlyInB, twoFields);
        if (Math.abs(a.time() - b.time()) > TIME_SLACK * Math.abs(a.time())) {
            result.notes.add("the fields are at different times, " + a.time() + " and " + b.time());
        }
        return result;
    }

    private static List<String> unmatched(Samples side, Samples other) {
        return IntStream.range(0, side.names().size())
                .filter(column -> match(column, side, other) < 0)
                .mapToObj(side.names()::get)
                .toList();
    }

    private static int match(int column, Samples side, Samples other) {
        return Headers.match(column, side.names(), other.names());
    }

    /** A tolerance for fractions would be far too tight for pascals. */
    private Difference relativeIfPressure(Difference difference, double[] values) {
        double size = Arrays.stream(values)
                .filter(value -> value != Alignment.OUTSIDE && Double.isFinite(value))
                .map(Math::abs)
                .max()
                .orElse(0);
        if (size <= 1 || !Headers.isPressure(difference.name())) {
            return difference;
        }
        notes.add("the differences of " + difference.name() + " are over its greatest magnitude, " + (float) size);
        return new Difference(
                difference.name(),
                difference.l1() / size,
                difference.l2() / size,
                difference.max() / size,
                difference.compared(),
                difference.outside());
    }

    private double[] column(Samples side, int index) {
        double[] values = side.columns().apply(index);
        long blank = Arrays.stream(values).filter(Double::isNaN).count();
        if (blank > 0 && blank < values.length) {
            notes.add(side.file() + " has no value of " + side.names().get(index) + " in " + blank + " of its "
                    + values.length + " rows");
        }
        return values;
    }

    private void add(Difference difference, boolean hasSolids) {
        if (difference.compared() > 0) {
            differences.add(difference);
        } else if (difference.outside() == 0) {
            notes.add(difference.name() + " is blank on one side");
        }
        if (difference.outside() > 0) {
            gaps.add(difference.outside() + " of the " + (difference.outside() + difference.compared()) + " values of "
                    + difference.name()
                    + (hasSolids
                            ? " lie in the other side's solids, or outside its domain"
                            : " lie outside the other side's times or domain")
                    + " (check the units)");
        }
    }

    private void addUnmatched(Samples side, List<String> names, boolean matters) {
        if (!names.isEmpty()) {
            (matters ? gaps : notes).add("only " + side.file() + " has " + String.join(", ", names));
        }
    }
}
