package org.crossdiff.internal.scheme;

import org.crossdiff.internal.sparse.SmallMatrix;

/**
 * A linear recurrence, fitted to samples of the last changes over equal steps. Diffusion multiplies each mode of a change
 * by a factor of its own. A polynomial in time foretells it as if every factor were 1; orthogonalising the changes, as
 * Arnoldi's process does, finds where they really lie, and weighs that against the noise in the changes.
 */
final class Recurrence {
    /** A further change must cut the square of the miss to this share, or it adds only noise. */
    private static final double WORTHWHILE = 0.5;

    /** A mode's factor is at most 1, or a little more with reactions. A fit that needs others has too few samples. */
    private static final double LARGEST_FACTOR = 1.5;

    /** The last fit's cut, and its miss beside a whole change, both squared, that promise a gain from one more degree. */
    private static final double STILL_GAINING = 0.25;

    private static final double CLEAR_OF_NOISE = 1e-10;

    /** By degree: the sum of the changes, from the oldest on, that comes nearest to zero; and its squared norm. */
    private final double[][] polynomial;

    private final double[] norm;
    private int degree;

    /** Takes the samples of so many changes, newest first, and overwrites them. */
    Recurrence(double[][] changes, int count) {
        polynomial = new double[count + 1][count + 1];
        norm = new double[count];
        for (int k = 0; k < count; k++) {
            double[] miss = changes[count - 1 - k];
            polynomial[k][k] = 1;
            for (int lower = 0; lower < k; lower++) {
                double[] known = changes[count - 1 - lower];
                double share = norm[lower] > 0 ? SmallMatrix.dot(miss, 0, known, 0, miss.length) / norm[lower] : 0;
                subtract(miss, share, known);
                subtract(polynomial[k], share, polynomial[lower]);
            }
            norm[k] = SmallMatrix.dot(miss, 0, miss, 0, miss.length);
            if (k > 0 && !(Math.abs(newFactor(k)) <= LARGEST_FACTOR)) {
                break;
            }
            degree = norm[k] < WORTHWHILE * norm[degree] ? k : degree;
        }
    }

    /** Returns the age of the change whose samples hold what the fit misses. */
    int missAge() {
        return norm.length - 1 - degree;
    }

    /** Returns the weights, newest first, that foretell the next change. */
    double[] weights() {
        boolean extend = degree >= 2
                && degree == norm.length - 1
                && norm[degree] < STILL_GAINING * norm[degree - 1]
                && norm[degree] > CLEAR_OF_NOISE * norm[0];
        if (extend) {
            extend();
        }
        double[] weights = new double[extend ? degree + 1 : degree];
        for (int age = 0; age < weights.length; age++) {
            weights[age] = -polynomial[weights.length][weights.length - 1 - age];
        }
        return weights;
    }

    /** The degree that uses every change cannot be fitted, but follows from the three terms of orthogonal polynomials. */
    private void extend() {
        double[] next = polynomial[degree + 1];
        next[0] = 0;
        System.arraycopy(polynomial[degree], 0, next, 1, degree + 1);
        subtract(next, newFactor(degree), polynomial[degree]);
        subtract(next, norm[degree] / norm[degree - 1], polynomial[degree - 1]);
    }

    /** Returns what a degree adds to the sum of the roots. */
    private double newFactor(int k) {
        return (k > 1 ? polynomial[k - 1][k - 2] : 0) - polynomial[k][k - 1];
    }

    private static void subtract(double[] from, double factor, double[] values) {
        for (int k = 0; k < from.length; k++) {
            from[k] -= factor * values[k];
        }
    }
}
