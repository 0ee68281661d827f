package org.crossdiff.cli.converge;

import org.hipparchus.analysis.solvers.BrentSolver;

/**
 * Richardson's extrapolation of a series of values, with Roache's grid convergence index as the finest one's error bar.
 *
 * @param order NaN if the values do not converge, or agree to within their noise
 * @param extrapolated NaN if they do not converge, as is the error
 */
record Extrapolation(double value, double order, double extrapolated, double error) {
    private static final double LEAST_ORDER = 0.4;
    private static final double MOST_ORDER = 8;
    /** The factors of safety where the order is the scheme's own, and elsewhere. */
    private static final double TRUSTED = 1.25;

    private static final double DOUBTED = 3;

    /** Takes at least three falling sizes of cells or steps. Differences under {@code noise} mean nothing. */
    static Extrapolation of(double[] sizes, double[] values, int formalOrder, double noise) {
        int last = values.length - 1;
        double value = values[last];
        double change = value - values[last - 1];
        if (Math.max(Math.abs(change), Math.abs(values[last - 1] - values[last - 2])) <= noise) {
            return new Extrapolation(value, Double.NaN, value, noise);
        }
        double order = order(sizes, values, last);
        if (Double.isNaN(order)) {
            return new Extrapolation(value, Double.NaN, Double.NaN, Double.NaN);
        }
        double ratio = sizes[last - 1] / sizes[last];
        boolean isTrusted = Math.abs(order / formalOrder - 1) <= 0.1;
        // An order above the scheme's is luck, so the last change may be too small.
        double expected = Math.abs(values[last - 1] - values[last - 2]) * shrinking(sizes, last, formalOrder);
        double error = (isTrusted ? TRUSTED : DOUBTED)
                * Math.max(Math.abs(change), expected)
                / (Math.pow(ratio, Math.min(order, formalOrder)) - 1);
        return new Extrapolation(value, order, value + change / (Math.pow(ratio, order) - 1), error);
    }

    boolean converges() {
        return !Double.isNaN(error);
    }

    /** Returns the p for which value = limit + c size^p at the three that end at {@code last}, or NaN. */
    private static double order(double[] sizes, double[] values, int last) {
        double shrunk = (values[last] - values[last - 1]) / (values[last - 1] - values[last - 2]);
        if (!(shrunk < shrinking(sizes, last, LEAST_ORDER) && shrunk > shrinking(sizes, last, MOST_ORDER))) {
            return Double.NaN;
        }
        return new BrentSolver(1e-12)
                .solve(200, order -> Math.log(shrinking(sizes, last, order) / shrunk), LEAST_ORDER, MOST_ORDER);
    }

    /** Returns the last change over the one before, at an order. */
    private static double shrinking(double[] sizes, int last, double order) {
        return (1 - Math.pow(sizes[last] / sizes[last - 1], order))
                / (Math.pow(sizes[last - 2] / sizes[last - 1], order) - 1);
    }
}
