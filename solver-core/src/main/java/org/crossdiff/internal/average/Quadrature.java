package org.crossdiff.internal.average;

import java.util.function.DoubleUnaryOperator;

/**
 * Adaptive means over an interval, by Patterson's nested extensions of the three-point Gauss rule. Their 3, 7 and 15
 * points are exact to degree 5, 11 and 23; their weights are positive, and no point lies on an end.
 */
final class Quadrature {
    static final int RULES = 3;

    private static final int MAX_DEPTH = 45;

    /** The points on [-1, 1] that are not negative, in the order that the rules add them. */
    private static final double[] POINTS = {
        0,
        0.7745966692414834,
        0.43424374934680254,
        0.9604912687080203,
        0.2233866864289669,
        0.6211029467372264,
        0.888459232872257,
        0.993831963212755
    };

    private static final double[][] WEIGHTS = {
        {8.0 / 9, 5.0 / 9},
        {0.45091653865847414, 0.26848808986833345, 0.40139741477596225, 0.10465622602646726},
        {
            0.2255104997982067, 0.13441525524378423, 0.20062852937698902, 0.05160328299707974,
            0.2191568584015875, 0.1715119091363914, 0.09292719531512454, 0.01700171962994026
        }
    };

    private Quadrature() {}

    static int size(int rule) {
        return (4 << rule) - 1;
    }

    /** Returns where a point lies on [0, 1]. */
    static double position(int point) {
        return 0.5 + (point % 2 == 0 ? 0.5 : -0.5) * POINTS[(point + 1) / 2];
    }

    /** Returns a point's weight; a rule's weights sum to 1. */
    static double weight(int rule, int point) {
        return WEIGHTS[rule][(point + 1) / 2] / 2;
    }

    /** Returns the mean within about {@code tolerance}, or as well as the effort allows. A constant is exact. */
    static double mean(DoubleUnaryOperator function, double low, double high, double tolerance, Allowance effort) {
        return mean(function, low, high, tolerance, effort, 0);
    }

    private static double mean(
            DoubleUnaryOperator function, double low, double high, double tolerance, Allowance effort, int depth) {
        double[] values = new double[size(RULES - 1)];
        double mean = 0;
        double variation = 0;
        int known = 0;
        for (int rule = 0; rule < RULES; rule++) {
            for (; known < size(rule); known++) {
                values[known] = function.applyAsDouble(low + (high - low) * position(known));
                variation = Math.max(variation, Math.abs(values[known] - values[0]));
                effort.spend(1);
            }
            double coarser = rule == 0 ? values[0] : mean;
            mean = apply(rule, values);
            // The change measures the coarser rule's error; this rule's is smaller by about as much again.
            double change = Math.abs(mean - coarser);
            double error = rule > 0 || (effort.isSparing() && variation > 0)
                    ? change * Math.sqrt(change / variation)
                    : variation;
            if (!(error > tolerance + 4 * Math.ulp(mean)) || !effort.remains()) {
                return mean;
            }
        }
        if (depth == MAX_DEPTH) {
            return mean;
        }
        double middle = (low + high) / 2;
        double lower = mean(function, low, middle, 2 * tolerance, effort, depth + 1);
        return (lower + mean(function, middle, high, 2 * tolerance, effort, depth + 1)) / 2;
    }

    private static double apply(int rule, double[] values) {
        double offset = 0;
        for (int point = 1; point < size(rule); point++) {
            offset += weight(rule, point) * (values[point] - values[0]);
        }
        return values[0] + offset;
    }
}
