package org.crossdiff.internal.mesh;

import java.util.function.DoubleUnaryOperator;

/**
 * A duct whose area can only be sampled. Simpson's rule samples the ends of each panel, so a jump always shows, and
 * bisection closes in on it.
 */
public record SampledDuct(DoubleUnaryOperator area) implements DuctProfile {
    private static final double TOLERANCE = 1e-11;
    private static final int PANELS = 4;
    private static final int MAX_DEPTH = 44;
    private static final int MAX_BISECTIONS = 2000;

    @Override
    public double applyAsDouble(double x) {
        return area.applyAsDouble(x);
    }

    @Override
    public double volume(double low, double high) {
        return new Simpson(area).integral(low, high);
    }

    @Override
    public double resistance(double low, double high) {
        return new Simpson(x -> 1 / area.applyAsDouble(x)).integral(low, high);
    }

    private static final class Simpson {
        private final DoubleUnaryOperator function;
        private int bisections;

        Simpson(DoubleUnaryOperator function) {
            this.function = function;
        }

        double integral(double low, double high) {
            // A jump within rounding of an end lies on that end.
            double margin = Math.min(8 * Math.ulp(Math.abs(low) + Math.abs(high)), (high - low) / 1024);
            double panel = (high - low - 2 * margin) / PANELS;
            double sum = 0;
            for (int index = 0; index < PANELS; index++) {
                double from = low + margin + index * panel;
                bisections = 0;
                sum += mean(from, panel, new double[] {at(from), at(from + panel / 2), at(from + panel)}, 0);
            }
            return sum / PANELS * (high - low);
        }

        /** {@code known} holds the values at the start, the middle and the end. */
        private double mean(double from, double width, double[] known, int depth) {
            double[] lower = {known[0], at(from + width / 4), known[1]};
            double[] upper = {known[1], at(from + 3 * width / 4), known[2]};
            double fine = (rule(lower) + rule(upper)) / 2;
            double error = (fine - rule(known)) / 15;
            if (!(Math.abs(error) > TOLERANCE * Math.abs(fine))
                    || depth == MAX_DEPTH
                    || ++bisections > MAX_BISECTIONS) {
                return fine + error;
            }
            return (mean(from, width / 2, lower, depth + 1) + mean(from + width / 2, width / 2, upper, depth + 1)) / 2;
        }

        private double at(double x) {
            return function.applyAsDouble(x);
        }

        private static double rule(double[] values) {
            return values[1] + ((values[0] - values[1]) + (values[2] - values[1])) / 6;
        }
    }
}
