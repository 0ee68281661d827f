package org.crossdiff.internal.scheme;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.scheme.Trend.Change;

/** Chooses how to foretell a step from a {@link Trend}, by how well that would have done in a sample of cells. */
final class Forecaster {
    private static final int CELLS_TO_A_SAMPLE = 256;
    private static final int LEAST_SAMPLES = 96;
    private static final int MOST_SAMPLES = 2048;

    /** Extrapolation magnifies the solver's noise by the sum of its weights. */
    private static final double LARGEST_GAIN = 64;

    /** Steps whose lengths differ by no more than this share are of one length. */
    private static final double SAME_STEP = 1e-9;

    private final Trend trend;
    private final Ranks ranks;
    private final int rows;

    /** The positions of this rank's samples; and by rank, the numbers of its own, so that all fit the same values in the same order. */
    private final int[] sampled;

    private final double[][] numbers;
    private final int count;
    private final double[][] samples;
    private double[] own = new double[0];

    Forecaster(Trend trend, Layout layout, int rows) {
        this.trend = trend;
        this.rows = rows;
        ranks = layout.ranks;
        long wanted = Math.max(LEAST_SAMPLES, Math.min(MOST_SAMPLES, layout.cells / CELLS_TO_A_SAMPLE));
        count = (int) Math.min(wanted, layout.cells / 16 + 8);
        // The golden ratio spreads the samples over rows and columns alike.
        IntUnaryOperator position = k -> layout.positionOfFluid(
                Math.multiplyHigh(Integer.toUnsignedLong(k * 0x9E3779B9) << 16, layout.cells << 16));
        int[] mine = IntStream.range(0, count)
                .filter(k -> Layout.isHere(position.applyAsInt(k)))
                .toArray();
        sampled = Arrays.stream(mine).map(position).toArray();
        numbers = ranks.allGather(Arrays.stream(mine).asDoubleStream().toArray());
        samples = new double[Trend.DEPTH][rows * count];
    }

    /** The trend must hold a change. */
    Forecast over(double dt) {
        List<Change> changes = trend.changes();
        int equalSteps = 0;
        while (equalSteps < changes.size() && Math.abs(changes.get(equalSteps).dt - dt) <= SAME_STEP * dt) {
            equalSteps++;
        }
        sample();
        if (equalSteps < Math.max(2, changes.size())) {
            return byPolynomial(dt);
        }
        double size = largest(samples[0]);
        Recurrence recurrence = new Recurrence(samples, equalSteps);
        double[] weights = recurrence.weights();
        if (weights.length > 0 && gain(weights) <= LARGEST_GAIN) {
            return new Forecast(trend.shift(weights), size, largest(samples[recurrence.missAge()]));
        }
        sample();
        return byPolynomial(dt);
    }

    /** Takes the degree that would have foretold the last step best, or one more if that was the highest to try. */
    private Forecast byPolynomial(double dt) {
        double lastDt = trend.changes().get(0).dt;
        int count = trend.changes().size();
        int best = 0;
        double leastMiss = Double.POSITIVE_INFINITY;
        for (int degree = 0; degree < count; degree++) {
            double miss = miss(trend.polynomialWeights(1, degree, lastDt));
            if (miss < leastMiss) {
                best = degree;
                leastMiss = miss;
            }
        }
        if (best > 0 && best == count - 1) {
            best++;
        }
        while (best > 0 && (dt > 3 * lastDt || gain(trend.polynomialWeights(0, best, dt)) > LARGEST_GAIN)) {
            best--;
        }
        return new Forecast(trend.extrapolation(best, dt), largest(samples[0]), leastMiss);
    }

    /** Reads the same few cells of every change, in the units of the newest. */
    private void sample() {
        List<Change> changes = trend.changes();
        if (own.length != changes.size() * rows * sampled.length) {
            own = new double[changes.size() * rows * sampled.length];
        }
        for (int field = 0; field < changes.size() * rows; field++) {
            read(
                    changes.get(field / rows).values[field % rows],
                    trend.unit(field / rows, field % rows) / trend.unit(0, field % rows),
                    field * sampled.length);
        }
        double[][] all = ranks.allGather(own);
        for (int rank = 0; rank < all.length; rank++) {
            for (int field = 0; field < changes.size() * rows; field++) {
                deal(
                        all[rank],
                        field * numbers[rank].length,
                        numbers[rank],
                        samples[field / rows],
                        field % rows * count);
            }
        }
    }

    private void read(float[] values, double scale, int at) {
        for (int k = 0; k < sampled.length; k++) {
            own[at + k] = scale * Aligned.get(values, sampled[k]);
        }
    }

    private static void deal(double[] values, int at, double[] places, double[] into, int intoAt) {
        for (int k = 0; k < places.length; k++) {
            into[intoAt + (int) places[k]] = values[at + k];
        }
    }

    private double miss(double[] weights) {
        double[] miss = samples[0].clone();
        for (int age = 1; age <= weights.length; age++) {
            for (int k = 0; k < miss.length; k++) {
                miss[k] -= weights[age - 1] * samples[age][k];
            }
        }
        return largest(miss);
    }

    private static double largest(double[] values) {
        double most = 0;
        for (double value : values) {
            most = Math.abs(value) > most ? Math.abs(value) : most;
        }
        return most;
    }

    private static double gain(double[] weights) {
        double sum = 0;
        for (double weight : weights) {
            sum += Math.abs(weight);
        }
        return sum;
    }
}
