package org.crossdiff.internal.scheme;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sums of decaying modes, whose next value is known. */
class RecurrenceTest {
    private static final int SAMPLES = 200;

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void foretellsAFewModesExactly(int modes) {
        double[] factors = Arrays.copyOf(new double[] {0.9, 0.3, -0.5, 0.7}, modes);
        double[][] changes = changes(factors, modes + 2);
        double[] weights = fit(changes, modes + 1);
        assertEquals(0, miss(changes, Arrays.copyOf(weights, modes)), 1e-9);
    }

    /** Backward Euler from a jump, a few steps on. */
    @Test
    void beatsThePolynomialOnDiffusion() {
        double[] factors = new double[60];
        Arrays.setAll(factors, k -> 1 / (1 + 1e-3 * (k + 1) * (k + 1)));
        double[][] changes = changes(factors, 9);
        double polynomial = miss(changes, new double[] {5, -10, 10, -5, 1});
        assertTrue(miss(changes, fit(changes, Trend.DEPTH)) < polynomial / 3);
    }

    @Test
    void aStandstillHasNoRecurrence() {
        assertEquals(0, new Recurrence(new double[3][SAMPLES], 3).weights().length);
    }

    /** Returns so many changes, newest first. */
    private static double[][] changes(double[] factors, int count) {
        SplittableRandom random = new SplittableRandom(1);
        double[][] changes = new double[count][SAMPLES];
        for (double factor : factors) {
            for (int k = 0; k < SAMPLES; k++) {
                double amplitude = random.nextDouble(-1, 1);
                for (int age = 0; age < count; age++) {
                    changes[age][k] += amplitude * Math.pow(factor, count - 1 - age);
                }
            }
        }
        return changes;
    }

    /** Fits to those before the newest. */
    private static double[] fit(double[][] changes, int count) {
        double[][] known = new double[count][];
        Arrays.setAll(known, age -> changes[age + 1].clone());
        return new Recurrence(known, count).weights();
    }

    private static double miss(double[][] changes, double[] weights) {
        double most = 0;
        for (int k = 0; k < SAMPLES; k++) {
            double miss = changes[0][k];
            for (int age = 0; age < weights.length; age++) {
                miss -= weights[age] * changes[age + 1][k];
            }
            most = Math.max(most, Math.abs(miss));
        }
        return most;
    }
}
